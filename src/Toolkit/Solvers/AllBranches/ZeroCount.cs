using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Counts the eigenvalues in a disc by the argument principle, which shares nothing with the search but the matrices.
/// The product of det M_i(λ) over the branches is meromorphic. With its poles and the eigenvalues that were found divided out,
/// its phase must come back to where it started around the edge; each turn is an eigenvalue that is missing.
/// </summary>
internal sealed class ZeroCount
{
    /// <summary>The nominal seconds that a count may take.</summary>
    private const double Budget = 2;

    private const int FewestPoints = 48;
    private const int MostPoints = 20000;

    /// <summary>The most by which the logarithm may change between neighbouring points.</summary>
    private const double LargestStep = 0.8;

    private readonly Form form;
    private readonly Linearization linearization;
    private readonly Region disc;
    private readonly Run run;
    private readonly List<(Complex Point, int Order)> known;

    private ZeroCount(Form form, Linearization linearization, Region disc, Outcome found, Run run)
    {
        (this.form, this.linearization, this.disc, this.run) = (form, linearization, disc, run);
        known = [.. found.Converged.Select(pair => (pair.Estimate.Lambda, 1))];
    }

    /// <summary>
    /// The outcome, marked as checked if the count agrees, as not converged if it differs, and as it is if counting is out of reach.
    /// </summary>
    public static Outcome Check(Form form, Linearization linearization, Region disc, Outcome found, Run run)
    {
        var count = new ZeroCount(form, linearization, disc, found, run);
        var points = (int)Math.Min(Budget / count.CostOfPoint(), MostPoints);
        if (points < 4 * FewestPoints || count.MeetsCut())
            return found;

        run.Report("Counting", 0);
        var missing = count.DividePoles() ? count.Turns(FewestPoints, points) : null;

        // A count that differs is taken again, from other and more points, before it is believed.
        if (missing is not (0 or null))
            missing = count.Turns((5 * FewestPoints) + 1, 2 * points);
        var have = found.Converged.Count;
        return missing switch
        {
            null => found,
            0 => found with { CountChecked = true },
            _ => found with { Reason = $"The argument principle counts {have + missing} eigenvalues in the disc, but {have} were found." },
        };
    }

    /// <summary>The nominal seconds of one <see cref="Logarithm"/>.</summary>
    private double CostOfPoint()
    {
        var branches = form.Small is null && !run.Options.AllSheets ? 1 : linearization.Branches;
        var findingBranches = form.Small is { } small ? 1e-8 * Math.Pow(small.Size, 3) : 0;
        return (branches * (run.Analysis(form.Large).FactorCost(real: false) + 5e-6)) + findingBranches;
    }

    /// <summary>Whether the determinant jumps within the disc. Its product over all sheets never does.</summary>
    private bool MeetsCut() => !run.Options.AllSheets && form.Terms.Where((term, t) => term.Sheets > 1
        && !Cuts.AvoidDisc(term, Cuts.BranchPoints(term, linearization.Couplings[t].Pencil), disc.Target, disc.Radius)).Any();

    /// <summary>Reads the order of each pole in the disc from how fast the modulus grows towards it. False if one is unclear.</summary>
    private bool DividePoles()
    {
        var poles = linearization.Couplings.SelectMany(term => term.Pencil.Poles()).Where(z => disc.Distance(z) < disc.Radius).ToArray();
        var near = Array.ConvertAll(poles, pole => 1e-5 * Math.Min(disc.Radius, Math.Max(pole.Magnitude, form.Scale.Low)));
        foreach (var cluster in Clusters.Of(poles, near))
        {
            var pole = cluster.Aggregate(Complex.Zero, (sum, i) => sum + poles[i]) / cluster.Count;

            // Where the second equation holds for every μ, there are eigenvalues that no branch knows of.
            if (form.Small is { } small && TrialPairing.IsSingularForEveryMu(small, pole, run))
                return false;
            var step = new Complex(0.6, 0.8) * Math.Max(near[cluster[0]], 30 * cluster.Max(i => (poles[i] - pole).Magnitude));
            var order = (Logarithm(pole + (2 * step)) - Logarithm(pole + step)).Real / Math.Log(2);
            if (!(Math.Abs(order - Math.Round(order)) < 0.1))
                return false;
            known.Add((pole, (int)Math.Round(order)));
        }

        return true;
    }

    /// <summary>
    /// The winding number, from points that are added until the logarithm changes little between neighbours; null if too many are needed.
    /// </summary>
    private int? Turns(int first, int most)
    {
        var samples = new SortedList<double, Complex>();

        // The first points are uneven, so that no regular pattern of turns can hide between them.
        var angles = Enumerable.Range(0, first).Select(k => 2 * Math.PI * (k + (0.3 * Math.Sin(k * k))) / first).ToList();
        while (angles.Count > 0)
        {
            if (samples.Count + angles.Count > most)
                return null;
            var values = new Complex[angles.Count];
            Compute.For(values.Length, k => values[k] = Logarithm(disc.Target + Complex.FromPolarCoordinates(disc.Radius, angles[k])));
            for (var k = 0; k < values.Length; k++)
                if (!Complex.IsFinite(values[k]) || !samples.TryAdd(angles[k], values[k]))
                    return null;

            // A step that looks small between two large ones may hide a whole turn.
            angles = [.. Enumerable.Range(0, samples.Count)
                .Where(k => Step(k).Magnitude > LargestStep || Width(k) > 3 * Math.Min(Width(k + 1), Width(k + samples.Count - 1)))
                .Select(k => samples.GetKeyAtIndex(k) + (Width(k) / 2))];
        }

        return (int)Math.Round(Enumerable.Range(0, samples.Count).Sum(k => Step(k).Imaginary) / (2 * Math.PI));

        double Width(int k) =>
            (samples.GetKeyAtIndex((k + 1) % samples.Count) - samples.GetKeyAtIndex(k % samples.Count) + (2 * Math.PI)) % (2 * Math.PI);

        Complex Step(int k)
        {
            var step = samples.GetValueAtIndex((k + 1) % samples.Count) - samples.GetValueAtIndex(k);
            return new(step.Real, Math.IEEERemainder(step.Imaginary, 2 * Math.PI));
        }
    }

    private Complex Logarithm(Complex lambda)
    {
        Compute.ThrowIfCancelled();
        var sum = known.Aggregate(Complex.Zero, (total, z) => total - (z.Order * Complex.Log(lambda - z.Point)));
        foreach (var mu in Branches(lambda))
        {
            var weights = form.Large.At(lambda, mu);
            if (!Array.TrueForAll(weights, Complex.IsFinite))
                return Complex.NaN;
            using var factors = run.Factor(form.Large, weights);
            sum += factors.IsSingular ? Complex.NaN : factors.LogDeterminant();
        }

        return sum;
    }

    private IEnumerable<Complex[]> Branches(Complex lambda)
    {
        if (form.Small is not null)
        {
            var elimination = linearization.Couplings[0].Pencil.Eliminate(lambda);
            var values = elimination is null ? [Complex.NaN] : Eigensolver.Of(elimination.G, vectors: false).Values;
            return values.Select(mu => new[] { mu });
        }

        IEnumerable<Complex[]> tuples = [[]];
        foreach (var term in form.Terms)
        {
            var sheets = Enumerable.Range(0, run.Options.AllSheets ? term.Sheets : 1).Select(k => term.Rotation(k) * term.Value(lambda));
            tuples = tuples.SelectMany(tuple => sheets.Select(Complex[] (value) => [.. tuple, value]));
        }

        return tuples;
    }
}

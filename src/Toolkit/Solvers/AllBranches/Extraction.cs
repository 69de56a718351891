using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>An eigenvalue of the linearization with its eigenvector, and perhaps its left one.</summary>
internal sealed record State(Complex Lambda, Vec Right, Vec? Left = null);

/// <summary>
/// Reads eigenvectors of the linearization as eigenpairs of the problem: x from the rank-one X, and μ from the branch that fits.
/// </summary>
/// <param name="form">The problem.</param>
/// <param name="linearization">Its linearization.</param>
/// <param name="unit">The length against which distances from a λ are judged.</param>
/// <param name="run">The call.</param>
internal sealed class Extraction(Form form, Linearization linearization, Func<Complex, double> unit, Run run)
{
    /// <summary>Whether the states say nothing about μ, as those of a singular pencil.</summary>
    public bool ByTrial { get; init; }

    /// <summary>Whether a state lay so near a pole that only an accurate one can be told from an artefact.</summary>
    public bool MetPole { get; private set; }

    /// <summary>The candidates, without those that are surely at a pole or on a sheet that is not wanted.</summary>
    public List<Candidate> Candidates(IReadOnlyList<State> states)
    {
        Complex[] values = [.. states.Select(state => state.Lambda)];
        var clusters = Clusters.Of(values, Array.ConvertAll(values, lambda => Candidate.Resolution * unit(lambda)));
        var found = new List<Candidate>[clusters.Count];
        Compute.For(clusters.Count, k => found[k] = OfCluster(clusters[k].ConvertAll(i => states[i])));
        return [.. found.SelectMany(cluster => cluster)];
    }

    private List<Candidate> OfCluster(List<State> states)
    {
        Compute.ThrowIfCancelled();
        var lambda = states[0].Lambda;
        var eliminations = Eliminate(lambda);
        var candidates = form.Small is not null && (ByTrial || IsSingular(eliminations, lambda))
            && TrialPairing.Of(form, states.ConvertAll(state => state.Lambda), ByTrial, run) is { } paired
            ? paired.ConvertAll(estimate => new Candidate(estimate, unit(lambda)))
            : [.. ReadAll(states, eliminations).OfType<Candidate>()];

        // Trial finds each pair once. States that are left over may be its further copies, or artefacts.
        while (ByTrial && form.Small is not null && candidates.Count > 0 && candidates.Count < states.Count)
            candidates.Add(candidates[0] with { IsDoubtful = true, Counts = false });
        if (states.Count == 1 && candidates.Count <= 1)
            return candidates;

        var floors = Multiples.MuFloors(form, lambda);
        return candidates.ConvertAll(candidate => candidate with
        {
            Estimate = ByTrial ? candidate.Estimate : candidate.Estimate with { V = null },
            InCluster = true,
            Spread = candidates
                .Where(other => !ReferenceEquals(other, candidate) && Candidate.SameMu(candidate.Estimate, other.Estimate, floors))
                .Max(other => (double?)(other.Lambda - candidate.Lambda).Magnitude),
        });
    }

    /// <summary>A cluster's states, each on one branch where that can be had.</summary>
    private List<State> Separated(List<State> states)
    {
        if (linearization.Branches == 1)
            return states;
        var eliminations = states.ConvertAll(state => Eliminate(state.Lambda));
        if (states.Where((state, k) => eliminations[k].Where((e, t) => e is null || IsNearPole(t, state.Lambda, e, 1e-9)).Any()).Any())
            return states;
        return new Separation(linearization, states, eliminations!)
            .Of(unit(states[0].Lambda), form.Small is not null || run.Options.AllSheets);
    }

    private IEnumerable<Candidate?> ReadAll(List<State> cluster, Elimination?[] eliminations) => cluster.Count == 1
        ? [Read(cluster[0], eliminations)]
        : Separated(cluster).Select(state => Read(state, Eliminate(state.Lambda)));

    private Elimination?[] Eliminate(Complex lambda) => Array.ConvertAll(linearization.Couplings, term =>
        term.Pencil.Eliminate(lambda) ?? term.Pencil.Eliminate(lambda + (8 * Scalar.Roundoff * Math.Max(unit(lambda), lambda.Magnitude))));

    private bool IsSingular(Elimination?[] eliminations, Complex lambda) => !(eliminations[0]?.PoleCloseness * unit(lambda) < 1e6);

    private Candidate? Read(State state, Elimination?[] eliminations)
    {
        var terms = linearization.Couplings;
        var (x, column, profile) = RankOne(state.Right);
        var (mu, y, doubtful, besidePole) = (new Complex[terms.Length], (Vec?)null, false, false);
        var solves = new Lazy<bool>(() => Solves(state.Lambda, x));
        for (var t = 0; t < terms.Length; t++)
        {
            var nearPole = IsNearPole(t, state.Lambda, eliminations[t], 1e-6);
            MetPole |= nearPole;
            if (eliminations[t] is not { } elimination || (nearPole && IsAtPole(t, state, elimination) && !solves.Value))
                return null;

            var y1 = Dense<Complex>.Create(terms[t].Pencil.Branches, 1, (i, _) => profile[terms[t].WithBranch(column, i)]);
            var image = Products.Times(elimination.G, y1);
            mu[t] = Vectors.Dot<Complex>(y1.Data, image.Data) / Vectors.Dot<Complex>(y1.Data, y1.Data).Real;

            // A mode that a root does not touch has one λ on all its sheets, and one state mixes them. The principal sheet may be among
            // them.
            if (form.Small is null && !run.Options.AllSheets && IsMixed(y1, image, mu[t]))
                (mu[t], doubtful) = (form.Terms[t].ValueNear(state.Lambda, form.Terms[t].Value(Snapped(state.Lambda))), true);
            y = form.Small is null ? null : terms[t].Pencil.Eigenvector(y1, elimination);
            besidePole |= nearPole;
        }

        var values = form.ValuesNear(state.Lambda, mu);
        doubtful |= values.Where((value, t) => !((value - mu[t]).Magnitude <= 1e-2 * mu[t].Magnitude)).Any();
        var (possible, likely) = run.Options.AllSheets ? (true, true) : OnPrincipalSheet(state.Lambda, mu);
        var estimate = new Estimate(state.Lambda, mu, x) { Y = y, V = state.Left is { } left ? RankOne(left).Vector : null };
        var counts = likely && !doubtful && (!besidePole || solves.Value);
        return possible ? new(estimate, unit(state.Lambda)) { IsDoubtful = doubtful || besidePole, Counts = counts } : null;
    }

    /// <summary>
    /// Whether x roughly solves the equation as written. Eigenvalues can crowd towards a pole, and this tells them from artefacts.
    /// </summary>
    private bool Solves(Complex lambda, Vec x)
    {
        if (form.Small is not null)
            return false;

        // The matrices' norms are no measure here: beside the pole, any null vector of its matrix has a small backward error.
        var (weights, side) = (form.Large.At(lambda, Array.ConvertAll(form.Terms, term => term.Value(lambda))), new Side(form.Large, x, x));
        return Array.TrueForAll(weights, Complex.IsFinite) && side.Residual(weights) < 1e-2 * side.Reach(weights);
    }

    /// <summary>Whether G y1 is no multiple of y1.</summary>
    private static bool IsMixed(Dense<Complex> y1, Dense<Complex> image, Complex mu) =>
        SmallSystems.Norm(Dense<Complex>.Create(y1.Rows, 1, (i, _) => image[i, 0] - (mu * y1[i, 0]))) > 1e-5 * SmallSystems.Norm(image);

    /// <summary>X ≈ x · profileᵀ, with x the direction of X's largest column.</summary>
    private (Vec Vector, int Column, Complex[] Profile) RankOne(Vec state) =>
        state.IsReal ? RankOne(linearization.X(state.As<double>())) : RankOne(linearization.X(state.As<Complex>()));

    private static (Vec Vector, int Column, Complex[] Profile) RankOne<T>(Dense<T> x)
        where T : unmanaged, INumberBase<T>
    {
        var column = x.Columns == 1 ? 0 : Enumerable.Range(0, x.Columns).MaxBy(j => Vectors.Norm<T>(x.Column(j)));
        var (vector, profile) = (Vec.CopyOf<T>(x.Column(column)), new Complex[x.Columns]);
        var norm = vector.Norm;
        if (!double.IsNormal(norm))
            (vector, norm) = (Vec.Random(x.Rows, seed: 4), 1);
        for (var j = 0; j < x.Columns; j++)
            profile[j] = j == column ? 1 : Scalar.ToComplex(Vectors.Dot<T>(x.Column(column), x.Column(j))) / norm / norm;
        return (vector.Scale(1 / norm), column, profile);
    }

    private bool IsNearPole(int t, Complex lambda, Elimination? elimination, double units)
    {
        if (form.Small is not null)
            return !(elimination?.PoleCloseness * unit(lambda) * units < 1);
        var step = new Complex(0.6, 0.8) * units * Math.Max(unit(lambda), lambda.Magnitude);
        var (value, beside) = (form.Terms[t].Value, form.Terms[t].Value(lambda + step).Magnitude);

        // A step to one side alone may have come nearer to a zero.
        return !(value(lambda).Magnitude <= 1.2 * Math.Max(beside, value(lambda - step).Magnitude));
    }

    /// <summary>At a pole, μ = ∞: y1 vanishes, and with it V X, while Y does not.</summary>
    private bool IsAtPole(int t, State state, Elimination elimination)
    {
        var (term, z) = (linearization.Couplings[t], state.Right.As<Complex>());
        return SmallSystems.Norm(term.Trace(linearization.X(z))) < 1e-12 * SmallSystems.Norm(term.Y(z))
            || (form.Small is null && IsNearPole(t, state.Lambda, elimination, 1e-13));
    }

    /// <summary>How far off an unpolished λ may be.</summary>
    private double Error(Complex lambda) => 1e-4 * unit(lambda);

    /// <summary>λ on the axis that lies within its error, if one does. Cuts run along the axes.</summary>
    private Complex Snapped(Complex lambda) =>
        new(Math.Abs(lambda.Real) < Error(lambda) ? 0 : lambda.Real, Math.Abs(lambda.Imaginary) < Error(lambda) ? 0 : lambda.Imaginary);

    /// <summary>Whether μ is principal anywhere within the error of λ, and whether it is at λ, or on the axis beside it.</summary>
    private (bool Possible, bool Likely) OnPrincipalSheet(Complex lambda, Complex[] mu)
    {
        var (error, snapped) = (Error(lambda), Snapped(lambda));
        Complex[] around = [snapped, lambda + error, lambda - error, lambda + new Complex(0, error), lambda - new Complex(0, error)];
        return (Enumerable.Range(0, form.Terms.Length).All(t => Array.Exists(around, z => form.Terms[t].SheetOf(z, mu[t]) == 0)),
            Array.TrueForAll(form.SheetsOf(snapped, mu), sheet => sheet == 0));
    }
}

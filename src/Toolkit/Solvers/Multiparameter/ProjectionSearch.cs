using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// Proposes the eigenvalues near a target of several large equations, from a small problem of the same kind: each equation projected
/// on a space of its own. The spaces grow by the residuals, and each round doubles their product. The search ends when the wanted Ritz
/// values have converged, and a whole round has brought no new one among them or among those next beyond.
/// </summary>
/// <param name="largest">The product of the spaces' sizes at which it gives up.</param>
internal sealed class ProjectionSearch(double largest) : Search
{
    /// <summary>The residual of a Ritz pair that is wanted, and of one beyond those, which only has to be no artefact.</summary>
    private const double Converged = 1e-4, Resolved = 1e-2;

    /// <summary>
    /// The Ritz values that are watched beyond the wanted ones. While the spaces miss a part of the spectrum, a round is all but
    /// sure to add to so many.
    /// </summary>
    private const int Guard = 8;

    /// <summary>The share of their mean spacing by which distances may change in the last round.</summary>
    private const double Still = 0.3;

    /// <summary>The spread, as a share of the distance, below which values tie.</summary>
    private const double Tie = 1e-3;

    /// <summary>The Ritz values for each watched one in the first round.</summary>
    private const int FirstRoom = 6;

    /// <summary>The growth of a space from which one vector is a fresh random one, to start the copies of multiple eigenvalues.</summary>
    private const int RoomForFresh = 4;

    /// <summary>Whether no other search follows, so that it should propose what it has even if it stalls.</summary>
    public bool IsLast { get; init; }

    /// <summary>The modelled seconds after which it begins no further round.</summary>
    public double Budget { get; init; } = 120;

    protected override string Name => "projection";

    protected override Evidence Run(Spectrum found)
    {
        var (form, k) = (found.Form, found.Form.Equations.Length);
        SearchSpace[] spaces =
            [.. form.Equations.Select((_, i) => new SearchSpace(form, i, [found.Query.Target, .. new Complex[k - 1]], found.Run))];
        try
        {
            return Iterate(found, spaces);
        }
        finally
        {
            Array.ForEach(spaces, space => space.Dispose());
        }
    }

    private Evidence Iterate(Spectrum found, SearchSpace[] spaces)
    {
        var (form, query, run) = (found.Form, found.Query, found.Run);
        var (wanted, ritz, earlier) = (query.IsDisc ? 0 : query.Count, new List<Ritz>(), new List<Ritz>());
        Array.ForEach(found.Start, start => spaces[0].TryExtend(start));
        var (product, deadline) = (FirstRoom * (wanted + (double)Guard), run.Cost + Budget);
        for (; product <= largest && run.Cost < deadline; product = Next(product))
        {
            run.Report("Projecting", Math.Log(product) / Math.Log(largest));
            foreach (var (i, size) in Sizes(form, product).Index())
                Grow(spaces[i], size, ritz.Select(pair => pair.Residuals[i]));
            var outcome = InnerProblem.Solve(SearchSpace.Projected(form, spaces), Query.Nearest(query.Target, wanted + Guard), run);
            (earlier, ritz) = (ritz, [.. outcome.Converged.Concat(outcome.Unconverged).Select(pair => new Ritz(spaces, pair.Estimate))
                .OrderBy(pair => query.Level(pair.Estimate.Lambda))]);
            wanted = query.IsDisc ? ritz.Count(pair => query.Contains(pair.Estimate.Lambda)) : wanted;
            run.Record(ritz.Take(wanted).Select(pair => pair.Error).Append(Scalar.Roundoff).Max());
            if (outcome.Shortfall is null && ritz.Count >= wanted + (Guard / 2) && HasSettled(query, earlier, ritz)
                && ritz.Index().All(pair => pair.Item.Error < (pair.Index < wanted ? Converged : Resolved)))
            {
                return Evidence.After(Propose(found, spaces, ritz));
            }

            if (query.IsDisc && wanted == ritz.Count)
                wanted *= 2;
        }

        if (IsLast)
            Propose(found, spaces, ritz.FindAll(pair => pair.Error < Converged));
        return Evidence.Stalled("The eigenvalues near the target need larger spaces than can be searched, so nearer ones may be missing. "
            + "Ask for fewer, or use smaller matrices, or the Jacobi–Davidson method with a target in every parameter.");

        // The last round takes all the room that there is, if that is much more than the round before it had.
        double Next(double last) => 3 * last <= 2 * largest ? Math.Min(2 * last, largest) : double.PositiveInfinity;
    }

    /// <summary>Sizes with about a given product, alike but for the equations that are smaller than that.</summary>
    private static int[] Sizes(Form form, double product)
    {
        var (sizes, left) = (new int[form.Equations.Length], form.Equations.Length);
        foreach (var (i, equation) in form.Equations.Index().OrderBy(equation => equation.Item.Size))
            product /= sizes[i] = (int)Math.Clamp(Math.Round(Math.Pow(product, 1.0 / left--)), 1, equation.Size);
        return sizes;
    }

    private static void Grow(SearchSpace space, int size, IEnumerable<Vec> residuals)
    {
        if (size - space.Count >= RoomForFresh)
            space.TryFresh();
        space.Extend(residuals, size, least: Converged / 100);
        space.Fill(size);
    }

    private static bool HasSettled(Query query, List<Ritz> earlier, List<Ritz> ritz)
    {
        var spread = Math.Max(Level(ritz[^1]) - Level(ritz[0]), Tie * Size(ritz[^1]));
        return earlier.Count >= ritz.Count - (Guard / 2)
            && earlier.Zip(ritz).All(pair => Math.Abs(Level(pair.First) - Level(pair.Second)) <= Still * spread / ritz.Count);

        double Level(Ritz pair) => query.Level(pair.Estimate.Lambda);

        double Size(Ritz pair) => Math.Min(query.Distance(pair.Estimate.Lambda), pair.Estimate.Lambda.Magnitude);
    }

    /// <summary>A space may hold too few vectors of a multiple eigenvalue, so each equation is asked for further ones.</summary>
    private static int Propose(Spectrum found, SearchSpace[] spaces, List<Ritz> ritz)
    {
        var lost = found.Propose(ritz.Select(pair => SearchSpace.Lifted(spaces, pair.Estimate)));
        foreach (var group in Multiples.Groups(found.Form, found.Answer, pair => pair.Resolution(found.Form.Scale)))
        {
            if (Eigenspace.Basis(new(found.Form, found.Run), group, Math.Min(found.Query.Count, ritz.Count * ritz.Count))
                is var basis && basis.Count > group.Count)
            {
                found.Add(basis.ConvertAll(pair => pair.Estimate));
            }
        }

        return lost;
    }

    /// <summary>An eigenpair of the projected problem, with its residual in each large equation.</summary>
    private sealed class Ritz(SearchSpace[] spaces, Estimate estimate)
    {
        public Estimate Estimate => estimate;

        public Vec[] Residuals { get; } = [.. spaces.Select((space, i) => space.Residual(estimate, estimate.Right(i)!))];

        public double Error => Residuals.Max(residual => residual.Norm);
    }
}

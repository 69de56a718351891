using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Finds the eigenvalues of a large problem in a region, by shift-invert Krylov–Schur on its linearization.
/// Where factoring is cheap, a rough search is enough, since each eigenvalue is then polished with factors of its own.
/// Otherwise the search goes to full accuracy, and the left vectors come from the same factors, transposed.
/// </summary>
internal sealed class KrylovSearch(Form form, Linearization unscaled, Region region, Run run)
{
    private const double Rough = 1e-6;
    private const double Fine = 1e-15;

    /// <summary>How far off, relatively, a rough eigenvalue may be.</summary>
    private const double Margin = 100 * Rough;

    private const int MostShifts = 16;
    private const int Patience = 250;

    private readonly ShiftPlacement placement = new(form, region);

    /// <summary>How many more eigenvalues than asked for are needed, because some turned out not to count.</summary>
    private int extra;

    /// <summary>The most Ritz values that it has taken to get enough that count. The shift must serve them all.</summary>
    private int farthest;

    private bool triedCompressing;

    private int Expected => region.IsDisc ? 12 : region.Count + extra;

    private int MostSteps(int wanted) => 2000 + (60 * wanted * Math.Min(unscaled.Branches, 4));

    public Outcome Search()
    {
        var (outcome, failures, regular) = (Outcome.Failed("No shift was found at which the problem can be inverted."), 0, false);
        for (var shifts = 0; shifts < MostShifts && failures < 2; shifts++)
        {
            if (unscaled.Sizes(placement.Shift, placement.Reach) is not { } sizes)
                return Outcome.Failed("The second equation has fewer finite branches than the rank of B3, which the search near a target cannot handle. Eliminate its constraints.");
            run.Report("Factoring", 0);
            var op = ShiftInvert.At(unscaled.Scaled(sizes), placement.Shift, run);
            using var factors = op?.Solver;
            if (op is null)
            {
                placement.StepAside(1e-3);
            }
            else if (!regular && !(regular = !op.IsSingular || !IsSingularElsewhere()))
            {
                return Outcome.Failed("The problem is singular: it has a solution for every λ. Look for rows or columns that vanish in all its matrices.");
            }
            else if (Search(op, sizes, mayMove: shifts < MostShifts - 2) is { } result)
            {
                if ((outcome = result).Reason is null)
                    break;
                failures++;
                placement.StepAside(0.05);
            }
        }

        return outcome;
    }

    /// <summary>The search at one shift; null if the shift has moved.</summary>
    private Outcome? Search(ShiftInvert op, double[][] sizes, bool mayMove)
    {
        var refactor = RefactoringPays(op);

        // Among many eigenvalues some are crowded, and the last digits take few of the steps.
        for (var tolerance = refactor && Expected <= 64 ? Rough : Fine; ;)
        {
            var iteration = new KrylovIteration(op, region.Target, Expected, tolerance, placement.Horizon, run) { Limit = region.Radius };
            iteration.Survey(Math.Min(Expected, 40) + 6);
            if (mayMove && placement.TryComeIn(op, iteration))
                return null;
            if (mayMove && (placement.TryImprove(op, iteration, Math.Max(Expected, farthest)) || IsOutOfScale(sizes)))
                return null;

            var extraction = new Extraction(form, op.Linearization, lambda => Unit(op, lambda), run);
            var (candidates, complete) = Collect(op, iteration, extraction, mayMove);
            if (candidates is null)
                return null;
            if (complete && tolerance == Rough && (extraction.MetPole || AreCrowded(op, candidates)))
            {
                tolerance = Fine;
                continue;
            }

            var (exhausted, steps) = (iteration.IsExhausted, iteration.Steps);
            iteration.End();
            if (!refactor && complete)
                candidates = LeftVectors.Added(form, op, candidates, region.Target, placement.Horizon, run);
            var sifted = new Sieve(form, new Polisher(form, run, op.Solver.Nearest), run).Sift(candidates);
            if (!complete)
                return Selection.Of(sifted, region, run) with { Reason = $"The Krylov search did not settle in {steps} steps, so eigenvalues may be missing. Try a target closer to them, or fewer at a time." };

            // Nothing finite lies beyond an infinite eigenvalue, unless rounding has brought that one near.
            exhausted |= sifted.Infinite.Exists(lambda => !(lambda.Magnitude < placement.Horizon));
            var tooFew = double.IsInfinity(region.Radius) && sifted.Found.Count < region.Count && !exhausted;
            if (sifted.Failed.Count > 0 && tolerance == Rough)
                tolerance = Fine;
            else if (sifted.Failed.Count == 0 && tooFew && extra < 8 * region.Count + 64)
                extra += Math.Max(region.Count - sifted.Found.Count, extra);
            else
                return Checked(Selection.Of(sifted, region, run), exhausted);
        }
    }

    /// <summary>Converges the wanted candidates, then looks for further copies of them until nothing new appears.</summary>
    private (List<Candidate>? Candidates, bool Complete) Collect(ShiftInvert op, KrylovIteration iteration, Extraction extraction, bool mayMove)
    {
        var (count, radius) = region.IsDisc ? (0, region.Radius * (1 + Margin)) : (Expected, 0);
        List<Candidate> candidates;
        while (true)
        {
            var settled = iteration.Converge(count, radius, iteration.Steps + Patience + (4 * count));
            if (mayMove && placement.TryComeIn(op, iteration))
                return (null, false);
            if (count > Math.Max(Expected, farthest) && mayMove && placement.TryImprove(op, iteration, farthest = count))
                return (null, false);
            if (!settled && mayMove
                && ((op.PoleCloseness * placement.Reach > 0.1 && TryCompress()) || placement.TryApproach(op, iteration)))
                return (null, false);
            settled = settled || iteration.Converge(count, radius, MostSteps(Math.Max(count, iteration.Wanted)));
            candidates = extraction.Candidates(iteration.States());
            if (extraction.MetPole && mayMove && TryCompress())
                return (null, false);
            var missing = Expected - candidates.Count(c => c.Counts);
            if (!settled)
                return (candidates, false);
            if (region.IsDisc || missing <= 0 || iteration.IsExhausted || iteration.Wanted < count)
                break;
            count = iteration.Wanted + Math.Max(missing, missing * iteration.Wanted / (2 * Math.Max(1, Expected - missing)));
        }

        while (true)
        {
            radius = region.IsDisc ? radius : Edge(candidates);
            candidates = candidates.FindAll(c => region.Distance(c.Lambda) <= radius + (Margin * c.Unit));
            var before = candidates.Count(c => region.Distance(c.Lambda) <= Slightly(radius));
            var inside = candidates.FindAll(c => region.IsDisc || region.Distance(c.Lambda) < radius - (10 * Candidate.Resolution * c.Unit));
            if (inside.Count == 0)
                return (candidates, true);

            var known = iteration.Values.Take(iteration.Wanted).Count(ritz => iteration.Distance(ritz.Value) <= Slightly(radius));
            iteration.Lock(inside.Select(c => c.Lambda));
            List<Candidate>? more = null;
            while (more is null)
            {
                if (!iteration.Converge(0, Slightly(radius), iteration.Steps + MostSteps(known), () => iteration.ExcludesCopies || iteration.Wanted > known))
                    return (candidates, false);
                var grown = iteration.Wanted > known ? extraction.Candidates(iteration.States()) : candidates;
                if (extraction.MetPole && mayMove && TryCompress())
                    return (null, false);
                known = iteration.Wanted;

                // A further copy may add no candidate, and yet let mixed ones be told apart.
                if (grown != candidates && (grown.Count > before || grown.Count(c => c.Counts) > candidates.Count(c => c.Counts)))
                    more = grown;
                else if (iteration.ExcludesCopies)
                    return (candidates, true);
            }

            candidates = more;
        }

        static double Slightly(double radius) => radius * (1 + 1e-12);
    }

    /// <summary>
    /// Rids the linearization of its artefacts at poles. That takes a rank decision, so it waits until a pole is in the way.
    /// </summary>
    private bool TryCompress()
    {
        var compressed = triedCompressing ? null : unscaled.Compressed();
        (triedCompressing, unscaled) = (true, compressed ?? unscaled);
        return compressed is not null;
    }

    /// <summary>The distance of the last candidate that is needed.</summary>
    private double Edge(List<Candidate> candidates) =>
        candidates.Where(c => c.Counts).Select(c => region.Distance(c.Lambda)).Order().Skip(Expected - 1).DefaultIfEmpty(Math.Min(region.Radius, double.MaxValue / 2)).First();

    private double Unit(ShiftInvert op, Complex lambda) => Math.Max((lambda - op.Shift).Magnitude, 1e-6 * Math.Max(lambda.Magnitude, form.Scale.Low));

    /// <summary>Whether a rough search may have mixed up two eigenvalues.</summary>
    private static bool AreCrowded(ShiftInvert op, List<Candidate> candidates) => candidates.Exists(c => c.InCluster)
        || Clusters.Of([.. candidates.Select(c => c.Lambda)], [.. candidates.Select(c => Margin * (c.Lambda - op.Shift).Magnitude)]).Count < candidates.Count;

    /// <summary>Whether a factorization for each eigenvalue costs less than the steps that it spares.</summary>
    private bool RefactoringPays(ShiftInvert op)
    {
        var search = ((4 * Expected) + 20) * (op.Cost + (3e-9 * Expected * op.Size));
        return Expected * run.Analysis(form.Large).FactorCost(op.Solver.IsReal) < Math.Max(2e-3, (form.Large.IsSymmetric ? 0.4 : 1.4) * search);
    }

    /// <summary>Whether the parts of the state were scaled for a very different reach than the one found.</summary>
    private bool IsOutOfScale(double[][] sizes) => unscaled.Sizes(placement.Shift, placement.Reach) is { } better
        && sizes.Zip(better).Any(pair => pair.First.Zip(pair.Second, (a, b) => a / b).Any(ratio => ratio is > 1e3 or < 1e-3));

    private Outcome Checked(Outcome outcome, bool exhausted) =>
        outcome.Reason is null && double.IsInfinity(region.Radius) && outcome.Converged.Count < region.Count && !exhausted
            ? outcome with { Reason = "Too many of the nearest eigenvalues of the linearization are not the problem's own." }
            : outcome;

    /// <summary>A regular problem is far from singular at a λ that has no reason to be an eigenvalue.</summary>
    private bool IsSingularElsewhere() => Array.TrueForAll([form.Scale.Low, form.Scale.High], scale =>
    {
        var lambda = new Complex(0.6180, 0.7071) * scale;
        var op = unscaled.Sizes(lambda, scale) is { } sizes ? ShiftInvert.At(unscaled.Scaled(sizes), lambda, run) : null;
        using var factors = op?.Solver;
        return op is { IsSingular: true };
    });
}

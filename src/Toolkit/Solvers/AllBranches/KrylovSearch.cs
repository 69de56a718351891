using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Finds the eigenvalues of a large problem in a region, by shift-invert Krylov–Schur on its linearization.
/// Where factoring is cheap, a rough search is enough, since each eigenvalue is then polished with factors of its own.
/// Otherwise the search goes to full accuracy, and the left vectors come from the same factors, transposed.
/// </summary>
internal sealed class KrylovSearch(Form form, Linearization unscaled, Region region, Run run)
{
    /// <summary>How far off, relatively, a rough eigenvalue may be.</summary>
    public const double Margin = 100 * Rough;

    private const double Rough = 1e-6;
    private const double Fine = 1e-15;

    /// <summary>Among more eigenvalues than this some are crowded, and the last digits take few of the steps.</summary>
    private const int MostRough = 64;

    private const int MostShifts = 16;
    private const int MostFailures = 2;

    /// <summary>The steps after which a search that has not settled may move its shift.</summary>
    private const int Patience = 250;

    private const string NoShift = "No shift was found at which the problem can be inverted.";

    private const string TooFewBranches = "The second equation has fewer finite branches than the rank of B3, "
        + "which the search near a target cannot handle. Eliminate its constraints.";

    private const string FromAfar = "The target lies far from every eigenvalue, so the search moved towards them. "
        + "A part of the spectrum off to one side could be nearer still. A closer target is surer.";

    private const string Singular =
        "The problem is singular: it has a solution for every λ. Look for rows or columns that vanish in all its matrices.";

    private readonly ShiftPlacement placement = new(form, region);

    /// <summary>How many more eigenvalues than asked for are needed, because some turned out not to count.</summary>
    private int extra;

    /// <summary>The most Ritz values that it has taken to get enough that count. The shift must serve them all.</summary>
    private int farthest;

    private bool triedCompressing;

    private int Expected => region.IsDisc ? 12 : region.Count + extra;

    public Outcome Search()
    {
        var (outcome, failures, isKnownRegular) = (Outcome.Failed(NoShift), 0, false);
        for (var shifts = 0; shifts < MostShifts && failures < MostFailures; shifts++)
        {
            if (unscaled.Sizes(placement.Shift, placement.Reach) is not { } sizes)
                return Outcome.Failed(TooFewBranches);
            run.Report("Factoring", 0);
            var op = ShiftInvert.At(unscaled.Scaled(sizes), placement.Shift, run);
            if (op is null)
            {
                placement.StepAside(1e-3);
                continue;
            }

            using var factors = op.Solver;
            if (!isKnownRegular && op.IsSingular && IsSingularElsewhere())
                return Outcome.Failed(Singular);
            isKnownRegular = true;
            if (Search(op, sizes, mayMove: shifts < MostShifts - MostFailures) is not { } result)
                continue;
            if (result.Reason is null)
            {
                if (placement.HasTravelled)
                    run.Remark(FromAfar);
                return result;
            }

            outcome = result;
            failures++;
            placement.StepAside(0.05);
        }

        return outcome;
    }

    /// <summary>The search at one shift; null if the shift has moved.</summary>
    private Outcome? Search(ShiftInvert op, double[][] sizes, bool mayMove)
    {
        var refactor = RefactoringPays(op);
        var tolerance = refactor && Expected <= MostRough ? Rough : Fine;
        while (true)
        {
            var iteration = new KrylovIteration(op, region.Target, Expected, tolerance, placement.Horizon, run) { Limit = region.Radius };
            iteration.Survey(Math.Min(Expected, 40) + 6);
            if (mayMove && placement.TryComeIn(op, iteration))
                return null;
            if (mayMove && (placement.TryImprove(op, iteration, Math.Max(Expected, farthest)) || IsOutOfScale(sizes)))
                return null;

            var extraction = new Extraction(form, op.Linearization, lambda => Unit(op, lambda), run);
            if (Collect(op, iteration, extraction, mayMove) is not var (candidates, isComplete))
                return null;
            iteration.End();
            if (isComplete && tolerance == Rough && (extraction.MetPole || AreCrowded(op, candidates)))
            {
                tolerance = Fine;
                continue;
            }

            if (isComplete && !refactor)
                candidates = LeftVectors.Added(form, op, candidates, region.Target, placement.Horizon, run);
            var sifted = new Sieve(form, new Polisher(form, run, op.Solver.Nearest), run).Sift(candidates);
            if (!isComplete)
                return Selection.Of(sifted, region, run) with { Reason = Unsettled(iteration.Steps) };

            // Nothing finite lies beyond an infinite eigenvalue, unless rounding has brought that one near.
            var exhausted = iteration.IsExhausted || sifted.Infinite.Exists(lambda => !(lambda.Magnitude < placement.Horizon));
            var tooFew = double.IsInfinity(region.Radius) && sifted.Found.Count < region.Count && !exhausted;
            if (sifted.Failed.Count > 0 && tolerance == Rough)
                tolerance = Fine;
            else if (sifted.Failed.Count == 0 && tooFew && extra < (8 * region.Count) + 64)
                extra += Math.Max(region.Count - sifted.Found.Count, extra);
            else
                return Checked(Selection.Of(sifted, region, run), exhausted);
        }
    }

    private static string Unsettled(int steps) => $"The Krylov search did not settle in {steps} steps, so eigenvalues may be missing. "
        + "Try a target closer to them, or fewer at a time.";

    /// <summary>Converges Ritz values until enough of them count, and then their copies; null if the search must start over.</summary>
    private Collected? Collect(ShiftInvert op, KrylovIteration iteration, Extraction extraction, bool mayMove)
    {
        var (count, radius) = region.IsDisc ? (0, region.Radius * (1 + Margin)) : (Expected, 0);
        while (true)
        {
            var settled = iteration.Converge(count, radius, iteration.Steps + Patience + (4 * count));
            if (mayMove && TryMove(op, iteration, count, settled))
                return null;
            settled = settled || iteration.Converge(count, radius, iteration.MostSteps(Math.Max(count, iteration.Wanted)));
            var candidates = extraction.Candidates(iteration.States());
            if (ClearsPole())
                return null;
            if (!settled)
                return new(candidates, IsComplete: false);

            var missing = Expected - candidates.Count(c => c.Counts);
            if (region.IsDisc || missing <= 0 || iteration.IsExhausted || iteration.Wanted < count)
                return new CopySearch(iteration, extraction, region, Reach, ClearsPole).Complete(candidates);
            count = iteration.Wanted + Math.Max(missing, missing * iteration.Wanted / (2 * Math.Max(1, Expected - missing)));
        }

        double Reach(List<Candidate> candidates) => region.IsDisc ? radius : Edge(candidates);

        bool ClearsPole() => extraction.MetPole && mayMove && TryCompress();
    }

    /// <summary>Changes the shift or the linearization, if a run for so many Ritz values has shown that another would do better.</summary>
    private bool TryMove(ShiftInvert op, KrylovIteration iteration, int count, bool settled)
    {
        if (placement.TryComeIn(op, iteration))
            return true;
        if (count > Math.Max(Expected, farthest))
        {
            farthest = count;
            if (placement.TryImprove(op, iteration, count))
                return true;
        }

        var isPoleInReach = op.PoleCloseness * placement.Reach > 0.1;
        return !settled && ((isPoleInReach && TryCompress()) || placement.TryApproach(op, iteration));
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
        Selection.Reach(candidates, Expected, region) ?? Math.Min(region.Radius, double.MaxValue / 2);

    private double Unit(ShiftInvert op, Complex lambda) =>
        Math.Max((lambda - op.Shift).Magnitude, 1e-6 * Math.Max(lambda.Magnitude, form.Scale.Low));

    /// <summary>Whether a rough search may have mixed up two eigenvalues.</summary>
    private static bool AreCrowded(ShiftInvert op, List<Candidate> candidates)
    {
        Complex[] values = [.. candidates.Select(c => c.Lambda)];
        var errors = Array.ConvertAll(values, lambda => Margin * (lambda - op.Shift).Magnitude);
        return candidates.Exists(c => c.InCluster) || Clusters.Of(values, errors).Count < values.Length;
    }

    /// <summary>Whether a factorization for each eigenvalue costs less than the steps that it spares.</summary>
    private bool RefactoringPays(ShiftInvert op)
    {
        var search = ((4 * Expected) + 20) * (op.Cost + (3e-9 * Expected * op.Size));
        var spared = (form.Large.IsSymmetric ? 0.4 : 1.4) * search;
        return Expected * run.Analysis(form.Large).FactorCost(op.Solver.IsReal) < Math.Max(2e-3, spared);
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

using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Results;

namespace Twopar.Solvers;

/// <summary>
/// Proposes the eigenvalues of a large problem near a target, by shift-invert Krylov–Schur on its linearization.
/// Where factoring is cheap a rough search is enough, since each eigenvalue is then refined with factors of its own.
/// Otherwise the search goes to full accuracy, and the left vectors come from the same factors, transposed.
/// </summary>
/// <param name="unscaled">The linearization.</param>
/// <param name="query">The part of the user's query in which that holds.</param>
internal sealed class KrylovSearch(Linearization unscaled, Query query) : Search
{
    /// <summary>The relative residual of a rough search. Its eigenvalues stay well within the margin that estimates have.</summary>
    private const double Rough = Spectrum.Margin / 100;

    /// <summary>Among more eigenvalues than this some are crowded, and the last digits take few of the steps.</summary>
    private const int MostRough = 64;

    /// <summary>The eigenvalues that a disc is taken to hold, until the search knows better.</summary>
    private const int InDisc = 12;

    private const int MostShifts = 16;

    /// <summary>The steps after which a search that has not settled may move its shift.</summary>
    private const int Patience = 250;

    /// <summary>The factor by which the reach may turn out to differ from the one that the state was scaled for.</summary>
    private const double OutOfScale = 1e3;

    /// <summary>The vectors of the shortest useful basis, which must fit in one array.</summary>
    private const int LeastVectors = 16;

    /// <summary>The first look takes a step for each wanted value up to a number, and a few more.</summary>
    private const int MostSurveyed = 40, SpareSurveyed = 6;

    /// <summary>The steps that a search typically takes: for each value, and before the first.</summary>
    private const int StepsEach = 4, FirstSteps = 20;

    /// <summary>The values that are not the problem's own, for each that is wanted, past which the search gives up.</summary>
    private const int MostUnwanted = 8;

    /// <summary>The ratio of the reach to a pole's distance from which the pole's artefacts slow the search.</summary>
    private const double PoleInReach = 0.1;

    /// <summary>The modelled seconds of a step for each entry of the basis, and those that nobody notices.</summary>
    private const double BasisSeconds = 3e-9, Unnoticed = 2e-3;

    /// <summary>The share of a search that goes into the digits past a rough one. Left vectors take a whole search more.</summary>
    private const double LastDigits = 0.4;

    private static readonly Evidence Moved = Evidence.Stalled("No shift was found at which the search settles. Try another target.");

    private Spectrum found = null!;
    private ShiftPlacement placement = null!;

    /// <summary>How many more eigenvalues than asked for are needed, because some turned out not to be wanted.</summary>
    private int extra;

    /// <summary>The most Ritz values that it has taken to get enough that are wanted. The shift must serve them all.</summary>
    private int farthest;

    private bool triedCompressing;

    /// <summary>Whether to search to full accuracy and from another shift, after a first search has lost eigenvalues.</summary>
    public bool IsCareful { get; init; }

    protected override string Name => "krylov";

    private int Expected => query.IsDisc ? InDisc : query.Count + extra;

    public static void CheckFits(Linearization linearization)
    {
        if (linearization.Size > Array.MaxLength / LeastVectors)
        {
            throw new TwoparException(
                $"All branches together have {linearization.Size} unknowns, which is past the limit. Choose a method for one branch.");
        }
    }

    protected override Evidence Run(Spectrum found)
    {
        (this.found, placement) = (found, new(found.Form, query));
        if (IsCareful)
            placement.StepAside();
        var evidence = Moved;
        for (var shifts = 1; shifts <= MostShifts && ReferenceEquals(evidence, Moved); shifts++)
        {
            if (unscaled.Sizes(placement.Shift, placement.Reach) is not { } sizes)
            {
                return Evidence.Stalled("The second equation has fewer finite branches than the rank of B3, "
                    + "which the search near a target cannot handle. Eliminate its constraints.");
            }

            found.Run.Report("Factoring", 0);
            if (ShiftInvert.At(unscaled.Scaled(sizes), placement.Shift, found.Run) is not { } op)
            {
                placement.StepAside();
                continue;
            }

            using var factors = op.Solver;
            op.Start = IsCareful ? [] : found.Start;
            evidence = shifts == 1 && op.IsSingular && IsSingularElsewhere()
                ? new(new Shortfall(ReasonCode.Singular,
                    "The problem has a solution for every λ, and more null vectors than can be taken out. Remove them."))
                : Search(op, sizes, mayMove: shifts < MostShifts - 1);
        }

        if (placement.HasTravelled && found.Run.Options.CheckCount == CountCheck.Never)
        {
            found.Run.Remark("The target lies far from every eigenvalue, so the search moved towards them. "
                + "Without a count, a part of the spectrum off to one side could be nearer still.");
        }

        return evidence with { IsDoubtful = placement.HasTravelled };
    }

    /// <summary>The search at one shift. It gives <see cref="Moved"/> if it is to start over.</summary>
    private Evidence Search(ShiftInvert op, double[][] sizes, bool mayMove)
    {
        var refactors = RefactoringPays(op);
        var tolerance = refactors && !IsCareful && Expected <= MostRough
            ? Math.Max(Rough, found.Run.SearchTolerance)
            : found.Run.SearchTolerance;
        var iteration =
            new KrylovIteration(op, placement.Target, Expected, tolerance, placement.Horizon, found.Run) { Limit = query.Radius };
        iteration.Survey(Math.Min(Expected, MostSurveyed) + SpareSurveyed);
        if (mayMove && (placement.TryComeIn(op, iteration) || placement.TryImprove(op, iteration, Math.Max(Expected, farthest))
            || IsOutOfScale(sizes)))
            return Moved;

        var extraction = new Extraction(found, op.Linearization);
        var (count, radius) = query.IsDisc ? (0, query.Radius * (1 + Spectrum.Margin)) : (Expected, 0);
        bool settled;
        while (true)
        {
            settled = iteration.Converge(count, radius, iteration.Steps + Patience + (StepsEach * count));
            if (mayMove && TryMove(op, iteration, count, settled))
                return Moved;
            settled = settled || iteration.Converge(count, radius, iteration.MostSteps(Math.Max(count, iteration.Wanted)));

            // Without nonlinear terms, every finite eigenvalue of the linearization is the problem's own.
            var own = op.Linearization.Couplings.Length == 0 ? Expected : extraction.Of(iteration.States()).Count(IsLikelyWanted);
            if (extraction.MetPole && mayMove && TryCompress())
                return Moved;
            if (!settled || query.IsDisc || own >= Expected || iteration.IsExhausted || iteration.Wanted < count)
                break;
            count = iteration.Wanted + Math.Max(Expected - own, (Expected - own) * iteration.Wanted / (2 * Math.Max(1, own)));
        }

        var isExhausted = iteration.IsExhausted;
        settled = settled && CopySearch.Complete(iteration, count, radius);
        List<Estimate> estimates = [.. extraction.Of(iteration.States()).SelectMany(parts => parts)];
        found.Outskirts = op.Linearization.Branches == 1 || !found.Form.HasOneEquation || found.Run.Options.AllSheets
            ? iteration.Outskirts()
            : [];
        iteration.End();
        if (settled && !refactors)
            estimates = LeftVectors.Added(found, op, estimates, placement);
        var lost = found.Propose(estimates, op.Solver.Nearest);
        if (!settled)
            return Evidence.Stalled(
                $"The Krylov search did not settle in {iteration.Steps} steps, so eigenvalues may be missing. "
                    + "Try a target closer to them, or fewer at a time.");
        if (!found.IsShort || isExhausted || lost > 0 || estimates.Exists(estimate => !(estimate.Lambda.Magnitude < placement.Horizon)))
            return Evidence.After(lost);

        // Some estimates were not wanted after all, so more are needed.
        extra += Math.Max(query.Count - found.Answer.Count, extra);
        return double.IsInfinity(query.Radius) && extra < MostUnwanted * (query.Count + MostUnwanted) ? Moved
            : Evidence.Stalled(
                "Too many of the nearest eigenvalues of the linearization are not the problem's own. Try a target closer to them.");
    }

    private bool IsLikelyWanted(List<Estimate> parts) => parts is [{ } first, ..]
        && (!first.IsDoubtful || parts.Count > 1 || first.Lambda.Magnitude > found.Form.Scale.High) && parts.Exists(found.IsOnWantedSheet);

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

        var isPoleInReach = op.PoleCloseness * placement.Reach > PoleInReach;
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

    /// <summary>Whether a factorization for each eigenvalue costs less than the steps that it spares.</summary>
    private bool RefactoringPays(ShiftInvert op)
    {
        var search = ((StepsEach * Expected) + FirstSteps) * (op.Cost + (BasisSeconds * Expected * op.Size));
        var spared = (LastDigits + (found.Form.Large.IsSymmetric ? 0 : 1)) * search;
        return Expected * found.Form.Large.Analysis.FactorCost(op.Solver.IsReal) < Math.Max(Unnoticed, spared);
    }

    /// <summary>Whether the parts of the state were scaled for a very different reach than the one found.</summary>
    private bool IsOutOfScale(double[][] sizes) => unscaled.Sizes(placement.Shift, placement.Reach) is { } better
        && sizes.Zip(better)
        .Any(pair => pair.First.Zip(pair.Second, (a, b) => a / b).Any(ratio => ratio is > OutOfScale or < 1 / OutOfScale));

    /// <summary>A regular problem is far from singular at a λ that has no reason to be an eigenvalue.</summary>
    private bool IsSingularElsewhere() => Array.TrueForAll([found.Form.Scale.High, found.Form.Scale.Low], scale =>
    {
        var lambda = new Complex(0.6180, 0.7071) * scale;
        var op = unscaled.Sizes(lambda, scale) is { } sizes ? ShiftInvert.At(unscaled.Scaled(sizes), lambda, found.Run) : null;
        using var factors = op?.Solver;
        return op is { IsSingular: true };
    });
}

using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// The eigenvalues in a region, on all branches and with no start values. The problem is balanced and linearized;
/// a large linearization is searched by Krylov–Schur and a small one solved in full; each eigenvalue is polished on the problem itself.
/// </summary>
/// <param name="denseUpTo">The size of linearization up to which the whole spectrum is computed, whatever the region.</param>
/// <param name="rescueUpTo">The size up to which it is computed when the Krylov search fails.</param>
internal sealed class DefaultMethod(int denseUpTo = 150, int rescueUpTo = 2500) : Method
{
    private const int LargestSecondEquation = 5000;

    /// <summary>The ratio from which two scales of λ are searched separately.</summary>
    private const double Apart = 1e5;

    /// <summary>The ratio of a target to the spectrum at which the distances from it have lost half of their digits.</summary>
    private const double Remote = 1e8;

    public static DefaultMethod Instance { get; } = new();

    public override string Name => "auto";

    internal override Outcome Solve(Form form, Region region, Run run)
    {
        if (form.Small is { } small && NeedsSwap(form.Large, small))
            return Solve(form.Swapped(), region, run).Map(pair => pair.Swapped());
        if (region.IsEverywhere)
            CheckFits(form.Large.Size);
        if (form.Small?.Size > LargestSecondEquation)
        {
            throw new TwoparException("Both equations are large, or only the larger one has μ in it. "
                + $"The one that is eliminated has {form.Small.Size} rows, which is past the limit of {LargestSecondEquation}.");
        }

        var outcome = SearchBalanced(form, region, run);
        if (outcome.Converged.Count == region.Count && StandIn(form, region, outcome) is { } nearer)
        {
            var target = Numbers.Text(nearer.Target);
            run.Remark($"Rounding blurs the distances from so remote a target. These are the nearest to {target}, on the way to it.");
            outcome = SearchBalanced(form, nearer, run);
        }

        if (HasTooFew(outcome, region) && !region.IsEverywhere)
            run.Remark($"The problem has only {Wording.Count(outcome.Converged.Count, "finite eigenvalue")}, fewer than were asked for.");
        return outcome;
    }

    private static bool HasTooFew(Outcome found, Region region) =>
        found.Reason is null && !region.IsDisc && found.Converged.Count < region.Count;

    /// <summary>For a target so remote that distances from it tie, one in the same direction from which they do not.</summary>
    private static Region? StandIn(Form form, Region region, Outcome found)
    {
        var size = Math.Max(form.Scale.High, found.Converged.Max(pair => pair.Estimate.Lambda.Magnitude));
        var distance = region.Target.Magnitude;
        return distance > 100 * Remote * size ? region with { Target = region.Target / distance * (Remote * size) } : null;
    }

    private Outcome SearchBalanced(Form form, Region region, Run run)
    {
        var balance = new Balance(form, region.Target);
        var outcome = Restoration.Of(Search(balance.Form, region, run), form, balance, run);
        return HasTooFew(outcome, region) && balance.Form != form
            ? WithUpperEnd(form, balance.Form.Scale.High, outcome, region, run)
            : outcome;
    }

    /// <summary>
    /// Where rows belong to eigenvalues of very different sizes, balancing for the small ones makes the large ones look infinite.
    /// Those come from a second search, balanced for them.
    /// </summary>
    private Outcome WithUpperEnd(Form form, double reached, Outcome lower, Region region, Run run)
    {
        var balance = form.Scale.High > Apart * reached && form.Large.Size <= rescueUpTo ? new Balance(form, form.Scale.High) : null;
        if (balance is null || balance.Form.Scale.High < Apart * reached)
            return lower;
        var cut = Math.Sqrt(reached) * Math.Sqrt(balance.Form.Scale.High);
        while (lower.Converged.Any(pair => Math.Abs((pair.Estimate.Lambda.Magnitude / cut) - 1) < 1e-4))
            cut *= 1.001;

        // In that search the small eigenvalues are noise, which shows in their bounds.
        var upper = Restoration.Of(Search(balance.Form, Region.Everywhere, run), form, balance, run);
        if (upper is { Reason: not null, Unconverged: [] })
            return lower with { Reason = upper.Reason };
        var pairs = lower.Converged.Where(pair => pair.Estimate.Lambda.Magnitude <= cut).Concat(upper.Converged.Where(IsLarge));
        List<Assessment> failed = [.. upper.Unconverged.Where(IsLarge)];
        return Selection.Of(new([.. pairs], failed, []), region, run);

        bool IsLarge(Assessment pair) => pair.Estimate.Lambda.Magnitude is var size && size > cut
            && (pair.ErrorBound < 1e-3 * size || size > 1e-3 * balance.Form.Scale.High);
    }

    /// <summary>The equation that is eliminated should be the smaller one, and must have μ in it.</summary>
    private static bool NeedsSwap(Equation first, Equation second)
    {
        var (inFirst, inSecond) = (!first.Matrices[2].IsZero, !second.Matrices[2].IsZero);
        if (!inFirst && !inSecond)
        {
            throw new TwoparException(
                "A3 and B3 are both zero, so nothing determines μ. Solve the equations one at a time, as pencils in λ.");
        }

        return inFirst && (!inSecond || second.Size > first.Size);
    }

    private static void CheckFits(double size)
    {
        if (!DenseSearch.Fits(size))
        {
            throw new TwoparException(
                $"All eigenvalues at once would take dense matrices with {size:0} rows or more, which do not fit in memory. "
                + "Ask for those near a target instead (--near).");
        }
    }

    private Outcome Search(Form form, Region region, Run run)
    {
        var pencils = Array.ConvertAll(form.Pencils, pencil => ReducedPencil.Of(pencil, exact: form.Small is null));
        var linearization = new Linearization(form.Large, pencils);
        var size = DenseSearch.Size(form, linearization);
        var wantsMost = region.IsDisc
            ? size <= rescueUpTo && region.Radius > region.Target.Magnitude + form.Scale.High && MayBeMostlyFinite(linearization)
            : size < (3L * region.Count) + 20;

        // From outside the spectrum, a Krylov search is slow, and sure only of what lies near its shift.
        var isOutside = !region.IsDisc && region.Target.Magnitude > 10 * form.Scale.High;
        if (region.IsEverywhere || size <= (isOutside ? 4L : 1) * denseUpTo || wantsMost)
        {
            CheckFits(size);
            return Dense();
        }

        if (linearization.Size > Array.MaxLength / 16)
        {
            throw new TwoparException(
                $"All branches together have {linearization.Size} unknowns, which is past the limit. Choose a method for one branch.");
        }

        if (SingleSheet.Of(form, linearization, region, run) is var (approximation, within)
            && Counted(Guarded(new KrylovSearch(form, approximation, within, run).Search)) is { Reason: null } quick
            && (region.IsDisc || quick.Converged.Count == region.Count))
        {
            return quick;
        }

        var outcome = Counted(Guarded(new KrylovSearch(form, linearization, region, run).Search));
        return outcome.Reason is not null && size <= rescueUpTo && Dense() is { Reason: null } rescued ? rescued : outcome;

        Outcome Dense() => Counted(Guarded(new DenseSearch(form, linearization, region, run).Search));

        Outcome Counted(Outcome found) => region.IsDisc && found is { Reason: null, CountChecked: null }
            ? Guarded(() => ZeroCount.Check(form, linearization, region, found, run))
            : found;
    }

    /// <summary>Whether λ or μ enters at least half of the rows. Otherwise most eigenvalues are infinite.</summary>
    private static bool MayBeMostlyFinite(Linearization linearization) =>
        2 * (linearization.Linear.NonzeroRows.Length + linearization.Couplings.Sum(term => term.Rows.Length)) >= linearization.Large.Size;

    private static Outcome Guarded(Func<Outcome> search)
    {
        try
        {
            return search();
        }
        catch (NoConvergenceException failure)
        {
            return Outcome.Failed(failure.Message);
        }
    }
}

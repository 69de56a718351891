using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>The searches that the default solver tries, in order of cost.</summary>
/// <param name="DenseUpTo">The size of linearization up to which the whole spectrum costs less than a Krylov search.</param>
/// <param name="RescueUpTo">The size up to which the whole spectrum is computed when all else has failed. It takes up to a minute.</param>
internal sealed record SearchPlan(int DenseUpTo = 150, int RescueUpTo = SearchPlan.LargestWhole)
{
    /// <summary>The size of linearization whose whole spectrum takes about a minute.</summary>
    private const int LargestWhole = 2500;

    /// <summary>A Krylov basis needs so many vectors for each eigenvalue and some more. A smaller problem is all basis.</summary>
    private const int VectorsEach = 3, SpareVectors = 20;

    /// <summary>
    /// From so many times the problem's scale away a Krylov search is slow, and a dense one pays up to a multiple of its usual size.
    /// </summary>
    private const int Outside = 10, OutsideFactor = 4;

    /// <summary>Whether large equations are projected first. A problem that is itself a projection is not.</summary>
    public bool Projects { get; init; } = true;

    /// <summary>Refuses what no search can do, before any work.</summary>
    public static void CheckLimits(Form form, Query query)
    {
        AnalyticLimits.Check(form, query);
        if (query.IsEverywhere)
            DenseSearch.CheckFits(form.Equations.Max(equation => equation.Size));
        MultiparameterPlan.CheckLimits(form, query);
    }

    /// <summary>Each search, and whether it is the last. Nothing is eliminated before a search needs that.</summary>
    public IEnumerable<(Search Search, bool IsLast)> InOrder(Spectrum found)
    {
        var first = MultiparameterPlan.For(found, this);
        foreach (var search in first)
            yield return (search, search == first[^1] && !found.Structure.CanEliminate);
        var rest = found.Structure.CanEliminate ? For(found) : [];
        foreach (var search in rest)
            yield return (search, search == rest[^1]);
    }

    /// <summary>Whether all eigenvalues can be had in a time that a user would wait for.</summary>
    public static bool TakesAll(Spectrum found) => found.Form.WithoutPencil is null && (found.Structure.HasSeveral
        ? Branches.OperatorProblem.SizeOf(found.Form.Equations) <= LargestWhole
        : found.Form.Equations.Max(equation => equation.Size) <= LargestWhole
            && DenseSearch.Size(found.Form, new(found.Form.Large, found.Structure.Pencils)) <= LargestWhole);

    public Search[] For(Spectrum found)
    {
        var (form, query) = (found.Form, found.Query);
        if (form.WithoutPencil is not null)
            return [new RationalSearch()];
        var linearization = new Linearization(form.Large, found.Structure.Pencils);
        var size = DenseSearch.Size(form, linearization);
        Search[] dense = [new DenseSearch(linearization, isQuick: true), new DenseSearch(linearization, isQuick: false)];

        var wantsMost = query.IsDisc
            ? size <= RescueUpTo && query.Limit > form.Scale.High && MayBeMostlyFinite(linearization)
            : size < ((long)VectorsEach * query.Count) + SpareVectors;
        var isOutside = !query.IsDisc && query.Target.Magnitude > Outside * form.Scale.High;
        if (wantsMost || size <= (isOutside ? OutsideFactor : 1) * DenseUpTo)
        {
            DenseSearch.CheckFits(size);
            return dense;
        }

        KrylovSearch.CheckFits(linearization);
        Search[] oneSheet = SingleSheet.Of(found, linearization) is var (approximation, within)
            ? [new KrylovSearch(approximation, within)]
            : [];
        return [.. oneSheet, new KrylovSearch(linearization, query), new KrylovSearch(linearization, query) { IsCareful = true },
            .. size <= RescueUpTo ? dense : []];
    }

    /// <summary>Whether λ or μ enters at least half of the rows. Otherwise most eigenvalues are infinite.</summary>
    private static bool MayBeMostlyFinite(Linearization linearization) =>
        2 * (linearization.Linear.NonzeroRows.Length + linearization.Couplings.Sum(term => term.Rows.Length)) >= linearization.Large.Size;
}

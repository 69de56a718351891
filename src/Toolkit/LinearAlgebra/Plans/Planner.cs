namespace Twopar.LinearAlgebra;

/// <summary>Chooses how to factor from where the matrices' entries are, however they are stored. The cheap tests come first.</summary>
internal static class Planner
{
    /// <summary>The order up to which no analysis repays its time.</summary>
    private const int Small = 64;

    /// <summary>The order from which a dense L D Lᵀ is faster than LU.</summary>
    private const int LeastDenseSymmetric = 200;

    /// <summary>A band with so few diagonals beside the main one beats any sparse method.</summary>
    private const int Narrow = 10;

    /// <summary>The determinants that a count is taken to need.</summary>
    private const int TypicalDeterminants = 12;

    public static FactorPlan Choose(IReadOnlyList<Coefficient> matrices)
    {
        var n = matrices[0].RowCount;
        var crowded = (long)n * n / 8;
        if (n <= Small || matrices.Any(matrix => matrix.CountNonzeros(crowded) > crowded))
            return new DensePlan(matrices, symmetric: n >= LeastDenseSymmetric && AreSymmetric(matrices));

        SparseCoefficient[] sparse = [.. matrices.Select(matrix => matrix.ToSparse())];
        var (lower, upper) = (sparse.Max(matrix => matrix.Bandwidths.Lower), sparse.Max(matrix => matrix.Bandwidths.Upper));
        if ((long)lower + upper <= Narrow)
            return new BandPlan(sparse, (lower, upper));

        var pattern = Combination.ToSparse<double>([.. sparse.Select(matrix => (Complex.Zero, (Coefficient)matrix))]);
        var (graph, symmetric) = (Graph.Of(pattern), AreSymmetric(sparse));
        List<FactorPlan> plans = [new DensePlan(matrices, symmetric && n >= LeastDenseSymmetric)];
        if ((long)lower + upper <= BandPlan.WidestBand)
            plans.Add(new BandPlan(sparse, (lower, upper)));
        if (CuthillMcKee.Order(graph, 4 * Narrow) is var (order, width))
        {
            plans.Add(new BandPlan(sparse, (width, width), order));
            if (2 * width <= Narrow)
                return plans[^1];
        }

        var frontal = new FrontalPlan(sparse, pattern, graph, new(graph, MinimumDegree.Order(graph)), symmetric);
        plans.Add(frontal);
        if (frontal.Dissect(Best(plans).TypicalCost()) is { } dissected)
            plans.Add(dissected);
        if (IsVeryUnsymmetric(pattern, graph))
            plans.Add(new UnsymmetricPlan(sparse, pattern, fallback: Best(plans)));
        return Best(plans);
    }

    /// <summary>The plan for the determinants of a count. Being many and complex, they repay a better order sooner.</summary>
    public static FactorPlan ForDeterminants(FactorPlan plan) =>
        plan is FrontalPlan { IsDissected: false } frontal
        && frontal.Dissect(TypicalDeterminants * plan.FactorCost(real: false)) is { } dissected
        && dissected.FactorCost(real: false) < plan.FactorCost(real: false)
            ? dissected
            : plan;

    private static bool AreSymmetric(IReadOnlyList<Coefficient> matrices) => matrices.All(matrix => matrix.IsSymmetric);

    private static FactorPlan Best(List<FactorPlan> plans) => plans.MinBy(plan => plan.TypicalCost())!;

    /// <summary>Whether fewer than half of the entries off the diagonal have a mirror image.</summary>
    private static bool IsVeryUnsymmetric(SparseCoefficient pattern, Graph graph) =>
        graph.ArcCount > 1.5 * (pattern.StoredCount - pattern.RowCount);
}

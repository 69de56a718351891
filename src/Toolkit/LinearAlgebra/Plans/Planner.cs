namespace Twopar.LinearAlgebra;

/// <summary>Chooses how to factor from where the matrices' entries are, however they are stored. The cheap tests come first.</summary>
internal static class Planner
{
    /// <summary>The order up to which no analysis repays its time.</summary>
    private const int Small = 64;

    /// <summary>A band with so few diagonals beside the main one beats any sparse method.</summary>
    private const int Narrow = 10;

    public static FactorPlan Choose(IReadOnlyList<Coefficient> matrices)
    {
        var (n, dense) = (matrices[0].RowCount, new DensePlan(matrices));
        var crowded = (long)n * n / 8;
        if (n <= Small || matrices.Any(matrix => matrix.CountNonzeros(crowded) > crowded))
            return dense;

        SparseCoefficient[] sparse = [.. matrices.Select(matrix => matrix.ToSparse())];
        var (lower, upper) = (sparse.Max(matrix => matrix.Bandwidths.Lower), sparse.Max(matrix => matrix.Bandwidths.Upper));
        if ((long)lower + upper <= Narrow)
            return new BandPlan(sparse, (lower, upper));

        var pattern = Combination.ToSparse<double>([.. sparse.Select(matrix => (Complex.Zero, (Coefficient)matrix))]);
        var graph = Graph.Of(pattern);
        List<FactorPlan> plans = [dense];
        if ((long)lower + upper <= BandPlan.WidestBand)
            plans.Add(new BandPlan(sparse, (lower, upper)));
        if (CuthillMcKee.Order(graph, 4 * Narrow) is var (order, width))
        {
            plans.Add(new BandPlan(sparse, (width, width), order));
            if (2 * width <= Narrow)
                return plans[^1];
        }

        plans.Add(new FrontalPlan(sparse, pattern, graph, new(graph, MinimumDegree.Order(graph))));
        return plans.MinBy(plan => plan.TypicalCost())!;
    }
}

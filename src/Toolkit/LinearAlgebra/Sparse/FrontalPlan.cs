namespace Twopar.LinearAlgebra;

/// <summary>Factors the sum by the multifrontal method, on the pattern of A + Aᵀ.</summary>
internal sealed class FrontalPlan(SparseCoefficient[] matrices, SparseCoefficient pattern, Graph graph, EliminationTree elimination)
    : FactorPlan
{
    private readonly Lazy<FrontTree> fronts = new(() => new(pattern, graph, elimination));
    private readonly SpareArrays spares = new();

    /// <summary>Threshold pivoting compares rows, and a needless difference between them delays pivots.</summary>
    public override double ToleratedSpread => 2;

    public override double FactorCost(bool real) =>
        (3e-7 * graph.Count) + (Flops(real) * elimination.Products / FlopRate) + (15 * Size(real) * elimination.Entries / ByteRate);

    public override double SolveCost(bool real) => (3e-8 * graph.Count) + (1.2 * Size(real) * elimination.Entries / ByteRate);

    public override double FactorBytes(bool real) =>
        (100.0 * graph.Count) + (Size(real) * ((1.2 * elimination.Entries) + (3 * Math.Pow(elimination.Borders.Max(), 2))));

    public override IFactorization Factor<T>(WeightedSum sum) => new FrontalLu<T>(Eliminate<T>(sum));

    /// <summary>Moves the unknowns that the thin matrices touch to the end of the order.</summary>
    public override SharedPlan? Share(IReadOnlyList<Coefficient> thin)
    {
        var isKept = new bool[graph.Count];
        foreach (var matrix in thin)
            foreach (var line in (int[])[.. matrix.NonzeroRows, .. matrix.NonzeroColumns])
                isKept[line] = true;
        var kept = Indices.Where(isKept);
        var tree = new EliminationTree(graph, [.. Array.FindAll(elimination.Order, unknown => !isKept[unknown]), .. kept], kept.Length);
        return new SharedFrontalPlan(new(matrices, pattern, graph, tree), thin, kept.Length);
    }

    public FrontalFactors<T> Eliminate<T>(WeightedSum sum)
        where T : unmanaged, INumberBase<T> =>
        new FrontalElimination<T>(fronts.Value, sum.ToSparse<T>(matrices).Values, sum.TinyPivot, spares).Run();
}

namespace Twopar.LinearAlgebra;

/// <summary>Factors the sum by the multifrontal method, on the pattern of A + Aᵀ: as L D Lᵀ if it is symmetric, and as LU if not.</summary>
internal sealed class FrontalPlan(
    SparseCoefficient[] matrices, SparseCoefficient pattern, Graph graph, EliminationTree elimination, bool symmetric) : FactorPlan
{
    /// <summary>Nested dissection is tried where the work that it may shorten is so many times its own.</summary>
    private const double DissectionPayoff = 5;

    private readonly Lazy<FrontTree> fronts = new(() => new(pattern, graph, elimination, symmetric));
    private readonly SpareArrays spares = new();

    /// <summary>Threshold pivoting compares rows, and a needless difference between them delays pivots.</summary>
    public override double ToleratedSpread => symmetric ? 4 : 2;

    public override bool IsSymmetric => symmetric;

    /// <summary>Whether nested dissection gave the order.</summary>
    public bool IsDissected { get; private init; }

    /// <summary>The share of an LU factorization's arithmetic and storage that this one needs.</summary>
    private double Portion => symmetric ? 0.5 : 1;

    public override double FactorCost(bool real) =>
        (3e-7 * graph.Count)
        + (Portion * ((Flops(real) * elimination.Products / FlopRate) + (15 * Size(real) * elimination.Entries / ByteRate)));

    /// <summary>A symmetric solve reads its one triangle twice.</summary>
    public override double SolveCost(bool real) => (3e-8 * graph.Count) + (1.2 * Size(real) * elimination.Entries / ByteRate);

    public override double FactorBytes(bool real) => DeterminantBytes(real) + (Size(real) * Portion * 1.2 * elimination.Entries);

    /// <summary>The largest front, and the remainders that wait beside it.</summary>
    public override double DeterminantBytes(bool real) =>
        (100.0 * graph.Count) + (Size(real) * (1 + (3 * Portion)) * Math.Pow(elimination.Borders.Max(), 2));

    public override IFactorization Factor<T>(WeightedSum sum) => new FrontalFactorization<T>(Eliminate<T>(sum));

    /// <summary>This plan in the order of nested dissection, if that costs little beside so many modelled seconds of work.</summary>
    public FrontalPlan? Dissect(double work) => work > DissectionPayoff * NestedDissection.Cost(graph)
        ? new(matrices, pattern, graph, new(graph, NestedDissection.Order(graph)), symmetric) { IsDissected = true }
        : null;

    /// <summary>Moves the unknowns that the thin matrices touch to the end of the order.</summary>
    public override SharedPlan? Share(IReadOnlyList<Coefficient> thin)
    {
        var isKept = new bool[graph.Count];
        foreach (var matrix in thin)
            foreach (var line in (int[])[.. matrix.NonzeroRows, .. matrix.NonzeroColumns])
                isKept[line] = true;
        var kept = Indices.Where(isKept);
        var tree = new EliminationTree(graph, [.. Array.FindAll(elimination.Order, unknown => !isKept[unknown]), .. kept], kept.Length);
        return new SharedFrontalPlan(new(matrices, pattern, graph, tree, symmetric), thin, kept.Length);
    }

    public FrontalFactors<T> Eliminate<T>(WeightedSum sum, bool keepsTriangles = true)
        where T : unmanaged, INumberBase<T> =>
        new FrontalElimination<T>(fronts.Value, sum.ToSparse<T>(matrices).Values, sum.TinyPivot, spares, keepsTriangles).Run();

    protected override Complex LogDeterminant<T>(WeightedSum sum)
    {
        using var pivots = new FrontalFactorization<T>(Eliminate<T>(sum, keepsTriangles: false));
        return pivots.LogDeterminant();
    }
}

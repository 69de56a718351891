namespace Twopar.LinearAlgebra;

/// <summary>
/// Factors a very unsymmetric pattern, for which that of A + Aᵀ says little, by UMFPACK if it may be used, or else by CSparse.
/// Neither goes on past a zero pivot, so a singular sum is left to another plan.
/// </summary>
internal sealed class UnsymmetricPlan : FactorPlan
{
    /// <summary>The nominal rate of scalar, indirectly addressed arithmetic.</summary>
    private const double SparseFlopRate = 3e9;

    private readonly SparseCoefficient[] matrices;
    private readonly FactorPlan fallback;
    private readonly int[] order;
    private readonly double entries;
    private readonly double products;
    private readonly Lazy<UmfpackObject> realAnalysis;
    private readonly Lazy<UmfpackObject> complexAnalysis;

    public UnsymmetricPlan(SparseCoefficient[] matrices, SparseCoefficient pattern, FactorPlan fallback)
    {
        (this.matrices, this.fallback, order) = (matrices, fallback, MinimumDegree.OrderColumns(pattern));

        // The Cholesky factor of AᵀA bounds L and U for any choice of rows. A real choice fills about half of it.
        var bound = new EliminationTree(Graph.OfColumns(pattern, order), order);
        (entries, products) = (bound.Entries / 2, bound.Products / 4);
        realAnalysis = new(() => Umfpack.Analyse(pattern.Transpose().ToSparse(), complex: false));
        complexAnalysis = new(() => Umfpack.Analyse(pattern.Transpose().ToSparse(), complex: true));
    }

    public override double ToleratedSpread => 2;

    public override double FactorCost(bool real) => (3e-7 * order.Length) + (Flops(real) * products / SparseFlopRate) + (3e-8 * entries);

    public override double SolveCost(bool real) => (2e-8 * order.Length) + (1.5 * (Size(real) + 4) * entries / ByteRate);

    public override double FactorBytes(bool real) => (100.0 * order.Length) + (2 * (Size(real) + 4) * entries);

    public override IFactorization Factor<T>(WeightedSum sum)
    {
        var columns = sum.ToSparse<T>(matrices).Transpose();
        var factors = Compute.TakeUmfpack()
            ? UmfpackLu<T>.TryFactor(columns, (Scalar.IsComplex<T>() ? complexAnalysis : realAnalysis).Value)
            : CSparseLu<T>.TryFactor(columns, order);
        if (factors is not null)
            return factors;
        RequireMemory(fallback.FactorBytes(!Scalar.IsComplex<T>()), order.Length);
        return fallback.Factor<T>(sum);
    }
}

namespace Twopar.LinearAlgebra;

/// <summary>Factors the sum as a band matrix, perhaps after renumbering its rows and columns alike.</summary>
internal sealed class BandPlan : FactorPlan
{
    /// <summary>The most diagonals beside the main one. A row exchange is stored in a byte.</summary>
    public const int WidestBand = byte.MaxValue;

    private readonly Lazy<SparseCoefficient[]> renumbered;
    private readonly SpareArrays spares = new();
    private readonly int[]? order;
    private readonly int lower;
    private readonly int upper;
    private readonly double n;

    /// <param name="matrices">The terms, in their own numbering.</param>
    /// <param name="widths">The diagonals below and above the main one, after renumbering.</param>
    /// <param name="order">The old index of each new one, or null to keep the numbering.</param>
    public BandPlan(SparseCoefficient[] matrices, (int Lower, int Upper) widths, int[]? order = null)
    {
        (this.order, (lower, upper), n) = (order, widths, matrices[0].RowCount);
        renumbered = new(() => order is null ? matrices : Array.ConvertAll(matrices, matrix => matrix.Permuted(order)));
    }

    public override double FactorCost(bool real) =>
        n * (10e-9 + (Size(real) * (lower + upper) / 8e9) + (Flops(real) * lower * (upper + (lower / 2.0)) / (FlopRate / 10)));

    public override double SolveCost(bool real) =>
        (n * Size(real) * (lower + upper + (order is null ? 5 : 12)) / ByteRate) + (lower + upper > 3 ? n * 15e-9 : 0);

    public override double FactorBytes(bool real) => n * Size(real) * ((2 * lower) + upper + 1);

    /// <summary>The row scales. The window is small beside them.</summary>
    public override double DeterminantBytes(bool real) => 24 * n;

    public override IFactorization Factor<T>(WeightedSum sum)
    {
        var (arena, elimination) = (new Arena<T>(spares, n * (lower + upper + 1)), Elimination<T>(sum));
        return new BandLu<T>((int)n, elimination.Factor(arena), elimination.IsSingular, order, arena);
    }

    protected override Complex LogDeterminant<T>(WeightedSum sum) => Elimination<T>(sum).LogDeterminant();

    private BandElimination<T> Elimination<T>(WeightedSum sum)
        where T : unmanaged, INumberBase<T>
    {
        if (order is not null && sum.RowScales is { } scales)
            sum = sum with { RowScales = Array.ConvertAll(order, i => scales[i]) };
        return new(renumbered.Value, sum, lower, upper);
    }
}

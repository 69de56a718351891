namespace Twopar.LinearAlgebra;

/// <summary>Factors the sum as a full matrix.</summary>
internal sealed class DensePlan(IReadOnlyList<Coefficient> matrices, bool symmetric) : FactorPlan
{
    /// <summary>Sweeps and counts factor small sums by the hundred thousand. Up to this order, they reuse each other's memory.</summary>
    private const int LargestPooled = 256;

    private readonly double n = matrices[0].RowCount;

    public override bool IsSymmetric => symmetric;

    /// <summary>Pivoting on the diagonal compares rows, and a needless difference between them delays pivots.</summary>
    public override double ToleratedSpread => symmetric ? 4 : base.ToleratedSpread;

    public static double FactorCost(double n, bool real, bool symmetric) =>
        2e-6 + (Flops(real) * n * n * n / (symmetric ? 6 : 3) / FlopRate) + (4 * n * n * Size(real) / ByteRate);

    public override double FactorCost(bool real) => FactorCost(n, real, symmetric);

    public override double SolveCost(bool real) => 5e-7 + (FactorBytes(real) / ByteRate);

    public override double FactorBytes(bool real) => n * n * Size(real);

    public override SharedPlan? Share(IReadOnlyList<Coefficient> thin) =>
        thin.SelectMany(matrix => matrix.NonzeroRows).Distinct().ToArray() is var rows && rows.Length < n / 2 && n * n <= Array.MaxLength
            ? new SharedDensePlan(this, matrices, thin, rows)
            : null;

    public override IFactorization Factor<T>(WeightedSum sum)
    {
        if (n * n > Array.MaxLength)
            throw new TwoparException($"The factors are full, and their order {n} is past the limit of 46340. Use a smaller problem.");
        if (symmetric)
            return new DenseLdl<T>(sum.ToDense<T>(matrices), sum.TinyPivot);
        if (n > LargestPooled)
            return new DenseLu<T>(sum.ToDense<T>(matrices));
        var scratch = sum.ToScratch<T>(matrices);
        return new DenseLu<T>(scratch.Matrix) { Loan = scratch };
    }
}

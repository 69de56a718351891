namespace Twopar.LinearAlgebra;

/// <summary>Factors the sum as a full matrix.</summary>
internal sealed class DensePlan(IReadOnlyList<Coefficient> matrices) : FactorPlan
{
    private readonly double n = matrices[0].RowCount;

    public override double FactorCost(bool real) => 2e-6 + (Flops(real) * n * n * n / 3 / FlopRate) + (4 * FactorBytes(real) / ByteRate);

    public override double SolveCost(bool real) => 5e-7 + (FactorBytes(real) / ByteRate);

    public override double FactorBytes(bool real) => n * n * Size(real);

    public override IFactorization Factor<T>(WeightedSum sum) => n * n <= Array.MaxLength
        ? new DenseLu<T>(sum.ToDense<T>(matrices))
        : throw new TwoparException($"The factors of this matrix are full, and its order {n} is past the limit of 46340 for full matrices.");
}

namespace Twopar.LinearAlgebra;

/// <summary>Factors the sum as a full matrix.</summary>
internal sealed class DensePlan(IReadOnlyList<Coefficient> matrices) : FactorPlan
{
    private readonly double n = matrices[0].RowCount;

    public static double FactorCost(double n, bool real) =>
        2e-6 + (Flops(real) * n * n * n / 3 / FlopRate) + (4 * n * n * Size(real) / ByteRate);

    public override double FactorCost(bool real) => FactorCost(n, real);

    public override double SolveCost(bool real) => 5e-7 + (FactorBytes(real) / ByteRate);

    public override double FactorBytes(bool real) => n * n * Size(real);

    public override SharedPlan? Share(IReadOnlyList<Coefficient> thin) =>
        thin.SelectMany(matrix => matrix.NonzeroRows).Distinct().ToArray() is var rows && rows.Length < n / 2 && n * n <= Array.MaxLength
            ? new SharedDensePlan(this, matrices, thin, rows)
            : null;

    public override IFactorization Factor<T>(WeightedSum sum) => n * n <= Array.MaxLength
        ? new DenseLu<T>(sum.ToDense<T>(matrices))
        : throw new TwoparException($"The factors are full, and their order {n} is past the limit of 46340. Use a smaller problem.");
}

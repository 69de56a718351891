using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.SparseSamples;

namespace Twopar.Tests.LinearAlgebra;

public class UnsymmetricTests
{
    private const int Size = 1089;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CSparse_factors_a_grid_with_shuffled_rows(bool complex) =>
        Check(Backend.Managed, complex, complex ? typeof(CSparseLu<Complex>) : typeof(CSparseLu<double>));

    [UmfpackTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Umfpack_factors_a_grid_with_shuffled_rows(bool complex) =>
        Check(Backend.Native, complex, complex ? typeof(UmfpackLu<Complex>) : typeof(UmfpackLu<double>));

    [UmfpackTheory]
    [InlineData(1.0, true)]
    [InlineData(1e-300, false)]
    [InlineData(0.0, false)]
    [InlineData(double.PositiveInfinity, false)]
    public void Umfpack_gives_factors_only_if_their_pivots_can_be_divided_by(double pivot, bool isUsable)
    {
        var matrix = new SparseCoefficient<double>(2, 2, [0, 1, 2], [0, 1], [1, pivot]);
        using var analysis = Umfpack.Analyse(matrix, complex: false);
        using var factors = UmfpackLu<double>.TryFactor(matrix, analysis);
        Assert.Equal(isUsable, factors is not null);
    }

    [NativeBackendFact]
    public void A_failure_of_Umfpack_is_not_taken_for_a_singular_matrix()
    {
        using var analysis = Umfpack.Analyse(new SparseCoefficient<double>(2, 2, [0, 1, 2], [0, 1], [1, 1]), complex: false);
        var other = new SparseCoefficient<double>(2, 2, [0, 2, 4], [0, 1, 0, 1], [2, 1, 1, 2]);
        Assert.Contains("UMFPACK failed", Assert.Throws<TwoparException>(() => UmfpackLu<double>.TryFactor(other, analysis)).Message);
    }

    private static void Check(Backend backend, bool complex, Type expected)
    {
        using var scope = Compute.Use(backend);
        var rows = Shuffled(Size, 1);
        var places = Grid(33, 33).Select(place => (Row: rows[place.Row], place.Column)).ToLookup(place => place.Column == 500);
        Coefficient[] matrices = [Fill(Size, places[false], complex, seed: 2), Fill(Size, places[true], complex, seed: 3)];
        var factorizer = new Factorizer(matrices);
        var plan = Assert.IsType<UnsymmetricPlan>(factorizer.Plan);
        var unscaled = new WeightedSum([1, 1], null, Scalar.Roundoff);
        using (var bare = complex ? plan.Factor<Complex>(unscaled) : plan.Factor<double>(unscaled))
            Assert.IsType(expected, bare);

        foreach (var weight in new[] { 1, -3 })
        {
            var sum = Coefficient.Sum([(1, matrices[0]), (weight, matrices[1])]);
            using var factors = factorizer.Factor([1, weight]);
            Assert.Equal((!complex, false), (factors.IsReal, factors.IsSingular));
            Parallel.For(0, 3, _ => Assert.InRange(BackwardError(sum, factors), 0, 2e-15));
            AssertSameLogarithm(new DenseLu<Complex>(sum.ToDense<Complex>()).LogDeterminant(), factors.LogDeterminant(), 1e-8);
        }

        using var singular = factorizer.Factor([1, 0]);
        Assert.True(singular.IsSingular);
        Assert.InRange(BackwardError(matrices[0], singular), 0, 2e-15);
    }

    private sealed class UmfpackTheoryAttribute : TheoryAttribute
    {
        public UmfpackTheoryAttribute()
        {
            try
            {
                Compute.Use(Backend.Native).Dispose();
                Skip = Umfpack.IsAvailable ? null : "UMFPACK is not installed.";
            }
            catch (TwoparException missing)
            {
                Skip = missing.Message;
            }
        }
    }
}

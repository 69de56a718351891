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

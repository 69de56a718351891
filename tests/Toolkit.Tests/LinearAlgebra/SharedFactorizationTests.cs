using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.SparseSamples;

namespace Twopar.Tests.LinearAlgebra;

public class SharedFactorizationTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Combinations_that_differ_in_thin_matrices_share_one_factorization(bool dense, bool complex)
    {
        var a = dense ? Full(450, complex) : Fill(1728, Grid(12, 12, 12), complex, seed: 1);
        Coefficient[] matrices = [a, Thin(a.RowCount, 5, dense, complex: false), Thin(a.RowCount, 300, dense, complex: true)];
        Complex[][] weights = [[2, 0, 0], [2, 3, 0], [2, new(1, 2), 0.5], [2, 1e12, 0], [1, 1, 0]];
        var factorizer = new Factorizer(matrices);
        var all = factorizer.FactorAll(weights);
        Assert.Equal(2, factorizer.Factorizations);
        foreach (var (factors, combination) in all.Zip(weights))
        {
            var sum = Coefficient.Sum(Combination.Terms(combination, matrices));
            using var alone = new Factorizer([sum]).Factor([1]);
            Assert.Equal(sum.IsReal, factors.IsReal);
            Assert.InRange(BackwardError(sum, factors, columns: 2), 0, 2 * BackwardError(sum, alone, columns: 2) + 1e-15);
            AssertSameLogarithm(alone.LogDeterminant(), factors.LogDeterminant(), 1e-9);

            // The others go on using the shared part, whose memory this would overwrite if it were handed on.
            factors.Dispose();
            factorizer.FactorAll([[5, 1, 0], [5, 2, 0]]);
        }
    }

    [Fact]
    public void A_common_part_that_is_singular_costs_no_accuracy()
    {
        var (n, eigenvalue) = (60 * 60, 4 - (4 * Math.Cos(Math.PI / 61)));
        Coefficient[] matrices = [Laplacian(60, 60), Coefficient.Identity(n), Thin(n, 1830, dense: false, complex: false)];
        Complex[][] weights = [[1, -eigenvalue, Complex.ImaginaryOne], [1, -eigenvalue, 0], [1, -eigenvalue, 1e-9]];
        var factorizer = new Factorizer(matrices);
        foreach (var (factors, combination) in factorizer.FactorAll(weights).Zip(weights))
            Assert.InRange(BackwardError(Coefficient.Sum(Combination.Terms(combination, matrices)), factors), 0, 1e-15);
        Assert.Equal(1, factorizer.Factorizations);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Rows_that_only_a_thin_matrix_fills_are_singular_without_it(bool dense)
    {
        var whole = dense ? Full(450, complex: false) : Laplacian(13, 13, 13);
        var n = whole.RowCount;
        var (inside, boundary) = (Masked(i => i % 200 != 7), Masked(i => i % 200 == 7));
        var factorizer = new Factorizer([inside, boundary]);
        var factors = factorizer.FactorAll([[1, 1], [1, 0], [1, 2], [1, 3]]);
        Assert.Equal((1, false, true), (factorizer.Factorizations, factors[0].IsSingular, factors[1].IsSingular));
        var unshared = BackwardError(whole, new Factorizer([whole]).Factor([1]));
        Assert.InRange(BackwardError(whole, factors[0]), 0, (2 * unshared) + 1e-15);
        Assert.InRange(BackwardError(inside, factors[1]), 0, (2 * unshared) + 1e-15);

        Coefficient Masked(Func<int, bool> keeps) =>
            whole.Scaled([.. Enumerable.Range(0, n).Select(i => keeps(i) ? 1.0 : 0)], Scales(n, 0, 0));
    }

    private static Coefficient Full(int n, bool complex) =>
        complex ? Coefficient.Of(Draw<Complex>(n, n, 1)) : Coefficient.Of(Draw<double>(n, n, 1));

    /// <summary>Four rows from <paramref name="first"/> on, which are full or have four entries.</summary>
    private static SparseCoefficient Thin(int n, int first, bool dense, bool complex) =>
        Fill(n, Enumerable.Range(first, 4).SelectMany(_ => dense ? Indices.Range(n) : Indices.Range(4, first + 1), (i, j) => (i, j)),
            complex, first);
}

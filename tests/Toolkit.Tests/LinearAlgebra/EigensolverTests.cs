using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

public sealed class EigensolverTests
{
    [Theory]
    [MemberData(nameof(HardMatrices.Names), MemberType = typeof(HardMatrices))]
    public void Hard_matrices_have_small_residuals(string name)
    {
        foreach (var n in new[] { 0, 1, 2, 3, 4, 7, 40 })
        {
            Check(HardMatrices.Get<double>(name, n));
            Check(HardMatrices.Get<Complex>(name, n));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    [InlineData(200)]
    public void A_cycle_has_the_roots_of_unity(int n)
    {
        var roots = Enumerable.Range(0, n).Select(k => Complex.FromPolarCoordinates(1, 2 * Math.PI * k / n)).ToArray();
        SameValues(roots, Check(HardMatrices.Get<double>("cycle", n)).Values, _ => 3e-14);
        SameValues(roots, Eigensolver.Of(HardMatrices.Get<Complex>("cycle", n), vectors: false).Values, _ => 3e-14);
    }

    [Fact]
    public void Balancing_takes_out_a_diagonal_similarity()
    {
        var a = Random<double>(120, 120, 1);
        var scaled = Scaled(a, (i, j) => Math.Pow(10, (i % 13 * 10) - (j % 13 * 10)));
        SameValues(Check(a).Values, Eigensolver.Of(scaled, vectors: false).Values, _ => 1e-11);
    }

    [Fact]
    public void A_permuted_triangle_has_exactly_its_diagonal()
    {
        var t = Scaled(Random<double>(11, 11, 1), (i, j) => i <= j ? 1 : 0);
        var values = Check(Dense<double>.Create(11, 11, (i, j) => t[i * 4 % 11, j * 4 % 11])).Values;
        SameValues(Enumerable.Range(0, 11).Select(i => (Complex)t[i, i]), values, _ => 0);
    }

    [Fact]
    public void A_multiple_eigenvalue_gets_independent_vectors()
    {
        var q = new Qr<double>(Random<double>(12, 12, 1)).Q(12);
        var system = Check(Products.Times(Scaled(q, (_, j) => j / 4), q, Op.None, Op.Transpose));
        Assert.True(new Svd<Complex>(system.Right).Values[^1] > 1e-3);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Entries_that_are_not_finite_are_refused(double entry)
    {
        Dense<double> good = Random<double>(5, 5, 1), bad = Scaled(good, (i, j) => i == 3 && j == 1 ? entry : 1);
        Assert.Throws<NoConvergenceException>(() => Eigensolver.Of(bad));
        Assert.Throws<NoConvergenceException>(() => Eigensolver.Of(bad, good));
        Assert.Throws<NoConvergenceException>(() => Eigensolver.Of(good, bad));
        Assert.Throws<NoConvergenceException>(() => new Schur<double>(bad));
        Assert.Throws<NoConvergenceException>(() => new Svd<double>(bad));
    }

    internal static EigenSystem Check<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        var system = Eigensolver.Of(a);
        CheckVectors<T>(system.Values, system.Right);

        // The residuals are promised for the balanced matrix, which must be exactly similar.
        var balanced = a.Copy();
        var (order, scales) = Balancing.Similarity(balanced);
        Close(Dense<T>.Create(a.Rows, a.Rows, (i, j) => Scalar.Times(a[order[i], order[j]], scales[j] / scales[i])), balanced, 1e-300);
        var x = Dense<Complex>.Create(a.Rows, a.Rows, (i, j) => system.Right[order[i], j] / scales[i]);
        for (var j = 0; j < x.Columns; j++)
            Vectors.Normalize(x.Column(j));
        CheckPairs(balanced, system.Values, x);
        return system;
    }

    internal static void CheckPairs<T>(Dense<T> a, Complex[] values, Dense<Complex> x)
        where T : unmanaged, INumberBase<T>
    {
        CheckVectors<T>(values, x);
        var stretched = Dense<Complex>.Create(x.Rows, x.Rows, (i, j) => values[j] * x[i, j]);
        Close(Products.Times(a.To<Complex>(), x), stretched, (30 + x.Rows) * U * Norm(a));
    }

    /// <summary>The vectors have unit length. For real data they are real, or conjugate like their eigenvalues.</summary>
    internal static void CheckVectors<T>(Complex[] values, Dense<Complex> x)
    {
        for (var k = 0; k < values.Length; k++)
        {
            AtMost(20 * U, Math.Abs(Vectors.Norm<Complex>(x.Column(k)) - 1));
            if (Scalar.IsComplex<T>())
                continue;
            var partner = k + Math.Sign(values[k].Imaginary);
            Assert.Equal(values[k], Complex.Conjugate(values[partner]));
            Close(x.ColumnRange(k, 1).Transpose(), x.ColumnRange(partner, 1).Adjoint(), 0);
        }
    }
}

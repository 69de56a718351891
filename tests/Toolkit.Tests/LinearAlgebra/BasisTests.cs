using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

/// <summary>Norms, orthogonalization and the other operations on tall bases.</summary>
public sealed class BasisTests
{
    [Theory]
    [InlineData(1e-320)]
    [InlineData(1e-170)]
    [InlineData(0)]
    [InlineData(1e300)]
    public void Norms_neither_overflow_nor_underflow(double scale) =>
        AtMost(20 * U * scale, Math.Abs(Vectors.Norm<Complex>([new(3 * scale, 0), new(0, -4 * scale)]) - (5 * scale)));

    [Fact]
    public void Norms_pass_on_what_is_not_finite()
    {
        Assert.Equal(double.NaN, Vectors.Norm<double>([0, double.PositiveInfinity, double.NaN, 1]));
        Assert.Equal(double.PositiveInfinity, Vectors.Norm<double>([0, double.NegativeInfinity]));
    }

    [Theory]
    [InlineData(100, 0, 0, 1)]
    [InlineData(50_001, 0, 0, 1)]
    [InlineData(50_001, 0, 0, 1e-200)]
    [InlineData(50_001, 0, 4, 1)]
    [InlineData(50_001, 1, 4, 1e200)]
    public void The_norm_of_a_combination_has_its_closed_form(int length, double imaginaryEntry, double imaginaryWeight, double scale)
    {
        var (entry, weight) = (new Complex(2, imaginaryEntry), new Complex(3, imaginaryWeight));
        var constant = Vec.CopyOf<Complex>([.. Enumerable.Repeat(entry, length)]);
        var last = Vec.CopyOf<Complex>([.. Enumerable.Repeat(Complex.Zero, length - 1), entry]);

        // The second vector cancels the last entry of the first.
        var expected = scale * (weight * entry).Magnitude * Math.Sqrt(length - 1);
        AtMost(1e-13 * expected, Math.Abs(Vec.NormOfCombination([scale * weight, -scale * weight], [constant, last]) - expected));
    }

    [Theory]
    [InlineData(30, 0, 1)]
    [InlineData(30, 7, 1)]
    [InlineData(300, 150, 1e-8)]
    [InlineData(30, 7, 0)]
    [InlineData(30_001, 9, 1)]
    [InlineData(30_001, 9, 1e-14)]
    public void What_is_left_is_orthogonal_however_little_it_is(int rows, int columns, double outside)
    {
        CheckAgainst<double>(rows, columns, outside);
        CheckAgainst<Complex>(rows, columns, outside);
    }

    [Fact]
    public void Nothing_is_left_beside_a_full_basis()
    {
        var w = Random<double>(6, 1, 2);
        Assert.Equal(0, Orthogonalization.Against(new Qr<double>(Random<double>(6, 6, 1)).Q(6), w.Column(0), new double[6]));
        Assert.Equal(0, Norm(w));
    }

    [Theory]
    [InlineData(5, 4, 0)]
    [InlineData(50, 9, 9)]
    [InlineData(20_001, 11, 6)]
    public void Rotating_in_place_is_a_product(int rows, int from, int to)
    {
        Dense<Complex> basis = Random<Complex>(rows, from + 1, 1), q = Random<Complex>(from, to, 2), expected = basis.Copy();
        PlainProduct(basis.ColumnRange(0, from), q).CopyTo(expected.ColumnRange(0, to));
        Orthogonalization.Rotate(basis, q);
        Close(expected, basis, 100 * U);
    }

    [Theory]
    [InlineData(30, 1, 20)]
    [InlineData(9, 7, 11)]
    [InlineData(30_001, 2, 5)]
    public void A_real_matrix_multiplies_complex_vectors(int m, int n, int k)
    {
        var (a, b, alpha, beta) = (Random<double>(m, k, 1), Random<Complex>(k, n, 2), new Complex(0.5, -1), new Complex(0, 2));
        foreach (var op in Enum.GetValues<Op>())
        {
            Dense<Complex> expected = Random<Complex>(m, n, 3), actual = Random<Complex>(m, n, 3);
            Products.Multiply(alpha, a.To<Complex>(), Op.None, b, Op.None, beta, expected);
            Products.MultiplyMixed(alpha, Apply(op, a), op, b, beta, actual);
            Close(expected, actual, 100 * U);
        }
    }

    [Fact]
    public void Shapes_that_do_not_fit_never_reach_the_kernels()
    {
        var a = new Dense<double>(3, 2);
        Assert.Throws<ArgumentException>(() => Products.Times(a, a));
        Assert.Throws<InvalidOperationException>(() => Products.Times(a, a.Block(2, 1, 2, 2)));
    }

    private static void CheckAgainst<T>(int rows, int columns, double outside)
        where T : unmanaged, INumberBase<T>
    {
        Dense<T> basis = new Qr<T>(Random<T>(rows, columns, 1)).Q(columns), w = Random<T>(rows, 1, 2), h = Random<T>(columns, 1, 3);
        Products.Multiply(T.One, basis, Op.None, Random<T>(columns, 1, 4), Op.None, Scalar.From<T>(outside), w);
        var before = w.Copy();
        var norm = Orthogonalization.Against(basis, w.Column(0), h.Column(0));
        AtMost(50 * U * norm, Math.Abs(norm - Norm(w)));
        AtMost(100 * U * norm, Norm(Products.Times(basis, w, Op.Adjoint)), "overlap");
        Products.Multiply(T.One, basis, Op.None, h, Op.None, T.One, w);
        Close(before, w, 10 * U * Norm(before));
    }
}

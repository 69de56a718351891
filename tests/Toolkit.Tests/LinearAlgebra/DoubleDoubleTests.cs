using MathNet.Numerics.LinearAlgebra;
using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Tests.LinearAlgebra;

/// <summary>Double-double arithmetic and compensated products, against whole numbers of any length.</summary>
public class DoubleDoubleTests
{
    /// <summary>The binary places of the exact numbers. No sample has a bit below them.</summary>
    private const int Places = 400;

    private readonly Random random = new(1);

    [Fact]
    public void Sums_and_products_of_doubles_are_exact()
    {
        for (var k = 0; k < 1000; k++)
        {
            var (a, b) = (Sample(), Sample());
            Assert.Equal(Exact(a) + Exact(b), Exact(DoubleDouble.Sum(a, b)));
            Assert.Equal((Exact(a) * Exact(b)) >> Places, Exact(DoubleDouble.Product(a, b)));
        }
    }

    [Fact]
    public void Each_operation_is_within_the_stated_rounding_also_where_the_high_parts_cancel()
    {
        for (var k = 0; k < 1000; k++)
        {
            var (x, y) = (Long(Sample()), Long(Sample()));
            var opposite = Long(-x.High);
            Near(Exact(x) + Exact(y), x + y);
            Near(Exact(x) + Exact(opposite), x + opposite);
            Near((Exact(x) * Exact(y)) >> Places, x * y);
            Near((Exact(x) << Places) / Exact(y), x / y);
        }

        DoubleDouble Long(double high) => DoubleDouble.Sum(high, high * random.NextDouble() * Scalar.Roundoff);

        static void Near(BigInteger exact, DoubleDouble computed) =>
            Assert.InRange(Math.Abs((double)(Exact(computed) - exact) / (double)exact), 0, DoubleDouble.Rounding);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(700)]
    [InlineData(-700)]
    public void A_complex_quotient_is_accurate_where_the_square_of_the_divisor_is_out_of_range(int exponent)
    {
        // (1 + 2i) / (3 + 4i) = (11 + 2i) / 25.
        var quotient = new ComplexDoubleDouble(1, 2).ScaleB(exponent) / new ComplexDoubleDouble(3, 4).ScaleB(exponent);
        Assert.InRange(Math.Abs((double)((25 * Exact(quotient.Real)) - Exact(11))) / (double)Exact(11), 0, DoubleDouble.Rounding);
        Assert.InRange(Math.Abs((double)((25 * Exact(quotient.Imaginary)) - Exact(2))) / (double)Exact(11), 0, DoubleDouble.Rounding);
    }

    [Fact]
    public void Functions_give_the_known_constants_to_thirty_digits()
    {
        Is("2.718281828459045235360287471352662", PreciseFunctions.Apply(Elementary.Exp, new(1, 0)).Real);
        Is("0.693147180559945309417232121458177", PreciseFunctions.Apply(Elementary.Log, new(2, 0)).Real);
        Is("3.141592653589793238462643383279503", PreciseFunctions.Apply(Elementary.Log, new(-1, 0)).Imaginary);
        Is("0.841470984807896506652502321630299", PreciseFunctions.Apply(Elementary.Sin, new(1, 0)).Real);
        Is("1.414213562373095048801688724209698", PreciseFunctions.Root(new(-2, 0), 2).Imaginary);

        static void Is(string digits, DoubleDouble computed)
        {
            var whole = BigInteger.Parse(digits.Remove(1, 1), provider: null);
            var exact = (whole << Places) / BigInteger.Pow(10, digits.Length - 2);
            Assert.InRange(Math.Abs((double)(Exact(computed) - exact) / (double)exact), 0, 1e-30);
        }
    }

    [Theory]
    [InlineData(37, false, false, false)]
    [InlineData(37, false, true, false)]
    [InlineData(37, false, false, true)]
    [InlineData(530, false, true, true)]
    [InlineData(37, true, false, false)]
    [InlineData(37, true, true, false)]
    [InlineData(37, true, false, true)]
    [InlineData(4200, true, true, true)]
    public void A_compensated_product_keeps_what_cancels_in_double_precision(int rows, bool sparse, bool complexMatrix, bool complexVectors)
    {
        const int Columns = 9;
        var (x, v) = (Entries(Columns, complexVectors), Entries(rows, complexVectors));
        x[^1] = 1;

        // The last column takes away the rounded sum of the others, and leaves its rounding error.
        var a = Array.ConvertAll(v, _ => Entries(Columns, complexMatrix));
        foreach (var row in a)
        {
            var sum = row.SkipLast(1).Zip(x, Complex.Multiply).Aggregate(Complex.Add);
            row[^1] = complexMatrix ? -sum : -sum.Real;
        }

        Coefficient matrix = sparse ? Matrix<Complex>.Build.SparseOfRowArrays(a) : Matrix<Complex>.Build.DenseOfRowArrays(a);
        var product = CompensatedProduct.Of(matrix, Vec.CopyOf<Complex>(x), Vec.CopyOf<Complex>(v));
        BigInteger real = 0, imaginary = 0;
        foreach (var (i, row) in a.Index())
        {
            var re = Sum(row.Zip(x, (p, q) => (Exact(p.Real) * Exact(q.Real)) - (Exact(p.Imaginary) * Exact(q.Imaginary))));
            var im = Sum(row.Zip(x, (p, q) => (Exact(p.Real) * Exact(q.Imaginary)) + (Exact(p.Imaginary) * Exact(q.Real))));
            var size = row.Zip(x, (p, q) => (p * q).Magnitude).Sum();
            Assert.InRange(Off(re, product.Image[i].Real), 0, (Scalar.Roundoff * Off(re, 0)) + (DoubleDouble.Rounding * size));
            Assert.InRange(Off(im, product.Image[i].Imaginary), 0, (Scalar.Roundoff * Off(im, 0)) + (DoubleDouble.Rounding * size));
            real += ((Exact(v[i].Real) * re) + (Exact(v[i].Imaginary) * im)) >> Places;
            imaginary += ((Exact(v[i].Real) * im) - (Exact(v[i].Imaginary) * re)) >> Places;
        }

        Assert.InRange(Off(real, product.Projection.Real), 0, DoubleDouble.Rounding * product.Moduli);
        Assert.InRange(Off(imaginary, product.Projection.Imaginary), 0, DoubleDouble.Rounding * product.Moduli);

        // The moduli of complex numbers are taken as |re| + |im|, which is up to √2 too large for each of the three factors.
        var moduli = a.Zip(v, (row, left) => left.Magnitude * row.Zip(x, (p, q) => (p * q).Magnitude).Sum()).Sum();
        Assert.InRange(product.Moduli / moduli, 1 - 1e-12, Math.Sqrt(8));

        static BigInteger Sum(IEnumerable<BigInteger> products) => products.Aggregate(BigInteger.Add) >> Places;

        static double Off(BigInteger exact, DoubleDouble computed) => Math.ScaleB(Math.Abs((double)(Exact(computed) - exact)), -Places);
    }

    private static BigInteger Exact(DoubleDouble x) =>
        new BigInteger(Math.ScaleB(x.High, Places)) + new BigInteger(Math.ScaleB(x.Low, Places));

    private double Sample() => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-30, 30));

    private Complex[] Entries(int count, bool isComplex) =>
        [.. Enumerable.Range(0, count).Select(_ => new Complex(random.NextDouble() - 0.5, isComplex ? random.NextDouble() - 0.5 : 0))];
}

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A determinant, built up from its pivots' reciprocals as a mantissa and a power of two, so that it needs one logarithm.
/// </summary>
internal sealed class PivotProduct
{
    private Complex mantissa = Complex.One;
    private long exponent;

    public Complex Logarithm => -(Complex.Log(mantissa) + (exponent * Math.Log(2)));

    public void Negate() => mantissa = -mantissa;

    [MethodImpl(Simd.Hot)]
    public void Include<T>(ReadOnlySpan<T> reciprocals)
        where T : unmanaged
    {
        var product = mantissa;
        foreach (var reciprocal in reciprocals)
        {
            product = Mixed.Times(reciprocal, product);
            if (Scalar.Abs1(product) is (> 0 and < 1e-8) or (> 1e8 and < double.PositiveInfinity))
            {
                var shift = Math.ILogB(Scalar.Abs1(product));
                product = new(Math.ScaleB(product.Real, -shift), Math.ScaleB(product.Imaginary, -shift));
                exponent += shift;
            }
        }

        mantissa = product;
    }
}

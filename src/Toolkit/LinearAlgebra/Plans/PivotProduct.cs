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

    /// <summary>Includes the pivots and row exchanges that <see cref="Lu.Factor"/> left. The pivots may have any size.</summary>
    [MethodImpl(Simd.Hot)]
    public void IncludeLu<T>(Dense<T> factors, ReadOnlySpan<int> exchanges)
        where T : unmanaged, INumberBase<T>
    {
        for (var i = 0; i < exchanges.Length; i++)
        {
            var size = Scalar.Abs1(factors[i, i]);
            var scale = size is > 1e-100 and < 1e100 ? 1 : PowerOfTwo.Normalizing(size);
            exponent += scale == 1 ? 0 : Math.ILogB(scale);
            Include([Mixed.Reciprocal(Scalar.Times(factors[i, i], exchanges[i] == i ? scale : -scale))]);
        }
    }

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

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A real number with about 32 digits: the unevaluated sum of two doubles, of which <paramref name="High"/> is the nearest to it.
/// </summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    /// <summary>The relative error of a few operations.</summary>
    public const double Rounding = 64 * Scalar.Roundoff * Scalar.Roundoff;

    public static implicit operator DoubleDouble(double x) => new(x, 0);

    public static DoubleDouble operator -(DoubleDouble x) => new(-x.High, -x.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble x, DoubleDouble y)
    {
        var (high, low) = (Sum(x.High, y.High), Sum(x.Low, y.Low));
        var partial = Renormalized(high.High, high.Low + low.High);
        return Renormalized(partial.High, partial.Low + low.Low);
    }

    public static DoubleDouble operator -(DoubleDouble x, DoubleDouble y) => x + -y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble x, DoubleDouble y)
    {
        var product = Product(x.High, y.High);
        return Renormalized(product.High, product.Low + Math.FusedMultiplyAdd(x.Low, y.High, x.High * y.Low));
    }

    public static DoubleDouble operator /(DoubleDouble x, DoubleDouble y)
    {
        var first = x.High / y.High;
        var rest = x - (y * first);
        var second = rest.High / y.High;
        return Renormalized(first, second) + ((rest - (y * second)).High / y.High);
    }

    /// <summary>The exact sum of two doubles, by Knuth's TwoSum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Sum(double a, double b)
    {
        var sum = a + b;
        var part = sum - a;
        return new(sum, a - (sum - part) + (b - part));
    }

    /// <summary>The exact product of two doubles, unless it underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Product(double a, double b) => new(a * b, Math.FusedMultiplyAdd(a, b, -(a * b)));

    /// <summary>This number times 2ⁿ.</summary>
    public DoubleDouble ScaleB(int n) => new(Math.ScaleB(High, n), Math.ScaleB(Low, n));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Renormalized(double large, double small)
    {
        var sum = large + small;
        return new(sum, small - (sum - large));
    }
}

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>A complex number with about 32 digits.</summary>
internal readonly record struct ComplexDoubleDouble(DoubleDouble Real, DoubleDouble Imaginary)
{
    public static ComplexDoubleDouble One => new(1, 0);

    /// <summary>The nearest complex number in double precision.</summary>
    public Complex Rounded => new(Real.High, Imaginary.High);

    public static implicit operator ComplexDoubleDouble(Complex z) => new(z.Real, z.Imaginary);

    public static ComplexDoubleDouble operator -(ComplexDoubleDouble z) => new(-z.Real, -z.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexDoubleDouble operator +(ComplexDoubleDouble a, ComplexDoubleDouble b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    public static ComplexDoubleDouble operator -(ComplexDoubleDouble a, ComplexDoubleDouble b) => a + -b;

    public static ComplexDoubleDouble operator *(ComplexDoubleDouble a, ComplexDoubleDouble b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    /// <summary>The divisor is scaled to about one first, so that its square stays in range.</summary>
    public static ComplexDoubleDouble operator /(ComplexDoubleDouble a, ComplexDoubleDouble b)
    {
        var exponent = Math.ILogB(PowerOfTwo.Normalizing(Scalar.Abs1(b.Rounded)));
        b = b.ScaleB(exponent);
        var (top, square) = (a * new ComplexDoubleDouble(b.Real, -b.Imaginary), (b.Real * b.Real) + (b.Imaginary * b.Imaginary));
        return new ComplexDoubleDouble(top.Real / square, top.Imaginary / square).ScaleB(exponent);
    }

    /// <summary>This number times 2ⁿ.</summary>
    public ComplexDoubleDouble ScaleB(int n) => new(Real.ScaleB(n), Imaginary.ScaleB(n));

    /// <summary>This number to a power of at least one.</summary>
    public ComplexDoubleDouble Power(int n) => n == 1 ? this : n % 2 == 0 ? (this * this).Power(n / 2) : this * Power(n - 1);
}

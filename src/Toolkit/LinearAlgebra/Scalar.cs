using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// What generic arithmetic lacks, for <see cref="double"/> and <see cref="Complex"/>.
/// The JIT compiles each type on its own and drops the other's branch.
/// </summary>
internal static class Scalar
{
    /// <summary>The unit roundoff u = 2⁻⁵³.</summary>
    public const double Roundoff = 1.1102230246251565e-16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsComplex<T>() => typeof(T) == typeof(Complex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Real<T>(T value)
        where T : unmanaged => typeof(T) == typeof(Complex) ? Unsafe.BitCast<T, Complex>(value).Real : Unsafe.BitCast<T, double>(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Imaginary<T>(T value)
        where T : unmanaged => typeof(T) == typeof(Complex) ? Unsafe.BitCast<T, Complex>(value).Imaginary : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex ToComplex<T>(T value)
        where T : unmanaged => new(Real(value), Imaginary(value));

    /// <summary>The value as a <typeparamref name="T"/>; a real type takes the real part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T From<T>(Complex value)
        where T : unmanaged => typeof(T) == typeof(Complex) ? Unsafe.BitCast<Complex, T>(value) : Unsafe.BitCast<double, T>(value.Real);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Conj<T>(T value)
        where T : unmanaged => typeof(T) == typeof(Complex) ? From<T>(new Complex(Real(value), -Imaginary(value))) : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Abs<T>(T value)
        where T : unmanaged => typeof(T) == typeof(Complex) ? Unsafe.BitCast<T, Complex>(value).Magnitude : Math.Abs(Real(value));

    /// <summary>|re| + |im|: a cheap modulus for pivoting and scaling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Abs1<T>(T value)
        where T : unmanaged => typeof(T) == typeof(Complex) ? Math.Abs(Real(value)) + Math.Abs(Imaginary(value)) : Math.Abs(Real(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AbsSquared<T>(T value)
        where T : unmanaged => typeof(T) == typeof(Complex)
            ? (Real(value) * Real(value)) + (Imaginary(value) * Imaginary(value))
            : Real(value) * Real(value);

    /// <summary>The value times a real factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Times<T>(T value, double factor)
        where T : unmanaged => From<T>(new Complex(Real(value) * factor, Imaginary(value) * factor));

    /// <summary>The value over a real divisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Over<T>(T value, double divisor)
        where T : unmanaged => From<T>(new Complex(Real(value) / divisor, Imaginary(value) / divisor));

    /// <summary>The value over its modulus, and one for zero.</summary>
    public static T Sign<T>(T value)
        where T : unmanaged
    {
        // A subnormal modulus would have too few digits.
        value = Abs1(value) < 1e-290 ? Times(value, 1e290) : value;
        return Abs1(value) == 0 ? From<T>(Complex.One) : Over(value, Abs(value));
    }
}

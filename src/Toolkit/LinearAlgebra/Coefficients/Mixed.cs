using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Arithmetic between a matrix entry and a vector entry, where a real matrix may meet a complex vector.</summary>
internal static class Mixed
{
    /// <summary>a x, in the type of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Times<T, TVector>(T a, TVector x)
        where T : unmanaged
        where TVector : unmanaged => Scalar.IsComplex<T>()
            ? Scalar.From<TVector>(new Complex(
                (Scalar.Real(a) * Scalar.Real(x)) - (Scalar.Imaginary(a) * Scalar.Imaginary(x)),
                (Scalar.Real(a) * Scalar.Imaginary(x)) + (Scalar.Imaginary(a) * Scalar.Real(x))))
            : Scalar.Times(x, Scalar.Real(a));

    /// <summary>The value in another type; a real type takes the real part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TOther Convert<T, TOther>(T value)
        where T : unmanaged
        where TOther : unmanaged => Scalar.From<TOther>(Scalar.ToComplex(value));

    /// <summary>The modulus, by the plain formula wherever that neither overflows nor underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Abs<T>(T value)
        where T : unmanaged =>
        Scalar.IsComplex<T>() && Scalar.AbsSquared(value) is > 1e-290 and < 1e290 and var square ? Math.Sqrt(square) : Scalar.Abs(value);
}

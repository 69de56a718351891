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

    /// <summary>y − a x, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Minus<T, TVector>(TVector y, T a, TVector x)
        where T : unmanaged
        where TVector : unmanaged
    {
        var real = double.MultiplyAddEstimate(-Scalar.Real(a), Scalar.Real(x), Scalar.Real(y));
        var imaginary = double.MultiplyAddEstimate(-Scalar.Real(a), Scalar.Imaginary(x), Scalar.Imaginary(y));
        if (Scalar.IsComplex<T>())
        {
            real = double.MultiplyAddEstimate(Scalar.Imaginary(a), Scalar.Imaginary(x), real);
            imaginary = double.MultiplyAddEstimate(-Scalar.Imaginary(a), Scalar.Real(x), imaginary);
        }

        return Scalar.From<TVector>(new Complex(real, imaginary));
    }

    /// <summary>1 / value, by the plain formula wherever that neither overflows nor underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Reciprocal<T>(T value)
        where T : unmanaged, INumberBase<T> =>
        Scalar.IsComplex<T>() && Scalar.AbsSquared(value) is > 1e-290 and < 1e290 and var square
            ? Scalar.Times(Scalar.Conj(value), 1 / square)
            : T.One / value;

    /// <summary>The modulus, by the plain formula wherever that neither overflows nor underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Abs<T>(T value)
        where T : unmanaged =>
        Scalar.IsComplex<T>() && Scalar.AbsSquared(value) is > 1e-290 and < 1e290 and var square ? Math.Sqrt(square) : Scalar.Abs(value);
}

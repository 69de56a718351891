using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>A real or complex number, spread over registers so that it multiplies a register of such numbers.</summary>
internal readonly struct Multiplier<T, TSimd>
    where T : unmanaged
    where TSimd : unmanaged, ISimd<TSimd>
{
    private readonly TSimd real;
    private readonly TSimd imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Multiplier(T value)
    {
        real = TSimd.All(Scalar.Real(value));
        if (typeof(T) == typeof(Complex))
            imaginary = TSimd.Alternating(Scalar.Imaginary(value));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TSimd Times(TSimd x) => typeof(T) == typeof(Complex) ? TSimd.MultiplyAdd(imaginary, TSimd.SwapPairs(x), real * x) : real * x;

    /// <summary>this · x + y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TSimd MultiplyAdd(TSimd x, TSimd y) => typeof(T) == typeof(Complex)
        ? TSimd.MultiplyAdd(imaginary, TSimd.SwapPairs(x), TSimd.MultiplyAdd(real, x, y))
        : TSimd.MultiplyAdd(real, x, y);
}

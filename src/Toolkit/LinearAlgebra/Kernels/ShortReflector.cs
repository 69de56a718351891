using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The reflector U = I − τ v vᴴ with v = (1, Second, Third) from row Index on. With a size of two, Third is zero.</summary>
internal readonly unsafe record struct ShortReflector<T>(int Index, int Size, T Tau, T Second, T Third)
    : IPlaneTransform<ShortReflector<T>, T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The reflector whose Uᴴ takes the column x, of two or three entries, to (β, 0, 0). That overwrites x.</summary>
    [MethodImpl(Simd.Hot)]
    public static ShortReflector<T> Annihilating(int index, T* x, int size)
    {
        T head = x[0], second = x[1], third = size == 3 ? x[2] : T.Zero, tau;
        double tail = Scalar.AbsSquared(second) + Scalar.AbsSquared(third), square = tail + Scalar.AbsSquared(head);
        if (tail > 0 && square is > 1e-280 and < 1e280)
        {
            var beta = -Math.CopySign(Math.Sqrt(square), Scalar.Real(head));
            var pivot = head - Scalar.From<T>(beta);
            var inverse = Scalar.IsComplex<T>() ? Scalar.Times(Scalar.Conj(pivot), 1 / Scalar.AbsSquared(pivot)) : T.One / pivot;
            (x[0], tau, second, third) = (Scalar.From<T>(beta), Scalar.Over(pivot, -beta), second * inverse, third * inverse);

            // A τ that fits the rounded v keeps thousands of like reflectors from stretching the vectors all one way.
            if (!Scalar.IsComplex<T>())
                tau = Scalar.From<T>(2 / (1 + (Scalar.AbsSquared(second) + Scalar.AbsSquared(third))));
        }
        else
        {
            tau = Householder.Annihilate(new Span<T>(x, size));
            (second, third) = (x[1], size == 3 ? x[2] : T.Zero);
        }

        x[1] = x[size - 1] = T.Zero;
        return new(index, size, tau, second, third);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Right(ReadOnlySpan<ShortReflector<T>> steps, int first, Panel<T> a) => Kernels<T>.Current.Transform(steps, first, a);

    /// <summary>a ← a U.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Right(Panel<T> a) => Right(new(in this), 0, a);

    [MethodImpl(Simd.Hot)]
    public void Left(Panel<T> a)
    {
        var mix = new Mix<Simd128>(Scalar.Conj(Tau), Scalar.Conj(Second), Scalar.Conj(Third), Size, a.At(Index, 0), 1);
        for (nint i = 0, stride = (nint)a.Stride * (sizeof(T) / 8), end = stride * a.Columns; i < end; i += stride)
            mix.At(i, sizeof(T) / 8);
    }

    /// <summary>
    /// (x, y, z) ← (x, y, z) U, for entries that lie <paramref name="distance"/> apart. With a size of two, z is y again.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal readonly struct Mix<TSimd>(T tau, T v1, T v2, int size, T* start, nint distance) : ILaneOperation
        where TSimd : unmanaged, ISimd<TSimd>
    {
        private readonly Multiplier<T, TSimd> in1 = new(v1), in2 = new(v2);
        private readonly Multiplier<T, TSimd> out0 = new(-tau), out1 = new(-tau * Scalar.Conj(v1)), out2 = new(-tau * Scalar.Conj(v2));
        private readonly double* first = (double*)start, second = (double*)(start + distance);
        private readonly double* third = (double*)(start + ((size - 1) * distance));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At(nint i, nint count)
        {
            TSimd x = TSimd.Load(first + i, count), y = TSimd.Load(second + i, count), z = TSimd.Load(third + i, count);
            var sum = in2.MultiplyAdd(z, in1.MultiplyAdd(y, x));
            TSimd.Store(out2.MultiplyAdd(sum, z), third + i, count);
            TSimd.Store(out1.MultiplyAdd(sum, y), second + i, count);
            TSimd.Store(out0.MultiplyAdd(sum, x), first + i, count);
        }
    }
}

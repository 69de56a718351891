using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The kernels for one register width. They see a complex column as a real one of twice the length.</summary>
internal sealed unsafe class SimdKernels<T, TSimd> : Kernels<T>
    where T : unmanaged, INumberBase<T>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>The doubles in one entry.</summary>
    private static nint Parts
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => sizeof(T) / sizeof(double);
    }

    [MethodImpl(Simd.Hot)]
    public override void Accumulate(T alpha, Panel<T> a, T* x, T* y)
    {
        nint length = a.Rows * Parts, stride = a.Stride * Parts;
        double* column = (double*)a.Origin, target = (double*)y;
        var j = 0;
        for (; j + 4 <= a.Columns; j += 4, column += 4 * stride)
        {
            Multiplier<T, TSimd> x0 = new(alpha * x[j]), x1 = new(alpha * x[j + 1]), x2 = new(alpha * x[j + 2]), x3 = new(alpha * x[j + 3]);
            for (nint i = 0; i < length; i += TSimd.Count)
            {
                var left = length - i;
                var sum = x0.MultiplyAdd(TSimd.Load(column + i, left), TSimd.Load(target + i, left));
                sum = x1.MultiplyAdd(TSimd.Load(column + stride + i, left), sum);
                sum = x2.MultiplyAdd(TSimd.Load(column + (2 * stride) + i, left), sum);
                TSimd.Store(x3.MultiplyAdd(TSimd.Load(column + (3 * stride) + i, left), sum), target + i, left);
            }
        }

        for (; j < a.Columns; j++, column += stride)
        {
            var factor = new Multiplier<T, TSimd>(alpha * x[j]);
            for (nint i = 0; i < length; i += TSimd.Count)
                TSimd.Store(factor.MultiplyAdd(TSimd.Load(column + i, length - i), TSimd.Load(target + i, length - i)), target + i, length - i);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Project(T alpha, Panel<T> a, bool conjugate, T* x, T* y)
    {
        nint length = a.Rows * Parts, stride = a.Stride * Parts;
        double* column = (double*)a.Origin, source = (double*)x;
        var j = 0;
        for (; j + 4 <= a.Columns; j += 4, column += 4 * stride)
        {
            DotSum s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint i = 0; i < length; i += TSimd.Count)
            {
                var left = length - i;
                var value = TSimd.Load(source + i, left);
                s0.Add(TSimd.Load(column + i, left), value);
                s1.Add(TSimd.Load(column + stride + i, left), value);
                s2.Add(TSimd.Load(column + (2 * stride) + i, left), value);
                s3.Add(TSimd.Load(column + (3 * stride) + i, left), value);
            }

            y[j] += alpha * s0.Total(conjugate);
            y[j + 1] += alpha * s1.Total(conjugate);
            y[j + 2] += alpha * s2.Total(conjugate);
            y[j + 3] += alpha * s3.Total(conjugate);
        }

        for (; j < a.Columns; j++, column += stride)
        {
            DotSum sum = default;
            for (nint i = 0; i < length; i += TSimd.Count)
                sum.Add(TSimd.Load(column + i, length - i), TSimd.Load(source + i, length - i));
            y[j] += alpha * sum.Total(conjugate);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Scale(T alpha, T* x, int length)
    {
        var factor = new Multiplier<T, TSimd>(alpha);
        var end = (double*)(x + length);
        for (var p = (double*)x; p < end; p += TSimd.Count)
            TSimd.Store(factor.Times(TSimd.Load(p, (nint)(end - p))), p, (nint)(end - p));
    }

    public override void Multiply(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, bool add, Panel<T> c) =>
        PackedProduct<T, TSimd>.Multiply(alpha, a, opA, b, opB, add, c);

    /// <summary>The running sums of an inner product: of like parts and, for complex numbers, of unlike ones.</summary>
    private struct DotSum
    {
        private TSimd like;
        private TSimd unlike;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TSimd a, TSimd x)
        {
            like = TSimd.MultiplyAdd(a, x, like);
            if (typeof(T) == typeof(Complex))
                unlike = TSimd.MultiplyAdd(a, TSimd.SwapPairs(x), unlike);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly T Total(bool conjugate)
        {
            if (typeof(T) != typeof(Complex))
                return Unsafe.BitCast<double, T>(TSimd.Sum(like));
            var signs = TSimd.Alternating(-1);
            return Unsafe.BitCast<Complex, T>(new(TSimd.Sum(conjugate ? like : like * signs), TSimd.Sum(conjugate ? unlike * signs : unlike)));
        }
    }
}

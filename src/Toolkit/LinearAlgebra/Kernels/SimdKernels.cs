using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Twopar.LinearAlgebra;

/// <summary>The kernels for one register width. They see a complex column as a real one of twice the length.</summary>
internal sealed unsafe partial class SimdKernels<T, TSimd> : Kernels<T>
    where T : unmanaged, INumberBase<T>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>The doubles in one entry.</summary>
    private static nint Parts
    {
        [MethodImpl(AggressiveInlining)]
        get => sizeof(T) / sizeof(double);
    }

    [MethodImpl(Simd.Hot)]
    public override void Accumulate(T alpha, Panel<T> a, T* x, T* y)
    {
        var j = 0;
        for (; j + 4 <= a.Columns; j += 4)
        {
            var four = new FourUpdates(alpha * x[j], alpha * x[j + 1], alpha * x[j + 2], alpha * x[j + 3], a.At(0, j), a.Stride, y);
            Lanes<TSimd>.Run(ref four, a.Rows * Parts);
        }

        for (; j < a.Columns; j++)
        {
            var one = new Update(alpha * x[j], a.At(0, j), y);
            Lanes<TSimd>.Run(ref one, a.Rows * Parts);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Project(T alpha, Panel<T> a, bool conjugate, T* x, T* y)
    {
        var j = 0;
        for (; j + 4 <= a.Columns; j += 4)
        {
            var four = new FourDots(a.At(0, j), a.Stride, x);
            Lanes<TSimd>.Run(ref four, a.Rows * Parts);
            four.AddTo(y + j, alpha, conjugate);
        }

        for (; j < a.Columns; j++)
        {
            var one = new Dot(a.At(0, j), x);
            Lanes<TSimd>.Run(ref one, a.Rows * Parts);
            y[j] += alpha * one.Total(conjugate);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Substitute(Panel<T> t, bool upper, bool unitDiagonal, Op op, T* x)
    {
        if (op != Op.None)
            SubstituteByRows(t, upper, unitDiagonal, op == Op.Adjoint, x);
        else if (upper)
            SubstituteUpwards(t, unitDiagonal, x);
        else
            SubstituteDownwards(t, unitDiagonal, x);
    }

    [MethodImpl(Simd.Hot)]
    public override void AddOuter(T alpha, T* x, T* y, Panel<T> a)
    {
        for (var j = 0; j < a.Columns; j++)
        {
            var update = new Update(alpha * Scalar.Conj(y[j]), x, a.At(0, j));
            Lanes<TSimd>.Run(ref update, a.Rows * Parts);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Transform(ReadOnlySpan<Rotation<T>> steps, int first, Panel<T> a)
    {
        foreach (ref readonly var step in steps)
        {
            var mix = new Rotation<T>.Mix<TSimd>(step.Cosine, Scalar.Conj(step.Sine), a.At(0, step.Index - first), a.Stride);
            Lanes<TSimd>.Run(ref mix, a.Rows * Parts);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Transform(ReadOnlySpan<ShortReflector<T>> steps, int first, Panel<T> a)
    {
        foreach (ref readonly var step in steps)
        {
            var mix = new ShortReflector<T>.Mix<TSimd>(step.Tau, step.Second, step.Third, step.Size, a.At(0, step.Index - first), a.Stride);
            Lanes<TSimd>.Run(ref mix, a.Rows * Parts);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Scale(T alpha, T* x, int length)
    {
        var scaling = new Scaling(alpha, x);
        Lanes<TSimd>.Run(ref scaling, length * Parts);
    }

    [MethodImpl(Simd.Hot)]
    public override double Largest(T* x, int length)
    {
        var maximum = new Maximum(x);
        Lanes<TSimd>.Run(ref maximum, length * Parts);
        return TSimd.Max(maximum.Sizes);
    }

    public override void Multiply(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, bool add, Panel<T> c) =>
        PackedProduct<T, TSimd>.Multiply(alpha, a, opA, b, opB, add, c);

    [method: MethodImpl(AggressiveInlining)]
    private struct Maximum(T* x) : ILaneOperation
    {
        public TSimd Sizes;

        [MethodImpl(AggressiveInlining)]
        public void At(nint i, nint count)
        {
            var parts = TSimd.Abs(TSimd.Load((double*)x + i, count));
            Sizes = TSimd.Max(Parts == 2 ? parts + TSimd.SwapPairs(parts) : parts, Sizes);
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Scaling(T alpha, T* x) : ILaneOperation
    {
        private readonly Multiplier<T, TSimd> factor = new(alpha);

        [MethodImpl(AggressiveInlining)]
        public void At(nint i, nint count) => TSimd.Store(factor.Times(TSimd.Load((double*)x + i, count)), (double*)x + i, count);
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Update(T alpha, T* x, T* y) : ILaneOperation
    {
        private readonly Multiplier<T, TSimd> factor = new(alpha);

        [MethodImpl(AggressiveInlining)]
        public void At(nint i, nint count) =>
            TSimd.Store(factor.MultiplyAdd(TSimd.Load((double*)x + i, count), TSimd.Load((double*)y + i, count)), (double*)y + i, count);
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct FourUpdates(T w0, T w1, T w2, T w3, T* a, nint stride, T* y) : ILaneOperation
    {
        private readonly Multiplier<T, TSimd> x0 = new(w0), x1 = new(w1), x2 = new(w2), x3 = new(w3);
        private readonly double* a0 = (double*)a, a1 = (double*)(a + stride);
        private readonly double* a2 = (double*)(a + (2 * stride)), a3 = (double*)(a + (3 * stride));

        [MethodImpl(AggressiveInlining)]
        public void At(nint i, nint count)
        {
            var sum = x0.MultiplyAdd(TSimd.Load(a0 + i, count), TSimd.Load((double*)y + i, count));
            sum = x1.MultiplyAdd(TSimd.Load(a1 + i, count), sum);
            sum = x2.MultiplyAdd(TSimd.Load(a2 + i, count), sum);
            TSimd.Store(x3.MultiplyAdd(TSimd.Load(a3 + i, count), sum), (double*)y + i, count);
        }
    }

    /// <summary>The running sums of an inner product: of like parts and, for complex numbers, of unlike ones.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private struct Dot(T* a, T* x) : ILaneOperation
    {
        private TSimd like;
        private TSimd unlike;

        [MethodImpl(AggressiveInlining)]
        public void At(nint i, nint count) => Add(TSimd.Load((double*)a + i, count), TSimd.Load((double*)x + i, count));

        [MethodImpl(AggressiveInlining)]
        public void At(nint i, nint count, TSimd loaded) => Add(TSimd.Load((double*)a + i, count), loaded);

        [MethodImpl(AggressiveInlining)]
        public readonly T Total(bool conjugate)
        {
            if (typeof(T) != typeof(Complex))
                return Unsafe.BitCast<double, T>(TSimd.Sum(like));
            var signs = TSimd.Alternating(-1);
            var total = new Complex(TSimd.Sum(conjugate ? like : like * signs), TSimd.Sum(conjugate ? unlike * signs : unlike));
            return Unsafe.BitCast<Complex, T>(total);
        }

        [MethodImpl(AggressiveInlining)]
        private void Add(TSimd left, TSimd right)
        {
            like = TSimd.MultiplyAdd(left, right, like);
            if (typeof(T) == typeof(Complex))
                unlike = TSimd.MultiplyAdd(left, TSimd.SwapPairs(right), unlike);
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private struct FourDots(T* a, nint stride, T* x) : ILaneOperation
    {
        private readonly double* shared = (double*)x;
        private Dot d0 = new(a, x), d1 = new(a + stride, x), d2 = new(a + (2 * stride), x), d3 = new(a + (3 * stride), x);

        [MethodImpl(AggressiveInlining)]
        public void At(nint i, nint count)
        {
            var loaded = TSimd.Load(shared + i, count);
            d0.At(i, count, loaded);
            d1.At(i, count, loaded);
            d2.At(i, count, loaded);
            d3.At(i, count, loaded);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void AddTo(T* y, T alpha, bool conjugate)
        {
            y[0] += alpha * d0.Total(conjugate);
            y[1] += alpha * d1.Total(conjugate);
            y[2] += alpha * d2.Total(conjugate);
            y[3] += alpha * d3.Total(conjugate);
        }
    }
}

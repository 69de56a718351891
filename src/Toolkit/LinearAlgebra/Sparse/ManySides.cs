using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A register of right-hand sides, which cost little more than one: each entry of the factors multiplies them all at once.
/// To real factors, a complex side is two lanes like any others. A strip has eight columns at most, each with a register of its own.
/// Where it has fewer, the surplus is computed from its last column, and dropped.
/// </summary>
internal readonly unsafe struct ManySides<T, TSimd>(TSimd lanes) : ISides<ManySides<T, TSimd>, T>
    where T : unmanaged, INumberBase<T>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>The terms that are summed on their own. One running sum down a whole column would round more.</summary>
    private const int Piece = 32;

    private readonly TSimd lanes = lanes;

    [MethodImpl(AggressiveInlining)]
    public static ManySides<T, TSimd> operator +(ManySides<T, TSimd> x, ManySides<T, TSimd> y) => new(x.lanes + y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static ManySides<T, TSimd> operator *(T a, ManySides<T, TSimd> x) => new(new Multiplier<T, TSimd>(a).Times(x.lanes));

    [MethodImpl(Simd.Hot)]
    public static void Forward(Panel<T> strip, ManySides<T, TSimd>* x)
    {
        var t = (TSimd*)x;
        int width = strip.Columns, last = width - 1;
        for (var i = 1; i < width; i++)
        {
            Sum sum = default;
            for (var k = 0; k < i; k++)
                sum.Add(strip.At(i, k), t[k]);
            t[i] -= sum.Total;
        }

        T* a0 = strip.Origin, a1 = Column(strip, 1), a2 = Column(strip, 2), a3 = Column(strip, 3);
        T* a4 = Column(strip, 4), a5 = Column(strip, 5), a6 = Column(strip, 6), a7 = Column(strip, 7);
        TSimd t0 = t[0], t1 = last >= 1 ? t[1] : default, t2 = last >= 2 ? t[2] : default, t3 = last >= 3 ? t[3] : default;
        TSimd t4 = last >= 4 ? t[4] : default, t5 = last >= 5 ? t[5] : default, t6 = last >= 6 ? t[6] : default;
        var t7 = last >= 7 ? t[7] : default;
        t += width;
        for (nint i = width, height = strip.Rows; i < height; i++, t++)
        {
            Sum sum = default;
            sum.Add(a0 + i, t0);
            sum.Add(a1 + i, t1);
            sum.Add(a2 + i, t2);
            sum.Add(a3 + i, t3);
            if (last >= 4)
            {
                sum.Add(a4 + i, t4);
                sum.Add(a5 + i, t5);
                sum.Add(a6 + i, t6);
                sum.Add(a7 + i, t7);
            }

            *t -= sum.Total;
        }
    }

    [MethodImpl(Simd.Hot)]
    [SkipLocalsInit]
    public static void Backward(Panel<T> strip, ManySides<T, TSimd>* x)
    {
        var width = strip.Columns;
        TSimd* t = (TSimd*)x, row = t + width;
        T* a0 = strip.Origin, a1 = Column(strip, 1), a2 = Column(strip, 2), a3 = Column(strip, 3);
        T* a4 = Column(strip, 4), a5 = Column(strip, 5), a6 = Column(strip, 6), a7 = Column(strip, 7);
        var sums = stackalloc TSimd[8];
        sums[0] = sums[1] = sums[2] = sums[3] = sums[4] = sums[5] = sums[6] = sums[7] = default;
        for (nint i = width; i < strip.Rows;)
        {
            TSimd s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            for (var end = Math.Min(i + Piece, strip.Rows); i < end; i++, row++)
            {
                TSimd known = *row, turned = TimesI(known);
                s0 = MultiplyAdd(a0 + i, known, turned, s0);
                s1 = MultiplyAdd(a1 + i, known, turned, s1);
                s2 = MultiplyAdd(a2 + i, known, turned, s2);
                s3 = MultiplyAdd(a3 + i, known, turned, s3);
                if (width <= 4)
                    continue;
                s4 = MultiplyAdd(a4 + i, known, turned, s4);
                s5 = MultiplyAdd(a5 + i, known, turned, s5);
                s6 = MultiplyAdd(a6 + i, known, turned, s6);
                s7 = MultiplyAdd(a7 + i, known, turned, s7);
            }

            (sums[0], sums[1], sums[2], sums[3]) = (sums[0] + s0, sums[1] + s1, sums[2] + s2, sums[3] + s3);
            (sums[4], sums[5], sums[6], sums[7]) = (sums[4] + s4, sums[5] + s5, sums[6] + s6, sums[7] + s7);
        }

        for (var k = width - 1; k >= 0; k--)
        {
            var sum = sums[k];
            for (var i = width - 1; i > k; i--)
                sum = MultiplyAdd(strip.At(i, k), t[i], TimesI(t[i]), sum);
            t[k] -= sum;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T* Column(in Panel<T> strip, int k) => strip.At(0, Math.Min(k, strip.Columns - 1));

    [MethodImpl(AggressiveInlining)]
    private static TSimd TimesI(TSimd x) => TSimd.SwapPairs(x) * TSimd.Alternating(1);

    /// <summary>a x + y, given also i x.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TSimd MultiplyAdd(T* a, TSimd x, TSimd turned, TSimd y) => typeof(T) == typeof(Complex)
        ? TSimd.MultiplyAdd(TSimd.All(((double*)a)[1]), turned, TSimd.MultiplyAdd(TSimd.All(*(double*)a), x, y))
        : TSimd.MultiplyAdd(TSimd.All(*(double*)a), x, y);

    /// <summary>Σ a x, with the imaginary parts of a summed apart, so that only their total is multiplied by i.</summary>
    private struct Sum
    {
        private TSimd real;
        private TSimd imaginary;

        public readonly TSimd Total
        {
            [MethodImpl(AggressiveInlining)]
            get => typeof(T) == typeof(Complex) ? real + TimesI(imaginary) : real;
        }

        [MethodImpl(AggressiveInlining)]
        public void Add(T* a, TSimd x)
        {
            real = TSimd.MultiplyAdd(TSimd.All(*(double*)a), x, real);
            if (typeof(T) == typeof(Complex))
                imaginary = TSimd.MultiplyAdd(TSimd.All(((double*)a)[1]), x, imaginary);
        }
    }
}

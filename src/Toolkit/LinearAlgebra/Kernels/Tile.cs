using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The micro-kernel of the packed product: a real tile of the result, three registers high, is summed in registers.</summary>
internal static unsafe class Tile<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    public static int Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 3 * TSimd.Count;
    }

    /// <summary>As many as the registers hold: AVX-512 has 32 of them, the other paths may have 16.</summary>
    public static int Columns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TSimd.Count == 8 ? 8 : 4;
    }

    /// <summary>
    /// c ← a · b, plus c if <paramref name="add"/>, where a is a packed sliver of <see cref="Rows"/> rows.
    /// Where c is less than a whole tile, the surplus is computed from a's padding and b's last column, and dropped.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    [SkipLocalsInit]
    public static void Multiply(double* a, in Panel<double> b, bool add, in Panel<double> c)
    {
        var last = c.Columns - 1;
        for (var j = 0; j <= last; j++)
        {
            var column = c.At(0, j);
            Simd.Prefetch(column);
            Simd.Prefetch(column + TSimd.Count);
            Simd.Prefetch(column + (2 * TSimd.Count));
            Simd.Prefetch(column + Rows - 1);
        }

        double* b0 = b.Origin, b1 = b.At(0, Math.Min(1, last)), b2 = b.At(0, Math.Min(2, last)), b3 = b.At(0, Math.Min(3, last));
        double* b4 = b.At(0, Math.Min(4, last)), b5 = b.At(0, Math.Min(5, last)), b6 = b.At(0, Math.Min(6, last)), b7 = b.At(0, last);
        Strip c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default, c6 = default, c7 = default;
        for (nint k = 0, depth = b.Rows; k < depth; k++, a += Rows)
        {
            TSimd top = TSimd.Load(a), middle = TSimd.Load(a + TSimd.Count), bottom = TSimd.Load(a + (2 * TSimd.Count));
            c0.Add(top, middle, bottom, TSimd.All(b0[k]));
            c1.Add(top, middle, bottom, TSimd.All(b1[k]));
            c2.Add(top, middle, bottom, TSimd.All(b2[k]));
            c3.Add(top, middle, bottom, TSimd.All(b3[k]));
            if (Columns == 4 || last < 4)
                continue;
            c4.Add(top, middle, bottom, TSimd.All(b4[k]));
            c5.Add(top, middle, bottom, TSimd.All(b5[k]));
            c6.Add(top, middle, bottom, TSimd.All(b6[k]));
            c7.Add(top, middle, bottom, TSimd.All(b7[k]));
        }

        Unsafe.SkipInit(out Sums buffer);
        var sums = (double*)&buffer;
        c0.Store(sums);
        c1.Store(sums + Rows);
        c2.Store(sums + (2 * Rows));
        c3.Store(sums + (3 * Rows));
        if (Columns == 8)
        {
            c4.Store(sums + (4 * Rows));
            c5.Store(sums + (5 * Rows));
            c6.Store(sums + (6 * Rows));
            c7.Store(sums + (7 * Rows));
        }

        nint rows = c.Rows, stride = c.Stride;
        var target = c.Origin;
        for (var j = c.Columns; j > 0; j--, sums += Rows, target += stride)
        {
            for (nint i = 0; i < rows; i += TSimd.Count)
                TSimd.Store(add ? TSimd.Load(sums + i) + TSimd.Load(target + i, rows - i) : TSimd.Load(sums + i), target + i, rows - i);
        }
    }

    /// <summary>One column of the tile.</summary>
    private struct Strip
    {
        private TSimd first;
        private TSimd second;
        private TSimd third;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TSimd top, TSimd middle, TSimd bottom, TSimd factor)
        {
            first = TSimd.MultiplyAdd(top, factor, first);
            second = TSimd.MultiplyAdd(middle, factor, second);
            third = TSimd.MultiplyAdd(bottom, factor, third);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* target)
        {
            TSimd.Store(first, target);
            TSimd.Store(second, target + TSimd.Count);
            TSimd.Store(third, target + (2 * TSimd.Count));
        }
    }

    [InlineArray(24)]
    private struct Sums
    {
        private TSimd element;
    }
}

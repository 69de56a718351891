using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Aggressive early deflation. The Schur form of a trailing window turns the one entry on its left into a spike,
/// and eigenvalues whose part of the spike is negligible have converged, long before any subdiagonal entry shows it.
/// </summary>
internal static unsafe class EarlyDeflation
{
    /// <summary>The rows or columns that one core transforms at a time.</summary>
    private const int Strip = 120;

    /// <summary>Deflates what it can of the last rows of a block, and returns the window's other eigenvalues, to serve as shifts.</summary>
    public static Complex[] Run<T>(SchurForm<T> form, int first, int last, int size)
        where T : unmanaged, INumberBase<T>
    {
        // The window has a border, for the spike.
        var (h, start) = (form.H, last + 1 - size);
        using var scratch = new Scratch<T>(size + 1, 2 * (size + 1));
        var bordered = scratch.Matrix;
        bordered.Clear();
        fixed (T* entries = bordered)
        {
            Panel<T> w = new(entries, bordered.ColumnRange(0, size + 1)), v = w.ColumnRange(size + 1, size + 1);
            for (var i = 1; i <= size; i++)
                v[i, i] = T.One;
            var window = new SchurForm<T>(w.Block(1, 1, size, size), v.Block(1, 1, size, size));
            h.Block(start, start, size, size).CopyTo(window.H);
            QrIteration<T>.Run(window);
            var kept = GatherUnconverged(window, Scalar.Abs1(h[start, start - 1]));
            var shifts = window.Eigenvalues(kept);
            if (kept == size)
                return shifts;

            for (var i = 0; i < kept; i++)
                w[i + 1, 0] = h[start, start - 1] * Scalar.Conj(window.Z[0, i]);
            for (var k = 0; k < kept - 1; k++)
            {
                Hessenberg.ReduceColumn(w.RowRange(0, kept + 1), k, v.RowRange(1, size));
                bordered.Column(k)[(k + 2)..].Clear();
            }

            w.RowRange(1, size).CopyTo(h.Block(start, start - 1, size, size + 1));
            var (lowest, highest) = form.Z.Rows > 0 ? (0, h.Rows - 1) : (first, last);
            Panel<T> beside = h.Block(start, last + 1, size, highest - last), above = h.Block(lowest, start, start - lowest, size);
            Transform(window.Z, beside, above, form.Z.ColumnRange(start, size));
            return shifts;
        }
    }

    /// <summary>After a seventh of the window has deflated, another look costs less than a sweep.</summary>
    public static bool IsWorthRepeating(int deflated, int window) => 7 * deflated > window;

    /// <summary>At most so many pairs of the leading shifts. For a real matrix, each pair is conjugate or real.</summary>
    public static (Complex, Complex)[] Pairs(Complex[] shifts, bool real, int most)
    {
        var pairs = new (Complex, Complex)[most];
        int count = 0, waiting = -1;
        for (var i = 0; i < shifts.Length && count < most; i++)
        {
            if (real && shifts[i].Imaginary != 0)
                pairs[count++] = (shifts[i], shifts[++i]);
            else if (waiting < 0)
                waiting = i;
            else
                (pairs[count++], waiting) = ((shifts[waiting], shifts[i]), -1);
        }

        return pairs[..count];
    }

    /// <summary>Tests the blocks from the bottom and moves the unconverged ones to the top. Returns how many rows they fill.</summary>
    [MethodImpl(Simd.Hot)]
    private static int GatherUnconverged<T>(SchurForm<T> window, double coupling)
        where T : unmanaged, INumberBase<T>
    {
        var end = window.H.Rows;
        for (var tested = 0; tested < end;)
        {
            int size = window.SizeOfBlockEnding(end - 1), k = end - size;
            var spike = coupling * Math.Max(Scalar.Abs1(window.Z[0, k]), Scalar.Abs1(window.Z[0, end - 1]));
            var modulus = Scalar.Abs1(window.Eigenvalue(k));
            if (spike <= 2 * Scalar.Roundoff * (modulus > 0 ? modulus : coupling))
            {
                end = k;
                continue;
            }

            tested = window.MoveUp(k, size, tested) + size;
        }

        return end;
    }

    /// <summary>Applies the window's qᴴ to the rows beside it, and q to two blocks of columns, such as those above it.</summary>
    public static void Transform<T>(Panel<T> q, Panel<T> beside, Panel<T> above, Panel<T> vectors)
        where T : unmanaged, INumberBase<T>
    {
        int across = Chunks.Count(beside.Columns, Strip), up = across + Chunks.Count(above.Rows, Strip);
        Compute.For(up + Chunks.Count(vectors.Rows, Strip), task =>
        {
            if (task < across)
                TransformStrip(q, left: true, beside, task * Strip);
            else if (task < up)
                TransformStrip(q, left: false, above, (task - across) * Strip);
            else
                TransformStrip(q, left: false, vectors, (task - up) * Strip);
        });
    }

    private static void TransformStrip<T>(Panel<T> q, bool left, Panel<T> a, int first)
        where T : unmanaged, INumberBase<T>
    {
        var strip = left ? a.ColumnRange(first, Math.Min(Strip, a.Columns - first)) : a.RowRange(first, Math.Min(Strip, a.Rows - first));
        using var scratch = new Scratch<T>(strip.Rows, strip.Columns);
        fixed (T* entries = scratch.Matrix)
        {
            var copy = new Panel<T>(entries, scratch.Matrix);
            strip.CopyTo(copy);
            if (left)
                Products.Multiply(T.One, q, Op.Adjoint, copy, Op.None, T.Zero, strip);
            else
                Products.Multiply(T.One, copy, Op.None, q, Op.None, T.Zero, strip);
        }
    }
}

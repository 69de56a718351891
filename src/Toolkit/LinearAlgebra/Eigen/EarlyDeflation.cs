using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Aggressive early deflation. The Schur form of a trailing window turns the one entry on its left into a spike,
/// and eigenvalues whose part of the spike is negligible have converged, long before any subdiagonal entry shows it.
/// </summary>
internal static unsafe class EarlyDeflation
{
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
            Transform(window.Z, h.Block(start, last + 1, size, highest - last), h.Block(lowest, start, start - lowest, size), form.Z.ColumnRange(start, size));
            return shifts;
        }
    }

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
        var (t, end) = (window.H, window.H.Rows);
        for (var tested = 0; tested < end;)
        {
            int size = window.SizeOfBlockEnding(end - 1), k = end - size;
            var spike = coupling * Math.Max(Scalar.Abs1(window.Z[0, k]), Scalar.Abs1(window.Z[0, end - 1]));
            var modulus = Scalar.Abs1(t[k, k]) + (size == 1 ? 0 : Math.Sqrt(Scalar.Abs1(t[k, k + 1])) * Math.Sqrt(Scalar.Abs1(t[k + 1, k])));
            if (spike <= 2 * Scalar.Roundoff * (modulus > 0 ? modulus : coupling))
            {
                end = k;
                continue;
            }

            while (k > tested && window.SizeOfBlockEnding(k - 1) is var above && window.TryMoveUp(k, size))
                k -= above;
            tested = k + size;
        }

        return end;
    }

    /// <summary>Applies the window's similarity to the rows beside it, and to the columns above it and of the Schur vectors.</summary>
    private static void Transform<T>(Panel<T> q, Panel<T> beside, Panel<T> above, Panel<T> vectors)
        where T : unmanaged, INumberBase<T>
    {
        const int Step = 120;
        int across = Chunks.Count(beside.Columns, Step), up = across + Chunks.Count(above.Rows, Step);
        Compute.For(up + Chunks.Count(vectors.Rows, Step), task =>
        {
            var (whole, i) = task < across ? (beside, task * Step) : task < up ? (above, (task - across) * Step) : (vectors, (task - up) * Step);
            var part = task < across ? whole.ColumnRange(i, Math.Min(Step, whole.Columns - i)) : whole.RowRange(i, Math.Min(Step, whole.Rows - i));
            using var scratch = new Scratch<T>(part.Rows, part.Columns);
            fixed (T* entries = scratch.Matrix)
            {
                var copy = new Panel<T>(entries, scratch.Matrix);
                part.CopyTo(copy);
                if (task < across)
                    Products.Multiply(T.One, q, Op.Adjoint, copy, Op.None, T.Zero, part);
                else
                    Products.Multiply(T.One, copy, Op.None, q, Op.None, T.Zero, part);
            }
        });
    }
}

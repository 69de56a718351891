using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The operations on a tall orthonormal basis. They are bound by memory, so each reads the basis as seldom as it can.</summary>
internal static unsafe class Orthogonalization
{
    /// <summary>The cosine between a vector and the basis that counts as orthogonal.</summary>
    private const double Orthogonal = 64 * Scalar.Roundoff;

    /// <summary>A vector that still cancels after so many projections is nothing but rounding errors.</summary>
    private const int MostRounds = 5;

    /// <summary>
    /// Classical Gram–Schmidt with reorthogonalization: w ← w − basis · coefficients, not normalized.
    /// One pass projects; the next updates each block of rows and projects it again while it is in the cache;
    /// a last update follows only if that found a cosine above <paramref name="tolerance"/>.
    /// </summary>
    /// <returns>The norm of what is left of w.</returns>
    public static double Against<T>(Dense<T> basis, Span<T> w, Span<T> coefficients, double tolerance = Orthogonal)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(w.Length, basis.Rows);
        var count = basis.Columns;
        coefficients[..count].Clear();
        if (count == 0 || w.IsEmpty)
            return Vectors.Norm<T>(w);

        Span<T> latest = count <= 128 ? stackalloc T[count] : new T[count];
        fixed (T* columns = basis, vector = w, h = latest)
        {
            var pass = new Pass<T>(new(columns, basis), vector, h);
            pass.Run(update: false, project: true);
            for (var round = 0; round < MostRounds; round++)
            {
                Vectors.Axpy(T.One, latest, coefficients);
                var norm = pass.Run(update: true, project: true);
                var remainder = Vectors.Norm<T>(latest);
                if (!(remainder > tolerance * norm))
                    return norm;
                if (remainder < 0.5 * norm)
                {
                    Vectors.Axpy(T.One, latest, coefficients);
                    return pass.Run(update: true, project: false);
                }
            }
        }

        w.Clear();
        return 0;
    }

    /// <summary>In place: basis[:, :q.Columns] ← basis[:, :q.Rows] · q.</summary>
    public static void Rotate<T>(Dense<T> basis, Dense<T> q)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(basis.Columns, Math.Max(q.Rows, q.Columns));
        Chunks.For(basis.Rows, Chunks.ForPass(basis.Rows, (long)(q.Rows + q.Columns) * sizeof(T), 24), (first, count) =>
        {
            var height = Math.Min(count, 3840 / sizeof(T));
            using var scratch = new Scratch<T>(height, q.Columns);
            for (var i = first; i < first + count; i += height)
            {
                var block = scratch.Matrix.Block(0, 0, Math.Min(height, first + count - i), q.Columns);
                Products.Multiply(T.One, basis.Block(i, 0, block.Rows, q.Rows), Op.None, q, Op.None, T.Zero, block);
                block.CopyTo(basis.Block(i, 0, block.Rows, q.Columns));
            }
        });
    }

    /// <summary>One pass over the basis, which updates w ← w − basis · h, then projects h ← basisᴴw, or does one of the two.</summary>
    private readonly struct Pass<T>(Panel<T> basis, T* w, T* h)
        where T : unmanaged, INumberBase<T>
    {
        /// <returns>The norm of w after the pass.</returns>
        public double Run(bool update, bool project)
        {
            int count = basis.Columns, step = Chunks.ForPass(basis.Rows, (long)(count + 1) * sizeof(T), 8);
            var parts = Chunks.Count(basis.Rows, step);

            // Each part has its projections, then its sum of squares, then a gap that keeps cores off each other's cache lines.
            var stride = count + 9;
            Span<T> memory = parts * stride <= 256 ? stackalloc T[parts * stride] : new T[parts * stride];
            fixed (T* sums = memory)
            {
                if (parts == 1)
                    Sweep(0, basis.Rows, update, project, sums);
                else
                    SweepInParallel(step, update, project, new(sums, count + 1, parts, stride));
            }

            for (var part = 1; part < parts; part++)
                Vectors.Axpy(T.One, memory.Slice(part * stride, count + 1), memory);
            memory[..count].CopyTo(new(h, count));
            var square = Scalar.Real(memory[count]);
            return Vectors.IsSafeSquare(square) ? Math.Sqrt(square) : Vectors.Norm(new ReadOnlySpan<T>(w, basis.Rows));
        }

        private void SweepInParallel(int step, bool update, bool project, Panel<T> sums)
        {
            var self = this;
            Chunks.For(basis.Rows, step, (first, count) => self.Sweep(first, first + count, update, project, sums.At(0, first / step)));
        }

        [MethodImpl(Simd.Hot)]
        private void Sweep(int first, int end, bool update, bool project, T* sums)
        {
            var kernels = Kernels<T>.Current;
            var height = update && project ? Math.Max(64, (Chunks.CacheBytes / sizeof(T) / basis.Columns) & ~7) : 65536 / sizeof(T);
            for (var i = first; i < end; i += height)
            {
                var block = basis.RowRange(i, Math.Min(height, end - i));
                if (update)
                    kernels.Accumulate(-T.One, block, h, w + i);
                if (project)
                    kernels.Project(T.One, block, conjugate: true, w + i, sums);
                kernels.Project(T.One, new(w + i, block.Rows), conjugate: true, w + i, sums + basis.Columns);
            }
        }
    }
}

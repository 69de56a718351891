using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Solves with a triangular matrix, whose other triangle is never read. Halving it turns nearly all the work into products.
/// </summary>
internal static unsafe class Triangular
{
    /// <summary>The order up to which many right-hand sides get substitution. A few get it while the triangle fits the cache.</summary>
    private const int Small = 24;

    /// <summary>The right-hand sides that one core takes at a time.</summary>
    private const int Batch = 240;

    /// <summary>b ← op(t)⁻¹ b.</summary>
    public static void Solve<T>(Dense<T> t, bool upper, bool unitDiagonal, Op op, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        if (t.Rows != b.Rows || t.Columns != b.Rows)
            throw new ArgumentException("The triangle does not fit the right-hand sides.");
        fixed (T* matrix = t, sides = b)
            Solve(new(matrix, t), upper, unitDiagonal, op, new Panel<T>(sides, b));
    }

    /// <summary>b ← b op(t)⁻¹.</summary>
    public static void SolveRight<T>(Dense<T> t, bool upper, bool unitDiagonal, Op op, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        if (t.Rows != b.Columns || t.Columns != b.Columns)
            throw new ArgumentException("The triangle does not fit the right-hand sides.");
        fixed (T* matrix = t, sides = b)
        {
            var triangle = new Triangle<T>(new(matrix, t), upper, unitDiagonal, op);
            if (IsOneBatch(b.Rows, t.Rows))
                triangle.SolveRight(new(sides, b));
            else
                triangle.SolveRightInBatches(new(sides, b));
        }
    }

    /// <summary>b ← op(t)⁻¹ b for pinned matrices, whose shapes are not checked.</summary>
    public static void Solve<T>(Panel<T> t, bool upper, bool unitDiagonal, Op op, Panel<T> b)
        where T : unmanaged, INumberBase<T>
    {
        var triangle = new Triangle<T>(t, upper, unitDiagonal, op);
        if (IsOneBatch(b.Columns, t.Rows))
            triangle.Solve(b);
        else
            triangle.SolveInBatches(b);
    }

    private static bool IsOneBatch(int sides, int order) => sides <= Batch || (long)sides * order * order < 1 << 21;

    /// <summary>The matrix op(t).</summary>
    private readonly struct Triangle<T>(Panel<T> t, bool upper, bool unitDiagonal, Op op)
        where T : unmanaged, INumberBase<T>
    {
        private bool IsUpper => upper == (op == Op.None);

        public void SolveInBatches(Panel<T> b)
        {
            var self = this;
            Chunks.For(b.Columns, Chunks.Even(b.Columns, Batch, 8), (first, count) => self.Solve(b.ColumnRange(first, count)));
        }

        public void SolveRightInBatches(Panel<T> b)
        {
            var self = this;
            Chunks.For(b.Rows, Chunks.Even(b.Rows, Batch, 24), (first, count) => self.SolveRight(b.RowRange(first, count)));
        }

        public void Solve(Panel<T> b)
        {
            if (b.Columns <= Products.SkinnyColumns && (long)t.Rows * t.Rows * sizeof(T) <= Chunks.CacheBytes)
            {
                for (var j = 0; j < b.Columns; j++)
                    Kernels<T>.Current.Substitute(t, upper, unitDiagonal, op, b.At(0, j));
            }
            else if (t.Rows > Small)
            {
                var (first, firstCount, second, secondCount) = Halves(fromTheEnd: IsUpper);
                Panel<T> solved = b.RowRange(first, firstCount), rest = b.RowRange(second, secondCount);
                Diagonal(first, firstCount).Solve(solved);
                Products.Multiply(-T.One, t.Block(op, second, first, secondCount, firstCount), op, solved, Op.None, T.One, rest);
                Diagonal(second, secondCount).Solve(rest);
            }
            else
            {
                SubstituteTransposed(b);
            }
        }

        public void SolveRight(Panel<T> b)
        {
            if (t.Rows <= Small)
            {
                SubstituteColumns(b, transposed: false);
                return;
            }

            var (first, firstCount, second, secondCount) = Halves(fromTheEnd: !IsUpper);
            Panel<T> solved = b.ColumnRange(first, firstCount), rest = b.ColumnRange(second, secondCount);
            Diagonal(first, firstCount).SolveRight(solved);
            Products.Multiply(-T.One, solved, Op.None, t.Block(op, first, second, firstCount, secondCount), op, T.One, rest);
            Diagonal(second, secondCount).SolveRight(rest);
        }

        private (int First, int FirstCount, int Second, int SecondCount) Halves(bool fromTheEnd)
        {
            var half = Chunks.Count(t.Rows / 2, Small) * Small;
            return fromTheEnd ? (half, t.Rows - half, 0, half) : (0, half, half, t.Rows - half);
        }

        private Triangle<T> Diagonal(int first, int count) => new(t.Block(first, first, count, count), upper, unitDiagonal, op);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T Entry(int row, int column) =>
            op == Op.None ? t[row, column] : op == Op.Adjoint ? Scalar.Conj(t[column, row]) : t[column, row];

        /// <summary>Solves xᵀ op(t)ᵀ = bᵀ, so that the registers run along the many right-hand sides.</summary>
        [MethodImpl(Simd.Hot)]
        [SkipLocalsInit]
        private void SubstituteTransposed(Panel<T> b)
        {
            const int Width = 64;
            var memory = stackalloc T[Width * Small];
            for (var j = 0; j < b.Columns; j += Width)
            {
                var sides = b.ColumnRange(j, Math.Min(Width, b.Columns - j));
                var flipped = new Panel<T>(memory, sides.Columns, sides.Rows, Width);
                sides.TransposeTo(flipped, conjugate: false);
                SubstituteColumns(flipped, transposed: true);
                flipped.TransposeTo(sides, conjugate: false);
            }
        }

        /// <summary>b ← b op(t)⁻¹, or b op(t)⁻ᵀ.</summary>
        [MethodImpl(Simd.Hot)]
        [SkipLocalsInit]
        private void SubstituteColumns(Panel<T> b, bool transposed)
        {
            var weights = stackalloc T[Small];
            var forwards = IsUpper != transposed;
            for (int solved = 0, n = t.Rows; solved < n; solved++)
            {
                int j = forwards ? solved : n - 1 - solved, first = forwards ? 0 : j + 1;
                for (var k = 0; k < solved; k++)
                    weights[k] = transposed ? Entry(j, first + k) : Entry(first + k, j);
                Kernels<T>.Current.Accumulate(-T.One, b.ColumnRange(first, solved), weights, b.At(0, j));
                if (!unitDiagonal)
                    Vectors.Divide(new Span<T>(b.At(0, j), b.Rows), Entry(j, j));
            }
        }
    }
}

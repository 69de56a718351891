using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Matrix products. This picks the kernel for a shape, and shares the work among the cores.</summary>
internal static unsafe class Products
{
    /// <summary>Up to so many columns, a product is bound by reading its left factor, and packing that would not pay.</summary>
    public const int SkinnyColumns = 4;

    /// <summary>The real multiplications from which other cores repay the time to wake them.</summary>
    private const long ParallelWork = 1 << 23;

    /// <summary>The multiplications from which the native back end takes a product.</summary>
    private const long NativeWork = 1 << 18;

    /// <summary>The columns up to which skipping the upper triangle of a product saves less than smaller products lose.</summary>
    private const int LowerColumns = 48;

    /// <summary>c ← alpha · op(a) · op(b) + beta · c. Where beta is zero, c is not read. It must not overlap a or b.</summary>
    public static void Multiply<T>(T alpha, Dense<T> a, Op opA, Dense<T> b, Op opB, T beta, Dense<T> c)
        where T : unmanaged, INumberBase<T>
    {
        if (RowsOf(a, opA) != c.Rows || ColumnsOf(b, opB) != c.Columns || ColumnsOf(a, opA) != RowsOf(b, opB))
            throw new ArgumentException("The shapes of the product do not fit together.");
        fixed (T* left = a, right = b, result = c)
            Multiply(alpha, new(left, a), opA, new(right, b), opB, beta, new Panel<T>(result, c));
    }

    /// <summary>op(a) · op(b), as a new matrix.</summary>
    public static Dense<T> Times<T>(Dense<T> a, Dense<T> b, Op opA = Op.None, Op opB = Op.None)
        where T : unmanaged, INumberBase<T>
    {
        var c = Dense<T>.Uninitialized(RowsOf(a, opA), ColumnsOf(b, opB));
        Multiply(T.One, a, opA, b, opB, T.Zero, c);
        return c;
    }

    /// <summary>c ← alpha · op(a) · b + beta · c for a real matrix and complex vectors, in one pass over a.</summary>
    public static void MultiplyMixed(Complex alpha, Dense<double> a, Op opA, Dense<Complex> b, Complex beta, Dense<Complex> c)
    {
        if (RowsOf(a, opA) != c.Rows || b.Columns != c.Columns || ColumnsOf(a, opA) != b.Rows)
            throw new ArgumentException("The shapes of the product do not fit together.");
        if (opA == Op.None && c.Rows > 16 * b.Rows)
            MultiplyMixedTall(alpha, a, ComplexParts.Split(b), beta, c);
        else
            ComplexParts.Merge(alpha, Times(a, ComplexParts.Split(b), opA), beta, c);
    }

    /// <summary>The same product of pinned matrices, whose shapes are not checked.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Multiply<T>(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, T beta, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        var inner = opA == Op.None ? a.Columns : a.Rows;
        long bytes = (long)c.Rows * inner * sizeof(T), work = bytes * c.Columns * sizeof(T) / 64;
        if (c.Rows == 0 || c.Columns == 0)
            return;
        if (c.Columns <= SkinnyColumns ? bytes < Chunks.ParallelBytes : work < ParallelWork)
            OnOneCore(alpha, a, opA, b, opB, beta, c);
        else if (inner >= 32L * Math.Max(c.Rows, 32) && c.Rows * (long)c.Columns <= 4096)
            SplitSum(alpha, a, opA, b, opB, beta, c);
        else
            SplitResult(alpha, a, opA, b, opB, beta, c);
    }

    /// <summary>
    /// c += alpha · a · b on and below the diagonal of c, which has no more columns than rows. Some entries above it change too.
    /// </summary>
    public static void AddLower<T>(T alpha, Panel<T> a, Panel<T> b, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        if (c.Columns <= LowerColumns)
        {
            Multiply(alpha, a, Op.None, b, Op.None, T.One, c);
            return;
        }

        // The rectangle is what lies below the square, or else the lower left quarter of the square.
        var split = c.Rows >= c.Columns + LowerColumns ? c.Columns : Chunks.Count(c.Columns / 2, 24) * 24;
        var (below, right) = (c.Rows - split, c.Columns - split);
        var lower = a.RowRange(split, below);
        if ((long)c.Rows * c.Columns * a.Columns < ParallelWork)
        {
            for (var part = 0; part < 3; part++)
                Add(part);
        }
        else
        {
            Compute.For(3, Add);
        }

        void Add(int part)
        {
            if (part == 0)
                Multiply(alpha, lower, Op.None, b.ColumnRange(0, split), Op.None, T.One, c.Block(split, 0, below, split));
            else if (part == 1)
                AddLower(alpha, a.RowRange(0, split), b.ColumnRange(0, split), c.Block(0, 0, split, split));
            else
                AddLower(alpha, lower, b.ColumnRange(split, right), c.Block(split, split, below, right));
        }
    }

    private static int RowsOf<T>(in Dense<T> a, Op op)
        where T : unmanaged, INumberBase<T> => op == Op.None ? a.Rows : a.Columns;

    private static int ColumnsOf<T>(in Dense<T> a, Op op)
        where T : unmanaged, INumberBase<T> => op == Op.None ? a.Columns : a.Rows;

    /// <summary>Goes by blocks of rows, so that the real product never exists in full.</summary>
    private static void MultiplyMixedTall(Complex alpha, Dense<double> a, Dense<double> parts, Complex beta, Dense<Complex> c) =>
        Chunks.For(c.Rows, Chunks.ForPass(c.Rows, 8L * (a.Columns + parts.Columns), 24), (first, count) =>
        {
            using var scratch = new Scratch<double>(Math.Min(count, 2040), parts.Columns);
            var product = scratch.Matrix;
            for (var i = first; i < first + count; i += product.Rows)
            {
                var block = product.Block(0, 0, Math.Min(product.Rows, first + count - i), parts.Columns);
                Multiply(1, a.Block(i, 0, block.Rows, a.Columns), Op.None, parts, Op.None, 0, block);
                ComplexParts.Merge(alpha, block, beta, c.Block(i, 0, block.Rows, c.Columns));
            }
        });

    /// <summary>Gives each core blocks of c.</summary>
    private static void SplitResult<T>(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, T beta, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        var inner = opA == Op.None ? a.Columns : a.Rows;
        int rows, columns = c.Columns;
        if (columns <= SkinnyColumns)
        {
            // Short pieces of columns would defeat the processor's prefetching.
            rows = Chunks.ForPass(c.Rows, (long)inner * sizeof(T), 8);
            rows = opA == Op.None ? Math.Max(rows, Chunks.Even(c.Rows, Math.Min(32768 / sizeof(T), (c.Rows + 1) / 2), 8)) : rows;
        }
        else
        {
            rows = Chunks.Even(c.Rows, Math.Max(1920 / sizeof(T), c.Rows / 256), 192 / sizeof(T));
            var strips = Chunks.Count(c.Rows, rows);
            columns = Chunks.Even(columns, strips >= 8 ? 2048 : Math.Max(Math.Min(96, (columns + 1) / 2), columns * strips / 8), 8);
        }

        var down = Chunks.Count(c.Rows, rows);
        Compute.For(down * Chunks.Count(c.Columns, columns), block =>
        {
            int i = block % down * rows, j = block / down * columns, m = Math.Min(rows, c.Rows - i), n = Math.Min(columns, c.Columns - j);
            OnOneCore(alpha, a.Block(opA, i, 0, m, inner), opA, b.Block(opB, 0, j, inner, n), opB, beta, c.Block(i, j, m, n));
        });
    }

    /// <summary>Gives each core a part of the inner sum, where c is small, and adds the parts in their order.</summary>
    private static void SplitSum<T>(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, T beta, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        int inner = opA == Op.None ? a.Columns : a.Rows, m = c.Rows, n = c.Columns;
        var step = Chunks.ForPass(inner, (long)(m + n) * sizeof(T), 8);
        var count = Chunks.Count(inner, step);
        fixed (T* memory = new T[m * n * count])
        {
            var parts = new Panel<T>(memory, m, n * count, m);
            Chunks.For(inner, step, (k, depth) => OnOneCore(
                T.One, a.Block(opA, 0, k, m, depth), opA, b.Block(opB, k, 0, depth, n), opB, T.Zero, parts.ColumnRange(k / step * n, n)));
            Scale(beta, c);
            for (var j = 0; j < parts.Columns; j++)
                Kernels<T>.Current.Accumulate(T.One, parts.ColumnRange(j, 1), &alpha, c.At(0, j % n));
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void OnOneCore<T>(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, T beta, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        long inner = opA == Op.None ? a.Columns : a.Rows;
        if (inner == 0 || (opB == Op.None && c.Columns <= SkinnyColumns))
        {
            if (beta != T.One)
                Scale(beta, c);
            AddSkinny(alpha, a, opA, b, c);
        }
        else if (inner * c.Rows * c.Columns >= NativeWork && Compute.Blas is { } library)
        {
            library.Multiply(alpha, a, opA, b, opB, beta, c);
        }
        else
        {
            if (beta != T.One && beta != T.Zero)
                Scale(beta, c);
            Kernels<T>.Current.Multiply(alpha, a, opA, b, opB, beta != T.Zero, c);
        }
    }

    /// <summary>Reads a from memory once, in blocks that stay in the cache for all columns of b.</summary>
    [MethodImpl(Simd.Hot)]
    private static void AddSkinny<T>(T alpha, Panel<T> a, Op op, Panel<T> b, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        var kernels = Kernels<T>.Current;
        int height = 32768 / sizeof(T), width = c.Columns == 1 ? a.Columns : 4;
        for (var i = 0; i < a.Rows; i += height)
        {
            for (var k = 0; k < a.Columns; k += width)
            {
                var block = a.Block(i, k, Math.Min(height, a.Rows - i), Math.Min(width, a.Columns - k));
                for (var j = 0; j < c.Columns; j++)
                {
                    if (op == Op.None)
                        kernels.Accumulate(alpha, block, b.At(k, j), c.At(i, j));
                    else
                        kernels.Project(alpha, block, op == Op.Adjoint, b.At(i, j), c.At(k, j));
                }
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Scale<T>(T beta, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < c.Columns; j++)
        {
            if (beta == T.Zero)
                new Span<T>(c.At(0, j), c.Rows).Clear();
            else if (beta != T.One)
                Kernels<T>.Current.Scale(beta, c.At(0, j), c.Rows);
        }
    }
}

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Gaussian elimination with partial pivoting: P a = L U, in place.</summary>
internal static unsafe class Lu
{
    /// <summary>The rows up to which a matrix stays in the first-level cache, where products would only add their packing.</summary>
    private const int SmallRows = 48;

    /// <summary>
    /// Factors a matrix of any shape as LAPACK's getrf does. Step i exchanged the whole rows i and pivots[i], counted from zero.
    /// </summary>
    /// <returns>The number of zero pivots. They stay on the diagonal, with zeros below them.</returns>
    public static int Factor<T>(Dense<T> a, Span<int> pivots)
        where T : unmanaged, INumberBase<T>
    {
        var steps = Math.Min(a.Rows, a.Columns);
        ArgumentOutOfRangeException.ThrowIfLessThan(pivots.Length, steps);
        fixed (T* entries = a)
        fixed (int* rows = pivots)
        {
            var matrix = new Panel<T>(entries, a);
            if (steps > 2 * PanelWidth<T>())
            {
                FactorByPanels(matrix, rows);
            }
            else if (steps > 0)
            {
                FactorByHalves(matrix.ColumnRange(0, steps), rows);
                Update(matrix.ColumnRange(0, steps), rows, matrix.ColumnRange(steps, a.Columns - steps));
            }
        }

        var zeros = 0;
        for (var i = 0; i < steps; i++)
            zeros += a[i, i] == T.Zero ? 1 : 0;
        return zeros;
    }

    /// <summary>b ← P b, or Pᵀ b, for the exchanges that <see cref="Factor"/> recorded.</summary>
    public static void Permute<T>(Dense<T> b, ReadOnlySpan<int> pivots, bool transpose = false)
        where T : unmanaged, INumberBase<T>
    {
        fixed (T* entries = b)
        fixed (int* rows = pivots)
            Exchange(new Panel<T>(entries, b), rows, pivots.Length, transpose);
    }

    /// <summary>A panel is one packed block deep.</summary>
    private static int PanelWidth<T>() => Scalar.IsComplex<T>() ? 120 : 192;

    /// <summary>One core updates and factors the next panel while the others update the rest, so that no panel leaves cores idle.</summary>
    private static void FactorByPanels<T>(Panel<T> a, int* pivots)
        where T : unmanaged, INumberBase<T>
    {
        int steps = Math.Min(a.Rows, a.Columns), width = PanelWidth<T>();
        Panel<T> PanelAt(int k) => a.Block(k, k, a.Rows - k, Math.Min(width, steps - k));

        FactorByHalves(PanelAt(0), pivots);
        for (var k = 0; k < steps; k += width)
        {
            var panel = PanelAt(k);
            int top = k, next = k + panel.Columns, ahead = Math.Min(width, steps - next), rest = a.Columns - next - ahead;
            var step = Math.Max(8, Chunks.Even(rest, Math.Clamp(rest / 4, 64, 480), 8));
            Compute.For(1 + Chunks.Count(rest, step), task =>
            {
                var first = task == 0 ? next : next + ahead + ((task - 1) * step);
                Update(panel, pivots + top, a.Block(top, first, panel.Rows, task == 0 ? ahead : Math.Min(step, a.Columns - first)));
                if (task == 0 && ahead > 0)
                    FactorByHalves(PanelAt(next), pivots + next);
            });
        }

        Chunks.For(steps, width, (first, count) =>
        {
            // Column by column, so that all later exchanges find it in the cache.
            for (var j = first; j < first + count; j++)
                for (var k = first + width; k < steps; k += width)
                    Exchange(a.Block(k, j, a.Rows - k, 1), pivots + k, Math.Min(width, steps - k), backwards: false);
        });
        for (var i = width; i < steps; i++)
            pivots[i] += i / width * width;
    }

    /// <summary>Factors a matrix with no more columns than rows.</summary>
    private static void FactorByHalves<T>(Panel<T> a, int* pivots)
        where T : unmanaged, INumberBase<T>
    {
        if (a.Columns <= 8 || a.Rows <= SmallRows)
        {
            FactorByColumns(a, pivots);
            return;
        }

        if (a.Columns >= 64 && Compute.Blas is { } library)
        {
            library.Factor(a, pivots);
            return;
        }

        int half = Chunks.Count(a.Columns / 2, 8) * 8, rest = a.Columns - half;
        FactorByHalves(a.ColumnRange(0, half), pivots);
        Update(a.ColumnRange(0, half), pivots, a.ColumnRange(half, rest));
        FactorByHalves(a.Block(half, half, a.Rows - half, rest), pivots + half);
        Exchange(a.Block(half, 0, a.Rows - half, half), pivots + half, rest, backwards: false);
        for (var i = half; i < a.Columns; i++)
            pivots[i] += half;
    }

    /// <summary>Applies the elimination steps of a factored panel to columns on its right.</summary>
    private static void Update<T>(Panel<T> panel, int* pivots, Panel<T> columns)
        where T : unmanaged, INumberBase<T>
    {
        if (columns.Columns == 0)
            return;
        int width = panel.Columns, below = panel.Rows - width;
        var top = columns.RowRange(0, width);
        Exchange(columns, pivots, width, backwards: false);
        Triangular.Solve(panel.RowRange(0, width), upper: false, unitDiagonal: true, Op.None, top);
        Products.Multiply(-T.One, panel.RowRange(width, below), Op.None, top, Op.None, T.One, columns.RowRange(width, below));
    }

    [MethodImpl(Simd.Hot)]
    private static void FactorByColumns<T>(Panel<T> a, int* pivots)
        where T : unmanaged, INumberBase<T>
    {
        var kernels = Kernels<T>.Current;
        for (var j = 0; j < a.Columns; j++)
        {
            var column = a.At(0, j);
            kernels.Substitute(a.ColumnRange(0, j), upper: false, unitDiagonal: true, Op.None, column);
            a.ExchangeRows(j, pivots[j] = j + kernels.IndexOfLargest(column + j, a.Rows - j));
            if (column[j] != T.Zero)
                Vectors.Divide(new Span<T>(column + j + 1, a.Rows - j - 1), column[j]);
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Exchange<T>(Panel<T> a, int* pivots, int count, bool backwards)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < a.Columns; j++)
        {
            var column = a.At(0, j);
            for (var step = 0; step < count; step++)
            {
                var i = backwards ? count - 1 - step : step;
                var other = column + pivots[i];
                Simd.Prefetch(other + a.Stride);
                (column[i], *other) = (*other, column[i]);
            }
        }
    }
}

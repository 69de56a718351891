using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// One front's part of the factors L D U, with unit triangles. L and Uᵀ are stored alike, in strips of a few columns from the
/// diagonal down, so that two kernels do all four triangular solves and read memory straight through.
/// </summary>
internal sealed unsafe class FrontFactors<T>
    where T : unmanaged, INumberBase<T>
{
    private const int Strip = 8;

    /// <summary>D⁻¹, then the strips of L, then those of Uᵀ.</summary>
    private readonly ArraySegment<T> entries;

    private readonly int triangleLength;

    /// <summary>Copies the factors out of an eliminated front, and takes over the names of its lines.</summary>
    [MethodImpl(Simd.Hot)]
    public FrontFactors(Panel<T> front, int pivots, int[] rows, int[] columns, Arena<T> arena)
    {
        (Pivots, Rows, Columns) = (pivots, rows, columns);
        for (var first = 0; first < pivots; first += Strip)
            triangleLength += (front.Rows - first) * Math.Min(Strip, pivots - first);
        entries = arena.Take(checked(pivots + (2 * triangleLength)));
        fixed (T* diagonal = entries.AsSpan())
        {
            var next = diagonal + pivots;
            for (var first = 0; first < pivots; first += Strip)
            {
                int height = front.Rows - first, width = Math.Min(Strip, pivots - first);
                var upper = new Panel<T>(next + triangleLength, height, width, height);
                front.Block(first, first, height, width).CopyTo(new(next, height, width, height));
                for (var k = first; k < first + width; k++)
                    diagonal[k] = Mixed.Reciprocal(front[k, k]);
                for (var i = 0; i < height; i++)
                    for (var k = 0; k < width; k++)
                        upper[i, k] = Mixed.Times(front[first + k, first + i], diagonal[first + k]);
                next += height * width;
            }
        }
    }

    public int Pivots { get; }

    /// <summary>The names of the rows, the pivots' first.</summary>
    public int[] Rows { get; }

    /// <summary>The names of the columns, the pivots' first.</summary>
    public int[] Columns { get; }

    public ReadOnlySpan<T> Reciprocals => entries.AsSpan(0, Pivots);

    /// <summary>
    /// This front's steps of x ← L⁻¹ x, or of x ← U⁻ᵀ x, where lines are named by their rows of x. Updates to the rows
    /// from <paramref name="topStart"/> on go to <paramref name="top"/> instead, which is indexed like x.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public void Forward(Panel<T> x, bool transpose, Panel<T> top, int topStart, T* scratch)
    {
        var (lines, pivots, kernels) = (transpose ? Columns : Rows, Pivots, Kernels<T>.Current);
        var local = new Panel<T>(scratch, lines.Length, x.Columns, lines.Length);
        for (var j = 0; j < x.Columns; j++)
        {
            T* from = x.At(lines[0], j), to = local.At(0, j);
            for (var i = 0; i < pivots; i++)
                to[i] = from[i];
            new Span<T>(to + pivots, lines.Length - pivots).Clear();
        }

        fixed (T* triangle = entries.AsSpan(pivots + (transpose ? triangleLength : 0)))
        {
            var next = triangle;
            for (var first = 0; first < pivots; first += Strip)
            {
                int height = lines.Length - first, width = Math.Min(Strip, pivots - first);
                for (var j = 0; j < x.Columns; j++)
                {
                    var t = local.At(first, j);
                    for (nint i = 1; i < width; i++)
                    {
                        var sum = t[i];
                        for (nint k = 0; k < i; k++)
                            sum = Mixed.Minus(sum, next[i + (k * height)], t[k]);
                        t[i] = sum;
                    }

                    kernels.Accumulate(-T.One, new(next + width, height - width, width, height), t, t + width);
                }

                next += height * width;
            }
        }

        for (var j = 0; j < x.Columns; j++)
        {
            T* from = local.At(0, j), to = x.At(0, j), above = top.At(0, j);
            for (var i = 0; i < pivots; i++)
                to[lines[i]] = from[i];
            for (var i = pivots; i < lines.Length; i++)
                (lines[i] < topStart ? to : above)[lines[i]] += from[i];
        }
    }

    /// <summary>This front's steps of x ← U⁻¹ D⁻¹ x, or of x ← L⁻ᵀ D⁻¹ x.</summary>
    [MethodImpl(Simd.Hot)]
    public void Backward(Panel<T> x, bool transpose, T* scratch)
    {
        var (lines, pivots, kernels) = (transpose ? Rows : Columns, Pivots, Kernels<T>.Current);
        var local = new Panel<T>(scratch, lines.Length, x.Columns, lines.Length);
        fixed (T* diagonal = entries.AsSpan())
        {
            for (var j = 0; j < x.Columns; j++)
            {
                T* from = x.At(0, j), to = local.At(0, j);
                for (var i = 0; i < pivots; i++)
                    to[i] = Mixed.Times(diagonal[i], from[lines[i]]);
                for (var i = pivots; i < lines.Length; i++)
                    to[i] = from[lines[i]];
            }

            var next = diagonal + pivots + (transpose ? triangleLength : 2 * triangleLength);
            for (var first = (pivots - 1) / Strip * Strip; first >= 0; first -= Strip)
            {
                int height = lines.Length - first, width = Math.Min(Strip, pivots - first);
                next -= height * width;
                for (var j = 0; j < x.Columns; j++)
                {
                    T* t = local.At(first, j), result = x.At(lines[first], j);
                    kernels.Project(-T.One, new(next + width, height - width, width, height), conjugate: false, t + width, t);
                    for (nint k = width - 1; k >= 0; k--)
                    {
                        var sum = t[k];
                        for (nint i = width - 1; i > k; i--)
                            sum = Mixed.Minus(sum, next[i + (k * height)], t[i]);
                        result[k] = t[k] = sum;
                    }
                }
            }
        }
    }
}

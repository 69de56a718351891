using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// One front's part of the factors L D U, with unit triangles. L and Uᵀ are stored alike, in strips of a few columns from the
/// diagonal down, so that two kernels do all four triangular solves and read memory straight through.
/// A symmetric front, whose rows and columns are one array of names, has Uᵀ = L, and stores it once.
/// </summary>
internal sealed unsafe class FrontFactors<T>
    where T : unmanaged, INumberBase<T>
{
    private const int Strip = 8;

    private readonly ArraySegment<T> lower;
    private readonly ArraySegment<T> upper;

    /// <summary>Copies D, and the triangles if they are wanted, out of an eliminated front, and keeps the names of its lines.</summary>
    [MethodImpl(Simd.Hot)]
    public FrontFactors(Front<T> front, int[] rows, int[] columns, Arena<T> arena, bool keepsTriangles)
    {
        (Pivots, Rows, Columns) = (front.Pivots, rows, columns);
        var (a, length) = (front.Matrix, 0);
        for (var first = 0; first < Pivots && keepsTriangles; first += Strip)
            length += (a.Rows - first) * Math.Min(Strip, Pivots - first);
        var entries = arena.Take(checked(Pivots + (IsSymmetric ? length : 2 * length)));
        (Diagonal, lower, upper) = (new(front, entries[..Pivots]), entries.Slice(Pivots, length), entries[^length..]);
        fixed (T* reciprocals = entries.AsSpan(), left = lower.AsSpan(), right = upper.AsSpan())
        {
            for (int first = 0, next = 0; next < length; first += Strip)
            {
                int height = a.Rows - first, width = Math.Min(Strip, Pivots - first);
                a.Block(first, first, height, width).CopyTo(new(left + next, height, width, height));
                var transposed = new Panel<T>(right + next, height, width, height);
                for (var i = 0; i < height && !IsSymmetric; i++)
                    for (var k = 0; k < width; k++)
                        transposed[i, k] = Mixed.Times(a[first + k, first + i], reciprocals[first + k]);
                next += height * width;
            }
        }
    }

    public int Pivots { get; }

    /// <summary>The names of the rows, the pivots' first.</summary>
    public int[] Rows { get; }

    /// <summary>The names of the columns, the pivots' first.</summary>
    public int[] Columns { get; }

    public bool IsSymmetric => Rows == Columns;

    public InverseDiagonal<T> Diagonal { get; }

    /// <summary>
    /// This front's steps of x ← L⁻¹ x, or of x ← U⁻ᵀ x, where lines are named by their rows of x. Updates to the rows
    /// from <paramref name="topStart"/> on go to <paramref name="top"/> instead, which is indexed like x.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public void Forward<TSides>(SideGroups<TSides> x, bool transpose, SideGroups<TSides> top, int topStart, TSides* scratch)
        where TSides : unmanaged, ISides<TSides, T>
    {
        var (lines, pivots) = (transpose ? Columns : Rows, Pivots);
        var local = new SideGroups<TSides>(scratch, lines.Length, x.Count);
        for (var j = 0; j < x.Count; j++)
        {
            TSides* from = x[j] + lines[0], to = local[j];
            for (var i = 0; i < pivots; i++)
                to[i] = from[i];
            new Span<TSides>(to + pivots, lines.Length - pivots).Clear();
        }

        fixed (T* triangle = (transpose ? upper : lower).AsSpan())
        {
            var next = triangle;
            for (var first = 0; first < pivots; first += Strip)
            {
                int height = lines.Length - first, width = Math.Min(Strip, pivots - first);
                for (var j = 0; j < x.Count; j++)
                    TSides.Forward(new(next, height, width, height), local[j] + first);
                next += height * width;
            }
        }

        for (var j = 0; j < x.Count; j++)
        {
            TSides* from = local[j], to = x[j], above = top[j];
            for (var i = 0; i < pivots; i++)
                to[lines[i]] = from[i];
            for (var i = pivots; i < lines.Length; i++)
                (lines[i] < topStart ? to : above)[lines[i]] += from[i];
        }
    }

    /// <summary>This front's steps of x ← U⁻¹ D⁻¹ x, or of x ← L⁻ᵀ D⁻¹ x.</summary>
    [MethodImpl(Simd.Hot)]
    public void Backward<TSides>(SideGroups<TSides> x, bool transpose, TSides* scratch)
        where TSides : unmanaged, ISides<TSides, T>
    {
        var (lines, pivots) = (transpose ? Rows : Columns, Pivots);
        var local = new SideGroups<TSides>(scratch, lines.Length, x.Count);
        for (var j = 0; j < x.Count; j++)
        {
            TSides* from = x[j], to = local[j];
            for (var i = 0; i < lines.Length; i++)
                to[i] = from[lines[i]];
            Diagonal.Apply(to);
        }

        fixed (T* triangle = (transpose ? lower : upper).AsSpan())
        {
            var next = triangle + lower.Count;
            for (var first = (pivots - 1) / Strip * Strip; first >= 0; first -= Strip)
            {
                int height = lines.Length - first, width = Math.Min(Strip, pivots - first);
                next -= height * width;
                for (var j = 0; j < x.Count; j++)
                    TSides.Backward(new(next, height, width, height), local[j] + first);
            }
        }

        for (var j = 0; j < x.Count; j++)
        {
            TSides* from = local[j], to = x[j] + lines[0];
            for (var i = 0; i < pivots; i++)
                to[i] = from[i];
        }
    }
}

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The reduction of a pencil (H, P) with a triangular P to one with H in Hessenberg form, by rotations.</summary>
internal static unsafe class HessenbergTriangular
{
    /// <summary>
    /// The columns that are cleared before H gets their rotations. Until then each needs only a product with H,
    /// and the rotations then find each strip of H in the cache.
    /// </summary>
    private const int Width = 16;

    /// <summary>The order up to which H stays in the cache anyway, and gets the rotations of each column at once.</summary>
    private const int Small = 96;

    /// <summary>The rotations that clear a column of H leave P in Hessenberg form, and those that mend P leave that column alone.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Reduce<T>(Panel<T> h, Panel<T> p, TransformLog<Rotation<T>, T> left, TransformLog<Rotation<T>, T> right)
        where T : unmanaged, INumberBase<T>
    {
        var n = h.Rows;
        using var scratch = new Scratch<T>(n, 2);
        fixed (T* column = scratch.Matrix)
        {
            for (int first = 0, end; first < n - 2; first = end)
            {
                Compute.ThrowIfCancelled();
                end = first + (n - first > Small ? Width : 1);
                for (var j = first; j < end; j++)
                {
                    FindColumn(h, first, j, left.Window, right.Window, column, column + n);
                    var earlier = left.Window.Length;
                    Clear(column, j + 1, n, left);
                    left.LeftOfTriangle(p, j + 1, earlier);
                    Mend(p, first + 1, j + 1, right);
                }

                left.Left(h.ColumnRange(first, n - first));
                right.Right(h);
                right.Right(p.RowRange(0, first + 1));
                for (var j = first; j < end; j++)
                    new Span<T>(h.At(j + 2, j), n - j - 2).Clear();
                left.EndWindow();
                right.EndWindow();
            }
        }
    }

    /// <summary>Column j of Qᴴ H Z below row <paramref name="first"/>, for the rotations since that column.</summary>
    [MethodImpl(Simd.Hot)]
    private static void FindColumn<T>(
        Panel<T> h, int first, int j, ReadOnlySpan<Rotation<T>> left, ReadOnlySpan<Rotation<T>> right, T* column, T* mixture)
        where T : unmanaged, INumberBase<T>
    {
        int n = h.Rows, top = first + 1;
        if (right.IsEmpty)
        {
            h.ColumnRange(j, 1).CopyTo(new(column, n));
        }
        else
        {
            new Span<T>(mixture, n).Clear();
            mixture[j] = T.One;
            for (var k = right.Length - 1; k >= 0; k--)
                right[k].Inverse.Left(mixture);
            var block = h.Block(top, top, n - top, n - top);
            Products.Multiply(T.One, block, Op.None, new(mixture + top, n - top), Op.None, T.Zero, new Panel<T>(column + top, n - top));
        }

        foreach (ref readonly var rotation in left)
            rotation.Left(column);
    }

    /// <summary>Logs the rotations that gather the entries of a column from <paramref name="top"/> down in the first.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Clear<T>(T* column, int top, int n, TransformLog<Rotation<T>, T> left)
        where T : unmanaged, INumberBase<T>
    {
        for (var i = n - 2; i >= top; i--)
        {
            if (column[i + 1] == T.Zero)
                continue;
            var rotation = Rotation<T>.OfColumn(i, column[i], column[i + 1]);
            column[i] = rotation.First(column[i], column[i + 1]);
            left.Add(rotation);
        }
    }

    /// <summary>Makes P triangular again from column <paramref name="first"/> on. Its rows above the top get the rotations later.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Mend<T>(Panel<T> p, int top, int first, TransformLog<Rotation<T>, T> right)
        where T : unmanaged, INumberBase<T>
    {
        for (var i = p.Rows - 2; i >= first; i--)
        {
            if (p[i + 1, i] == T.Zero)
                continue;
            var rotation = Rotation<T>.OfRow(i, p[i + 1, i], p[i + 1, i + 1]);
            rotation.Right(p.RowRange(top, i + 2 - top));
            p[i + 1, i] = T.Zero;
            right.Add(rotation);
        }
    }
}

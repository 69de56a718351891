namespace Twopar.LinearAlgebra;

/// <summary>The unitary reduction A = Q H Qᴴ to upper Hessenberg form.</summary>
internal static unsafe class Hessenberg
{
    private const int Width = 32;

    /// <summary>Overwrites a with H and returns Q, which has no rows unless it is wanted.</summary>
    public static Dense<T> Reduce<T>(Dense<T> a, bool vectors)
        where T : unmanaged, INumberBase<T>
    {
        var n = a.Rows;
        var taus = new T[Math.Max(0, n - 2)];
        var k = 0;
        for (; n - k > 3 * Width; k += Width)
            ReducePanel(a, k, taus.AsSpan(k, Width));
        fixed (T* entries = a)
        {
            for (; k < taus.Length; k++)
                taus[k] = ReduceColumn(new Panel<T>(entries, a), k, default);
        }

        var q = new Dense<T>(vectors ? n : 0, n);
        if (q.Rows > 0)
        {
            q[0, 0] = T.One;
            new Reflectors<T>(a.Block(1, 0, n - 1, taus.Length), taus).Form(q.Block(1, 1, n - 1, n - 1));
        }

        for (var j = 0; j < taus.Length; j++)
            a.Column(j)[(j + 2)..].Clear();
        return q;
    }

    /// <summary>
    /// One step on a matrix with no more rows than columns, and on <paramref name="q"/> from the right.
    /// The reflector stays below the subdiagonal of column k; its τ is returned.
    /// </summary>
    public static T ReduceColumn<T>(Panel<T> a, int k, Panel<T> q)
        where T : unmanaged, INumberBase<T>
    {
        var length = a.Rows - k - 1;
        var v = a.At(k + 1, k);
        var tau = Householder.Annihilate(new Span<T>(v, length));
        (var beta, *v) = (*v, T.One);
        Householder.Right(tau, v, a.ColumnRange(k + 1, length));
        Householder.Left(Scalar.Conj(tau), v, a.Block(k + 1, k + 1, length, a.Columns - k - 1));
        Householder.Right(tau, v, q.ColumnRange(k + 1, length));
        *v = beta;
        return tau;
    }

    /// <summary>Gathers the reflectors of some columns as I − V S Vᴴ, with Y = A V S, and only then updates the rest of A.</summary>
    private static void ReducePanel<T>(Dense<T> a, int k, Span<T> taus)
        where T : unmanaged, INumberBase<T>
    {
        Compute.ThrowIfCancelled();
        var m = a.Rows - k - 1;
        using Scratch<T> vectors = new(m, Width), products = new(m, Width);
        var (block, y) = (new BlockReflector<T>(vectors.Matrix, new(Width, Width)), products.Matrix);
        block.V.Block(0, 0, Width, Width).Clear();
        for (var i = 0; i < Width; i++)
        {
            Dense<T> column = a.Block(k + 1, k + i, m, 1), v = block.V.Block(i, i, m - i, 1), product = y.ColumnRange(i, 1);
            if (i > 0)
            {
                Products.Multiply(-T.One, y.ColumnRange(0, i), Op.None, block.V.Block(i - 1, 0, 1, i).Adjoint(), Op.None, T.One, column);
                new BlockReflector<T>(block.V.ColumnRange(0, i), block.S.Block(0, 0, i, i)).Left(adjoint: true, column);
            }

            var tau = taus[i] = Householder.Annihilate(column.Column(0)[i..]);
            column.Block(i, 0, m - i, 1).CopyTo(v);
            v[0, 0] = T.One;
            var overlaps = Products.Times(block.V.Block(i, 0, m - i, i), v, Op.Adjoint);
            Products.Multiply(tau, a.Block(k + 1, k + i + 1, m, m - i), Op.None, v, Op.None, T.Zero, product);
            Products.Multiply(-tau, y.ColumnRange(0, i), Op.None, overlaps, Op.None, T.One, product);
            block.Append(tau, overlaps);
        }

        var rest = a.Block(k + 1, k + Width, m, m + 1 - Width);
        block.Right(adjoint: false, a.Block(0, k + 1, k + 1, m));
        Products.Multiply(-T.One, y, Op.None, block.V.Block(Width - 1, 0, rest.Columns, Width), Op.Adjoint, T.One, rest);
        block.Left(adjoint: true, rest);
    }
}

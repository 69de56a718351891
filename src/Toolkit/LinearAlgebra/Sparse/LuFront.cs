using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>A front that becomes L U by threshold partial pivoting. The names of its rows and columns are exchanged with them.</summary>
internal sealed unsafe class LuFront<T>(Panel<T> matrix, int complete, int[] rows, int[] columns, double tinyPivot)
    : Front<T>(matrix, complete, tinyPivot)
    where T : unmanaged, INumberBase<T>
{
    [MethodImpl(Simd.Hot)]
    protected override int EliminateOneByOne(int first, int end)
    {
        var (a, kernels, next) = (Matrix, Kernels<T>.Current, first);
        for (var j = first; j < end; j++)
        {
            if (FindPivot(a.At(0, j), next) is not (>= 0 and var row))
                continue;
            Exchange(next, j);
            (rows[next], rows[row]) = (rows[row], rows[next]);
            a.ExchangeRows(next, row);
            var below = a.Block(next + 1, next, a.Rows - next - 1, 1);
            kernels.Scale(Mixed.Reciprocal(a[next, next]), below.Origin, below.Rows);
            for (var k = next + 1; k < end; k++)
                kernels.Accumulate(-T.One, below, a.At(next, k), a.At(next + 1, k));
            next++;
        }

        return next;
    }

    protected override void Update(int first, int next, int from, int to)
    {
        var (a, count, below) = (Matrix, next - first, Matrix.Rows - next);
        var top = a.Block(first, from, count, to - from);
        Triangular.Solve(a.Block(first, first, count, count), upper: false, unitDiagonal: true, Op.None, top);
        Products.Multiply(-T.One, a.Block(next, first, below, count), Op.None, top, Op.None, T.One, a.Block(next, from, below, to - from));
    }

    protected override void Exchange(int j, int k)
    {
        (columns[j], columns[k]) = (columns[k], columns[j]);
        Matrix.ExchangeColumns(j, k);
    }

    protected override bool PrepareRound(bool hasAdvanced) => hasAdvanced;

    /// <summary>The complete row, from <paramref name="first"/> on, with the column's largest entry, or −1 if that is too small.</summary>
    [MethodImpl(Simd.Hot)]
    private int FindPivot(T* column, int first)
    {
        var kernels = Kernels<T>.Current;
        var row = first + kernels.IndexOfLargest(column + first, Complete - first);
        double best = Scalar.Abs1(column[row]), least = Threshold * kernels.Largest(column + Complete, Matrix.Rows - Complete);
        if (Math.Max(best, least) < WeightedSum.LeastPivot)
            ReplaceZero(ref column[row]);
        else if (best < least)
            return -1;
        return row;
    }
}

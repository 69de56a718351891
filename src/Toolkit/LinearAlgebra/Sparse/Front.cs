using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Partial Gaussian elimination of a dense front. Only its first rows and columns are complete and may hold pivots. A column whose
/// best such entry is small beside the rest of it is delayed: it stays in the remainder, for a later front where more rows are complete.
/// </summary>
/// <param name="a">The front. It ends up holding L and U, and the Schur complement after them.</param>
/// <param name="complete">The number of complete rows, and of complete columns.</param>
/// <param name="rows">The names of the rows, which are exchanged with them.</param>
/// <param name="columns">The names of the columns, which are exchanged with them.</param>
/// <param name="tinyPivot">What takes the place of a zero pivot.</param>
internal unsafe struct Front<T>(Panel<T> a, int complete, int[] rows, int[] columns, double tinyPivot)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>A pivot is at least this share of its column's largest entry.</summary>
    private const double Threshold = 0.3;

    /// <summary>The columns up to which elimination goes one by one.</summary>
    private const int Narrow = 8;

    public bool IsSingular { get; private set; }

    /// <summary>Eliminates as many columns as it safely can, and returns their number.</summary>
    public int Eliminate()
    {
        // Each round changes the columns that it delays, so they get another chance.
        var done = 0;
        for (var before = -1; before < done && done < complete;)
            done = Eliminate(before = done, complete);
        Update(0, done, complete, a.Columns);
        return done;
    }

    /// <summary>Takes pivots from the columns first … end − 1, and leaves the delayed ones, updated, from the returned index on.</summary>
    private int Eliminate(int first, int end)
    {
        if (end - first <= Narrow)
            return EliminateOneByOne(first, end);

        var middle = first + (Chunks.Count((end - first) / 2, Narrow) * Narrow);
        var next = Eliminate(first, middle);
        Update(first, next, middle, end);
        var delayed = middle - next;
        for (var k = 0; k < Math.Min(delayed, end - middle); k++)
            ExchangeColumns(next + k, end - 1 - k);
        var done = Eliminate(next, end - delayed);
        Update(next, done, end - delayed, end);
        return done;
    }

    [MethodImpl(Simd.Hot)]
    private int EliminateOneByOne(int first, int end)
    {
        var kernels = Kernels<T>.Current;
        var next = first;
        for (var j = first; j < end; j++)
        {
            if (FindPivot(a.At(0, j), next) is not (>= 0 and var row))
                continue;
            ExchangeColumns(next, j);
            ExchangeRows(next, row);
            var below = a.Block(next + 1, next, a.Rows - next - 1, 1);
            kernels.Scale(Mixed.Reciprocal(a[next, next]), below.Origin, below.Rows);
            for (var k = next + 1; k < end; k++)
                kernels.Accumulate(-T.One, below, a.At(next, k), a.At(next + 1, k));
            next++;
        }

        return next;
    }

    /// <summary>The complete row, from <paramref name="first"/> on, with the column's largest entry, or −1 if that is too small.</summary>
    [MethodImpl(Simd.Hot)]
    private int FindPivot(T* column, int first)
    {
        var (row, best, rest) = (first, Scalar.Abs1(column[first]), 0.0);
        for (var i = first + 1; i < complete; i++)
            if (Scalar.Abs1(column[i]) is var size && size > best)
                (row, best) = (i, size);
        for (var i = complete; i < a.Rows; i++)
            if (Scalar.Abs1(column[i]) is var size && size > rest)
                rest = size;

        if (Math.Max(best, Threshold * rest) < WeightedSum.LeastPivot)
            (column[row], IsSingular) = (Scalar.From<T>(tinyPivot), true);
        else if (best < Threshold * rest)
            return -1;
        return row;
    }

    /// <summary>Applies the pivots first … next − 1 to the columns from … to − 1.</summary>
    private readonly void Update(int first, int next, int from, int to)
    {
        if (first == next || from == to)
            return;
        int count = next - first, below = a.Rows - next;
        var top = a.Block(first, from, count, to - from);
        Triangular.Solve(a.Block(first, first, count, count), upper: false, unitDiagonal: true, Op.None, top);
        Products.Multiply(-T.One, a.Block(next, first, below, count), Op.None, top, Op.None, T.One, a.Block(next, from, below, to - from));
    }

    [MethodImpl(Simd.Hot)]
    private readonly void ExchangeRows(int i, int k)
    {
        (rows[i], rows[k]) = (rows[k], rows[i]);
        for (var j = 0; j < a.Columns && i != k; j++)
            (a[i, j], a[k, j]) = (a[k, j], a[i, j]);
    }

    [MethodImpl(Simd.Hot)]
    private readonly void ExchangeColumns(int j, int k)
    {
        (columns[j], columns[k]) = (columns[k], columns[j]);
        for (var i = 0; i < a.Rows && j != k; i++)
            (a[i, j], a[i, k]) = (a[i, k], a[i, j]);
    }
}

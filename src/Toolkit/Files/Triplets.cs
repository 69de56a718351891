using Twopar.LinearAlgebra;

namespace Twopar.Files;

/// <summary>How the entries on one side of the diagonal give those on the other.</summary>
internal enum Symmetry
{
    General,
    Symmetric,
    SkewSymmetric,
    Hermitian,
}

/// <summary>The entries of a sparse matrix in any order, counted from zero. Repeated entries add up.</summary>
internal readonly record struct Triplets(int[] Rows, int[] Columns, Values Values, int Count)
{
    /// <summary>Whether any entry lies below the diagonal, and any above it.</summary>
    public (bool Below, bool Above) Sides
    {
        get
        {
            var (below, above) = (false, false);
            for (var k = 0; k < Count && !(below && above); k++)
                (below, above) = (below | Rows[k] > Columns[k], above | Rows[k] < Columns[k]);
            return (below, above);
        }
    }

    public static Complex Mirror(Complex value, Symmetry symmetry) =>
        symmetry == Symmetry.SkewSymmetric ? 0 - value : symmetry == Symmetry.Hermitian ? Complex.Conjugate(value) : value;

    /// <summary>The index of each entry's row or column, from the starts of compressed rows or columns.</summary>
    public static int[] Expand(int[] starts, long lines, int available, Budget budget)
    {
        if (starts.Length != lines + 1 || starts[0] != 0 || starts[^1] > available || starts[^1] < 0)
            throw new TwoparException("The index arrays of a sparse matrix do not fit its size: the file is damaged.");
        var indices = budget.Allocate<int>(starts[^1]);
        for (var line = 0; line < lines; line++)
        {
            if (starts[line + 1] < starts[line] || starts[line + 1] > indices.Length)
                throw new TwoparException("The index pointers of a sparse matrix do not ascend: the file is damaged.");
            indices.AsSpan(starts[line]..starts[line + 1]).Fill(line);
        }

        budget.Release(starts);
        return indices;
    }

    /// <summary>A matrix from compressed columns, as MATLAB keeps them.</summary>
    public static Coefficient FromColumns(long rows, long columns, int[] starts, int[] rowIndices, Values values, Budget budget)
    {
        var available = Math.Min(rowIndices.Length, Math.Min(values.Real.Length, values.Imaginary?.Length ?? int.MaxValue));
        var columnIndices = Expand(starts, columns, available, budget);
        return new Triplets(rowIndices, columnIndices, values, columnIndices.Length).ToSparse(rows, columns, budget);
    }

    /// <summary>Sorts the entries into compressed rows by counting, and gives up the triplets.</summary>
    public Coefficient ToSparse(long rows, long columns, Budget budget, Symmetry symmetry = Symmetry.General)
    {
        var matrix = Compress(rows, columns, budget, symmetry);
        budget.Release(Rows);
        budget.Release(Columns);
        Values.Release(budget);
        return matrix;
    }

    /// <summary>Sorts the entries into compressed rows by counting.</summary>
    public Coefficient Compress(long rows, long columns, Budget budget, Symmetry symmetry = Symmetry.General)
    {
        var (height, width) = (Budget.Length(rows, "rows"), Budget.Length(columns, "columns"));
        budget.SpendUnbacked(
            sizeof(int) * (rows - Count), $"A sparse matrix with {rows} rows and {Wording.Count(Count, "entry", "entries")}");
        var starts = RowStarts(height, width, symmetry, budget);
        return Values.AreReal(Count) ? Scatter<double>(starts, width, symmetry, budget) : Scatter<Complex>(starts, width, symmetry, budget);
    }

    /// <summary>Where each row starts, stored one place late: scattering then moves each start to its row's end.</summary>
    private int[] RowStarts(int rows, int columns, Symmetry symmetry, Budget budget)
    {
        var starts = budget.Zeros<int>(rows + 1);
        for (var k = 0; k < Count; k++)
        {
            var (i, j) = (Rows[k], Columns[k]);
            if ((uint)i >= (uint)rows || (uint)j >= (uint)columns)
                throw new TwoparException($"A sparse matrix of size {rows}×{columns} has an entry outside it: the file is damaged.");
            starts[i + 1]++;
            if (symmetry != Symmetry.General && i != j)
                starts[j + 1]++;
        }

        var total = 0L;
        for (var i = 1; i <= rows; i++)
            (starts[i], total) = ((int)total, total + starts[i]);
        starts[0] = Budget.Length(total, "entries");
        return starts;
    }

    private SparseCoefficient<T> Scatter<T>(int[] starts, int columns, Symmetry symmetry, Budget budget)
        where T : unmanaged, INumberBase<T>
    {
        var (indices, values) = (budget.Allocate<int>(starts[0]), budget.Allocate<T>(starts[0]));
        starts[0] = 0;
        for (var k = 0; k < Count; k++)
        {
            var (i, j) = (Rows[k], Columns[k]);
            var at = starts[i + 1]++;
            (indices[at], values[at]) = (j, Scalar.From<T>(Values[k]));
            if (symmetry == Symmetry.General || i == j)
                continue;
            at = starts[j + 1]++;
            (indices[at], values[at]) = (i, Scalar.From<T>(Mirror(Values[k], symmetry)));
        }

        budget.CancellationToken.ThrowIfCancellationRequested();
        var count = Tidy(starts, indices, values);
        Array.Resize(ref indices, count);
        Array.Resize(ref values, count);
        return new SparseCoefficient<T>(starts.Length - 1, columns, starts, indices, values);
    }

    /// <summary>Sorts each row, sums repeated entries and drops zeros. Returns how many entries stay.</summary>
    private static int Tidy<T>(int[] starts, int[] indices, T[] values)
        where T : unmanaged, INumberBase<T>
    {
        var kept = 0;
        for (int row = 1, k = 0; row < starts.Length; row++)
        {
            var end = starts[row];
            if (!Ascends(indices.AsSpan(k..end)))
                indices.AsSpan(k..end).Sort(values.AsSpan(k..end));
            while (k < end)
            {
                var (column, sum) = (indices[k], values[k++]);
                while (k < end && indices[k] == column)
                    sum += values[k++];
                if (sum != T.Zero)
                    (indices[kept], values[kept++]) = (column, sum);
            }

            starts[row] = kept;
        }

        return kept;
    }

    private static bool Ascends(ReadOnlySpan<int> indices)
    {
        for (var k = 1; k < indices.Length; k++)
            if (indices[k] < indices[k - 1])
                return false;
        return true;
    }
}

/// <summary>A list of triplets that grows with the data.</summary>
internal sealed class TripletList(Budget budget, int capacity = 0)
{
    private readonly ValueList values = new(budget, capacity);
    private int[] rows = budget.Allocate<int>(capacity);
    private int[] columns = budget.Allocate<int>(capacity);

    public int Count => values.Count;

    public Triplets Triplets => new(rows, columns, values.Values, Count);

    public void Add(int row, int column, Complex value)
    {
        var at = Count;
        if (at == rows.Length)
            (rows, columns) = (budget.Grow(rows, ValueList.Doubled(at)), budget.Grow(columns, ValueList.Doubled(at)));
        (rows[at], columns[at]) = (row, column);
        values.Add(value);
    }
}

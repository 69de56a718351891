using Twopar.LinearAlgebra;

namespace Twopar;

/// <summary>
/// A matrix of a problem: real or complex, dense or sparse, and immutable. Math.NET matrices convert to it implicitly.
/// </summary>
public abstract class Coefficient
{
    private protected Coefficient(int rows, int columns) => (RowCount, ColumnCount) = (rows, columns);

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>Whether the entries are stored as real numbers.</summary>
    public abstract bool IsReal { get; }

    /// <summary>Whether only the nonzero entries are stored.</summary>
    public abstract bool IsSparse { get; }

    /// <summary>The number of stored entries.</summary>
    internal abstract long StoredCount { get; }

    /// <summary>The entry in a row and column, counted from zero.</summary>
    public abstract Complex this[int row, int column] { get; }
}

/// <summary>A dense coefficient. It takes over the entries; nobody changes them afterwards.</summary>
internal sealed class DenseCoefficient<T>(Dense<T> entries) : Coefficient(entries.Rows, entries.Columns)
    where T : unmanaged, INumberBase<T>
{
    public Dense<T> Entries => entries;

    public override bool IsReal => !Scalar.IsComplex<T>();

    public override bool IsSparse => false;

    internal override long StoredCount => (long)RowCount * ColumnCount;

    public override Complex this[int row, int column] => Scalar.ToComplex(entries[row, column]);
}

/// <summary>A coefficient in compressed rows, with the columns of each row ascending and distinct. It takes over the arrays.</summary>
internal sealed class SparseCoefficient<T>(int rows, int columns, int[] rowStarts, int[] columnIndices, T[] values) : Coefficient(rows, columns)
    where T : unmanaged, INumberBase<T>
{
    public int[] RowStarts => rowStarts;

    public int[] ColumnIndices => columnIndices;

    public T[] Values => values;

    public override bool IsReal => !Scalar.IsComplex<T>();

    public override bool IsSparse => true;

    internal override long StoredCount => rowStarts[RowCount];

    public override Complex this[int row, int column] =>
        Array.BinarySearch(columnIndices, rowStarts[row], rowStarts[row + 1] - rowStarts[row], column) is >= 0 and var at
            ? Scalar.ToComplex(values[at])
            : Complex.Zero;
}

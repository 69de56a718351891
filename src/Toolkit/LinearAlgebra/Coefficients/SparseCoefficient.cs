using System.Runtime.CompilerServices;
using Twopar.LinearAlgebra;

namespace Twopar;

/// <summary>Where the entries of a coefficient in compressed rows are, whatever their type.</summary>
internal abstract class SparseCoefficient(int rows, int columns, int[] rowStarts, int[] columnIndices) : Coefficient(rows, columns)
{
    public int[] RowStarts { get; } = rowStarts;

    public int[] ColumnIndices { get; } = columnIndices;

    public override bool IsSparse => true;

    /// <summary>Whether most rows or columns must be empty, so that it pays to skip them.</summary>
    public bool IsNearlyEmpty => StoredCount < Math.Max(RowCount, ColumnCount) / 4;

    internal override long StoredCount => RowStarts[RowCount];

    internal override SparseCoefficient ToSparse() => this;

    internal override long CountNonzeros(long limit) => StoredCount;

    /// <summary>The submatrix of the rows and columns that hold nonzero entries.</summary>
    internal Coefficient WithoutEmptyLines()
    {
        var rows = SelectRows(NonzeroRows);
        return rows.SelectColumns(rows.NonzeroColumns);
    }

    /// <summary>The matrix whose entry (i, j) is this one's (order[i], order[j]).</summary>
    internal SparseCoefficient Permuted(int[] order) => SelectRows(order).Transpose().SelectRows(order).Transpose().ToSparse();

    /// <summary>The rows and columns first … end − 1.</summary>
    internal abstract Coefficient DiagonalBlock(int first, int end);

    /// <summary>Shows the entries of the rows first … end − 1 to a visitor.</summary>
    internal abstract void VisitRows<TVisitor>(int first, int end, ref TVisitor visitor)
        where TVisitor : struct, IEntryVisitor;

    [MethodImpl(Simd.Hot)]
    private protected override (int Lower, int Upper) MeasureBandwidths()
    {
        var (starts, indices, lower, upper) = (RowStarts, ColumnIndices, 0, 0);
        for (var i = 0; i < RowCount; i++)
            if (starts[i] < starts[i + 1])
                (lower, upper) = (Math.Max(lower, i - indices[starts[i]]), Math.Max(upper, indices[starts[i + 1] - 1] - i));
        return (lower, upper);
    }

    /// <summary>Another matrix that shares this pattern.</summary>
    private protected SparseCoefficient<T> WithValues<T>(T[] values)
        where T : unmanaged, INumberBase<T> => new(RowCount, ColumnCount, RowStarts, ColumnIndices, values);

    /// <summary>The position of the entry that is stored at an index.</summary>
    private protected (int Row, int Column) PositionOf(int index)
    {
        var row = 0;
        while (RowStarts[row + 1] <= index)
            row++;
        return (row, ColumnIndices[index]);
    }
}

/// <summary>A coefficient in compressed rows, with the columns of each row ascending and distinct. It takes over the arrays.</summary>
internal sealed class SparseCoefficient<T>(int rows, int columns, int[] rowStarts, int[] columnIndices, T[] values)
    : SparseCoefficient(rows, columns, rowStarts, columnIndices)
    where T : unmanaged, INumberBase<T>
{
    private SparseCoefficient<T>? transposed;

    public T[] Values => values;

    /// <summary>The transpose, kept for later products.</summary>
    public SparseCoefficient<T> Transposed => transposed ??= IsSymmetric ? this : Transpose();

    public override bool IsReal => !Scalar.IsComplex<T>();

    /// <summary>This matrix, or a real one on the same pattern if no entry has an imaginary part.</summary>
    public SparseCoefficient Narrowed() => !IsReal && new Dense<T>(values, (int)StoredCount, 1) is var entries && entries.HasRealEntries()
        ? WithValues(entries.To<double>().Data)
        : this;

    internal override void Multiply<TVector>(TVector alpha, Dense<TVector> x, TVector beta, Dense<TVector> y, Op op = Op.None)
    {
        CheckProduct(x, y, op);
        new SparseProduct<T, TVector>(this, alpha, x, beta, y, op).Run();
    }

    internal override (int Row, int Column)? FindNonFinite() =>
        Scan.IndexOfNonFinite<T>(values.AsSpan(0, (int)StoredCount)) is >= 0 and var at ? PositionOf(at) : null;

    [MethodImpl(Simd.Hot)]
    internal override Coefficient SelectRows(int[] rows)
    {
        var result = new SparseBuilder<T>(rows.Length, ColumnCount, rows.Length);
        foreach (var i in rows)
        {
            for (var p = RowStarts[i]; p < RowStarts[i + 1]; p++)
                result.Add(ColumnIndices[p], values[p]);
            result.EndRow();
        }

        return result.Build();
    }

    [MethodImpl(Simd.Hot)]
    internal override Coefficient SelectColumns(int[] columns)
    {
        var (sorted, places) = (columns.ToArray(), Indices.Range(columns.Length));
        Array.Sort(sorted, places);
        var result = new SparseBuilder<T>(RowCount, columns.Length, columns.Length);
        for (var i = 0; i < RowCount; i++)
        {
            for (var p = RowStarts[i]; p < RowStarts[i + 1]; p++)
                for (var k = Indices.LowerBound(sorted, ColumnIndices[p]); k < sorted.Length && sorted[k] == ColumnIndices[p]; k++)
                    result.Add(places[k], values[p]);
            result.EndRow();
        }

        return result.Build();
    }

    [MethodImpl(Simd.Hot)]
    internal override SparseCoefficient<T> Transpose()
    {
        var count = (int)StoredCount;
        var (starts, indices, entries) = (new int[ColumnCount + 1], Memory.Uninitialized<int>(count), Memory.Uninitialized<T>(count));
        foreach (var j in ColumnIndices.AsSpan(0, count))
            starts[j]++;
        Indices.Accumulate(starts);
        for (var i = RowCount - 1; i >= 0; i--)
            for (var p = RowStarts[i]; p < RowStarts[i + 1]; p++)
            {
                var at = --starts[ColumnIndices[p]];
                (indices[at], entries[at]) = (i, values[p]);
            }

        return new SparseCoefficient<T>(ColumnCount, RowCount, starts, indices, entries);
    }

    [MethodImpl(Simd.Hot)]
    internal override Coefficient Scaled(double[] rows, double[] columns)
    {
        var scaled = Memory.Uninitialized<T>((int)StoredCount);
        for (var i = 0; i < RowCount; i++)
            for (var p = RowStarts[i]; p < RowStarts[i + 1]; p++)
                scaled[p] = Scalar.Times(values[p], rows[i] * columns[ColumnIndices[p]]);
        return WithValues(scaled);
    }

    internal override Coefficient DiagonalBlock(int first, int end)
    {
        var result = new SparseBuilder<T>(end - first, end - first, RowStarts[end] - RowStarts[first]);
        for (var i = first; i < end; i++)
        {
            for (var p = RowStarts[i]; p < RowStarts[i + 1]; p++)
                if (ColumnIndices[p] >= first && ColumnIndices[p] < end)
                    result.Add(ColumnIndices[p] - first, values[p]);
            result.EndRow();
        }

        return result.Build();
    }

    internal override Coefficient Map(Func<double, double> f) => WithValues(Array.ConvertAll(values, entry => f(Mixed.Abs(entry))));

    internal override void Visit<TVisitor>(ref TVisitor visitor) => VisitRows(0, RowCount, ref visitor);

    [MethodImpl(Simd.Hot)]
    internal override unsafe void VisitRows<TVisitor>(int first, int end, ref TVisitor visitor)
    {
        var local = visitor;
        fixed (int* starts = RowStarts, indices = ColumnIndices)
        fixed (T* entries = values)
            for (nint i = first, p = RowStarts[first], last = RowStarts[end]; p < last; i++)
                for (nint stop = starts[i + 1]; p < stop; p++)
                    local.Visit((int)i, indices[p], entries[p]);
        visitor = local;
    }

    private protected override Complex At(int row, int column) => Scalar.ToComplex(Entry(row, column));

    private protected override (int Row, int Column)? Find(Func<Complex, bool> matches) =>
        Array.FindIndex(values, 0, (int)StoredCount, entry => matches(Scalar.ToComplex(entry))) is >= 0 and var at ? PositionOf(at) : null;

    [MethodImpl(Simd.Hot)]
    private protected override bool EqualsTranspose(bool conjugate)
    {
        // From both ends inwards, since boundary rows are what most often breaks symmetry.
        for (var k = 0; k < RowCount; k++)
        {
            var i = k % 2 == 0 ? k / 2 : RowCount - 1 - (k / 2);
            for (var p = RowStarts[i]; p < RowStarts[i + 1]; p++)
                if (Entry(ColumnIndices[p], i) != (conjugate ? Scalar.Conj(values[p]) : values[p]))
                    return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Entry(int row, int column)
    {
        var (start, end) = (RowStarts[row], RowStarts[row + 1]);
        var at = start + Indices.LowerBound(ColumnIndices.AsSpan(start, end - start), column);
        return at < end && ColumnIndices[at] == column ? values[at] : T.Zero;
    }
}

using System.Runtime.CompilerServices;
using Twopar.LinearAlgebra;

namespace Twopar;

/// <summary>A dense coefficient. It takes over the entries; nobody changes them afterwards.</summary>
internal sealed class DenseCoefficient<T>(Dense<T> entries) : Coefficient(entries.Rows, entries.Columns)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The entries from which it pays to look whether most of them are zero.</summary>
    private const int Large = 1 << 16;

    private StrongBox<SparseCoefficient?>? compressed;

    public Dense<T> Entries => entries;

    public override bool IsReal => !Scalar.IsComplex<T>();

    public override bool IsSparse => false;

    internal override long StoredCount => (long)RowCount * ColumnCount;

    /// <summary>A sparse copy of a large matrix that is nearly all zeros, as a mass or boundary matrix from a dense file is.</summary>
    private SparseCoefficient? Compressed =>
        (compressed ??= new(StoredCount >= Large && CountNonzeros(StoredCount / 32) <= StoredCount / 32 ? Compress() : null)).Value;

    internal override void Multiply<TVector>(TVector alpha, Dense<TVector> x, TVector beta, Dense<TVector> y, Op op = Op.None)
    {
        CheckProduct(x, y, op);
        if (Compressed is { } sparse)
            sparse.Multiply(alpha, x, beta, y, op);
        else if (entries is Dense<TVector> same)
            Products.Multiply(alpha, same, op, x, Op.None, beta, y);
        else if (entries is Dense<double> real && x is Dense<Complex> source && y is Dense<Complex> target)
            Products.MultiplyMixed(Scalar.ToComplex(alpha), real, op, source, Scalar.ToComplex(beta), target);
    }

    internal override (int Row, int Column)? FindNonFinite()
    {
        for (var j = 0; j < ColumnCount; j++)
            if (Scan.IndexOfNonFinite<T>(entries.Column(j)) is >= 0 and var i)
                return (i, j);
        return null;
    }

    internal override Coefficient SelectRows(int[] rows) =>
        new DenseCoefficient<T>(Dense<T>.Create(rows.Length, ColumnCount, (i, j) => entries[rows[i], j]));

    internal override Coefficient SelectColumns(int[] columns)
    {
        var result = Dense<T>.Uninitialized(RowCount, columns.Length);
        for (var j = 0; j < columns.Length; j++)
            entries.Column(columns[j]).CopyTo(result.Column(j));
        return new DenseCoefficient<T>(result);
    }

    internal override Coefficient Map(Func<double, double> f) =>
        new DenseCoefficient<double>(Dense<double>.Create(RowCount, ColumnCount, (i, j) => f(Mixed.Abs(entries[i, j]))));

    internal override Coefficient Transpose() => new DenseCoefficient<T>(entries.Transpose());

    [MethodImpl(Simd.Hot)]
    internal override Coefficient Scaled(double[] rows, double[] columns)
    {
        var result = Dense<T>.Uninitialized(RowCount, ColumnCount);
        for (var j = 0; j < ColumnCount; j++)
        {
            var source = entries.Column(j);
            var target = result.Column(j);
            for (var i = 0; i < source.Length; i++)
                target[i] = Scalar.Times(source[i], rows[i] * columns[j]);
        }

        return new DenseCoefficient<T>(result);
    }

    internal override SparseCoefficient ToSparse() => Compressed ?? Compress();

    [MethodImpl(Simd.Hot)]
    private SparseCoefficient<T> Compress()
    {
        var transposed = new SparseBuilder<T>(ColumnCount, RowCount, (int)CountNonzeros(long.MaxValue));
        for (var j = 0; j < ColumnCount; j++)
        {
            var column = entries.Column(j);
            for (var i = 0; i < column.Length; i++)
                if (column[i] != T.Zero)
                    transposed.Add(i, column[i]);
            transposed.EndRow();
        }

        return transposed.Build().Transpose();
    }

    [MethodImpl(Simd.Hot)]
    internal override long CountNonzeros(long limit)
    {
        long count = 0;
        for (var j = 0; j < ColumnCount && count <= limit; j++)
            foreach (var entry in entries.Column(j))
                count += entry != T.Zero ? 1 : 0;
        return count;
    }

    [MethodImpl(Simd.Hot)]
    internal override void Visit<TVisitor>(ref TVisitor visitor)
    {
        var local = visitor;
        for (var j = 0; j < ColumnCount; j++)
        {
            var column = entries.Column(j);
            for (var i = 0; i < column.Length; i++)
                local.Visit(i, j, column[i]);
        }

        visitor = local;
    }

    private protected override Complex At(int row, int column) => Scalar.ToComplex(entries[row, column]);

    private protected override (int Row, int Column)? Find(Func<Complex, bool> matches)
    {
        for (var j = 0; j < ColumnCount; j++)
            for (var i = 0; i < RowCount; i++)
                if (matches(At(i, j)))
                    return (i, j);
        return null;
    }

    [MethodImpl(Simd.Hot)]
    private protected override bool EqualsTranspose(bool conjugate)
    {
        const int Strip = 32;
        for (var first = 0; first < RowCount; first += Strip)
            for (var j = first; j < ColumnCount; j++)
                for (var i = first; i < Math.Min(first + Strip, j + 1); i++)
                    if (entries[i, j] != (conjugate ? Scalar.Conj(entries[j, i]) : entries[j, i]))
                        return false;
        return true;
    }

    private protected override (int Lower, int Upper) MeasureBandwidths()
    {
        var (lower, upper) = (0, 0);
        for (var j = 0; j < ColumnCount; j++)
            if (entries.Column(j).IndexOfAnyExcept(T.Zero) is >= 0 and var first)
                (lower, upper) = (Math.Max(lower, entries.Column(j).LastIndexOfAnyExcept(T.Zero) - j), Math.Max(upper, j - first));
        return (lower, upper);
    }
}

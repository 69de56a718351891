using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// y = α op(A) x + β y for compressed rows. Each thread owns a range of y, and each entry of y is summed in one fixed order,
/// so the result does not depend on the number of threads.
/// </summary>
internal sealed class SparseProduct<T, TVector>(
    SparseCoefficient<T> a, TVector alpha, Dense<TVector> x, TVector beta, Dense<TVector> y, Op op)
    where T : unmanaged, INumberBase<T>
    where TVector : unmanaged, INumberBase<TVector>
{
    /// <summary>
    /// The stored entries in one piece of work: enough to pay for a thread, and few enough to stay in cache for the next column.
    /// </summary>
    private const int PieceEntries = 1 << 15;

    private readonly int pieces = (int)Math.Clamp(a.StoredCount / PieceEntries, 1, Math.Max(y.Rows, 1));
    private readonly bool conjugate = op == Op.Adjoint;

    public void Run()
    {
        if (a.IsNearlyEmpty)
            MultiplyFewRows();
        else if (op == Op.None)
            ForEachPiece((first, end, j) => Gather(a, first, end, j));
        else if (pieces == 1 || a.Bandwidths.Lower + (long)a.Bandwidths.Upper < y.Rows / pieces / 4)
            ForEachPiece(ScatterBand);
        else
            GatherTransposed(a.Transposed);
    }

    private void GatherTransposed(SparseCoefficient<T> transposed) => ForEachPiece((first, end, j) => Gather(transposed, first, end, j));

    private void ForEachPiece(Action<int, int, int> kernel)
    {
        if (pieces < 4)
            Piece(0, y.Rows);
        else
            Compute.For(pieces, k => Piece((int)((long)y.Rows * k / pieces), (int)((long)y.Rows * (k + 1) / pieces)));

        void Piece(int first, int end)
        {
            for (var j = 0; j < y.Columns; j++)
                kernel(first, end, j);
        }
    }

    /// <summary>Touches only the rows that hold entries.</summary>
    private void MultiplyFewRows()
    {
        for (var j = 0; j < y.Columns; j++)
        {
            ScaleTarget(y.Column(j));
            AddRows(a.NonzeroRows, x.Column(j), y.Column(j));
        }
    }

    [MethodImpl(Simd.Hot)]
    private void AddRows(int[] rows, ReadOnlySpan<TVector> source, Span<TVector> target)
    {
        var (starts, indices, values) = (a.RowStarts, a.ColumnIndices, a.Values);
        foreach (var i in rows)
            for (var p = starts[i]; p < starts[i + 1]; p++)
            {
                var (to, from) = op == Op.None ? (i, indices[p]) : (indices[p], i);
                target[to] += alpha * Mixed.Times(Entry(values[p]), source[from]);
            }
    }

    [MethodImpl(Simd.Hot)]
    private unsafe void Gather(SparseCoefficient<T> matrix, int first, int end, int column)
    {
        var (factor, keep, overwrite, conjugated) = (alpha, beta, beta == TVector.Zero, conjugate);
        fixed (int* starts = matrix.RowStarts, indices = matrix.ColumnIndices)
        fixed (T* values = matrix.Values)
        fixed (TVector* source = x.Column(column), target = y.Column(column))
            for (nint i = first, p = starts[first]; i < end; i++)
            {
                var sum = TVector.Zero;
                for (nint stop = starts[i + 1]; p < stop; p++)
                    sum += Mixed.Times(Scalar.IsComplex<T>() && conjugated ? Scalar.Conj(values[p]) : values[p], source[indices[p]]);
                target[i] = overwrite ? Mixed.Times(factor, sum) : Mixed.Times(factor, sum) + Mixed.Times(keep, target[i]);
            }
    }

    /// <summary>
    /// The entries first … end − 1 of a transposed product, from the rows whose band reaches them. It needs no transposed copy.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private unsafe void ScatterBand(int first, int end, int column)
    {
        ScaleTarget(y.Column(column)[first..end]);
        var (lower, upper) = a.Bandwidths;
        var (top, bottom, factor) = (Math.Clamp(first - upper, 0, a.RowCount), (int)Math.Min((long)end + lower, a.RowCount), alpha);
        fixed (int* starts = a.RowStarts, indices = a.ColumnIndices)
        fixed (T* values = a.Values)
        fixed (TVector* source = x.Column(column), target = y.Column(column))
            for (nint i = top, p = starts[top]; i < bottom; i++)
            {
                var scaled = Mixed.Times(factor, source[i]);
                for (nint stop = starts[i + 1]; p < stop; p++)
                    if ((uint)(indices[p] - first) < (uint)(end - first))
                        target[indices[p]] += Mixed.Times(Entry(values[p]), scaled);
            }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Entry(T value) => Scalar.IsComplex<T>() && conjugate ? Scalar.Conj(value) : value;

    private void ScaleTarget(Span<TVector> target)
    {
        if (beta == TVector.Zero)
            target.Clear();
        else if (beta != TVector.One)
            Vectors.Scale(beta, target);
    }
}

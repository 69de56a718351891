using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Twopar.LinearAlgebra;

/// <summary>Copies between coefficients and Math.NET matrices.</summary>
internal static class MathNetMatrices
{
    public static Coefficient Import<T>(Matrix<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var (rows, columns) = (matrix.RowCount, matrix.ColumnCount);
        if (matrix.Storage.IsDense)
            return Coefficient.Of(new Dense<T>(matrix.ToColumnMajorArray(), rows, columns));

        if (matrix.Storage is DiagonalMatrixStorage<T> diagonal)
            return FromDiagonal(diagonal);

        var source = matrix.Storage as SparseCompressedRowMatrixStorage<T> ?? SparseCompressedRowMatrixStorage<T>.OfMatrix(matrix.Storage);
        var copy = new SparseBuilder<T>(rows, columns, source.ValueCount);
        for (var i = 0; i < rows; i++)
        {
            for (var p = source.RowPointers[i]; p < source.RowPointers[i + 1]; p++)
                if (source.Values[p] != T.Zero)
                    copy.Add(source.ColumnIndices[p], source.Values[p]);
            copy.EndRow();
        }

        return copy.Build().Narrowed();
    }

    public static Matrix<T> Export<T>(Coefficient matrix)
        where T : unmanaged, INumberBase<T>
    {
        var (rows, columns) = (matrix.RowCount, matrix.ColumnCount);
        if (!matrix.IsSparse)
            return Matrix<T>.Build.Dense(rows, columns, matrix.ToDense<T>().Data);

        var copy = Combination.ToSparse<T>([(Complex.One, matrix)]);
        var result = Matrix<T>.Build.Sparse(rows, columns);
        var storage = (SparseCompressedRowMatrixStorage<T>)result.Storage;
        copy.RowStarts.CopyTo(storage.RowPointers, 0);
        (storage.ColumnIndices, storage.Values) = (copy.ColumnIndices, copy.Values);
        return result;
    }

    /// <summary>Math.NET's own conversion to compressed rows takes quadratic time for a diagonal matrix.</summary>
    private static SparseCoefficient FromDiagonal<T>(DiagonalMatrixStorage<T> diagonal)
        where T : unmanaged, INumberBase<T>
    {
        var copy = new SparseBuilder<T>(diagonal.RowCount, diagonal.ColumnCount, diagonal.Data.Length);
        for (var i = 0; i < diagonal.RowCount; i++)
        {
            if (i < diagonal.Data.Length && diagonal.Data[i] != T.Zero)
                copy.Add(i, diagonal.Data[i]);
            copy.EndRow();
        }

        return copy.Build().Narrowed();
    }
}

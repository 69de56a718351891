namespace Twopar.Files;

/// <summary>Walks over the entries that a matrix stores.</summary>
internal static class StoredEntries
{
    /// <summary>A sparse matrix row by row, a dense one column by column.</summary>
    public static IEnumerable<(int Row, int Column, Complex Value)> Of(Coefficient matrix) => matrix switch
    {
        SparseCoefficient<double> real => Sparse(real),
        SparseCoefficient<Complex> complex => Sparse(complex),
        _ => Dense(matrix),
    };

    private static IEnumerable<(int, int, Complex)> Sparse<T>(SparseCoefficient<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        for (var i = 0; i < matrix.RowCount; i++)
            for (var k = matrix.RowStarts[i]; k < matrix.RowStarts[i + 1]; k++)
                yield return (i, matrix.ColumnIndices[k], LinearAlgebra.Scalar.ToComplex(matrix.Values[k]));
    }

    private static IEnumerable<(int, int, Complex)> Dense(Coefficient matrix)
    {
        for (var j = 0; j < matrix.ColumnCount; j++)
            for (var i = 0; i < matrix.RowCount; i++)
                yield return (i, j, matrix[i, j]);
    }
}

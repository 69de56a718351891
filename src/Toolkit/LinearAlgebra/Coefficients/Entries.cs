namespace Twopar.LinearAlgebra;

/// <summary>Changes of a sparse matrix that depend on where each entry is.</summary>
internal static class Entries
{
    /// <summary>The matrix with each entry (i, j) times 2^exponent(i, j), and without those whose exponent is null.</summary>
    public static Coefficient Rescaled(this Coefficient matrix, Func<int, int, int?> exponent) => matrix.ToSparse() switch
    {
        SparseCoefficient<double> real => Rescaled(real, exponent),
        var complex => Rescaled((SparseCoefficient<Complex>)complex, exponent),
    };

    /// <summary>Σ |A| / ‖A‖ over some matrices: which unknowns their combinations couple, and how strongly.</summary>
    public static SparseCoefficient<double> Couplings(IEnumerable<Coefficient> matrices) => Combination.ToSparse<double>(
        [.. matrices.Select(matrix => ((Complex)SmallSystems.Reciprocal(matrix.Norm), (Coefficient)Moduli(matrix)))]);

    private static SparseCoefficient Moduli(Coefficient matrix) => matrix.ToSparse().Map(size => size).ToSparse();

    private static SparseCoefficient<T> Rescaled<T>(SparseCoefficient<T> matrix, Func<int, int, int?> exponent)
        where T : unmanaged, INumberBase<T>
    {
        var result = new SparseBuilder<T>(matrix.RowCount, matrix.ColumnCount, (int)matrix.StoredCount);
        for (var i = 0; i < matrix.RowCount; i++)
        {
            for (var p = matrix.RowStarts[i]; p < matrix.RowStarts[i + 1]; p++)
                if (matrix.Values[p] != T.Zero && exponent(i, matrix.ColumnIndices[p]) is { } power)
                    result.Add(matrix.ColumnIndices[p], Scalar.Times(matrix.Values[p], Math.ScaleB(1, power)));
            result.EndRow();
        }

        return result.Build();
    }
}

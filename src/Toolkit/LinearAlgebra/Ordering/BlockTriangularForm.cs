using CSparse.Ordering;
using CSparse.Storage;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The Dulmage–Mendelsohn decomposition: the block of each row and column in the finest permutation to block triangular form.
/// </summary>
/// <param name="RowBlocks">The block of each row.</param>
/// <param name="ColumnBlocks">The block of each column.</param>
/// <param name="Depth">The longest chain of blocks in which each depends on the next.</param>
internal sealed record BlockTriangularForm(int[] RowBlocks, int[] ColumnBlocks, int Depth)
{
    /// <summary>The form of a matrix whose stored entries are all nonzero; null if no values could make it regular.</summary>
    public static BlockTriangularForm? Of(SparseCoefficient matrix)
    {
        // Compressed rows are the compressed columns of the transpose, so rows and columns change places.
        var n = matrix.RowCount;
        var transposed = DulmageMendelsohn.Generate(new SymbolicColumnStorage(n, n, matrix.RowStarts, matrix.ColumnIndices, true), 0);
        if (transposed.StructuralRank < n)
            return null;
        var (rows, columns, depths) = (new int[n], new int[n], new int[transposed.Blocks]);
        for (var block = 0; block < transposed.Blocks; block++)
            for (var k = transposed.BlockRowPointers[block]; k < transposed.BlockRowPointers[block + 1]; k++)
                (rows[transposed.ColumnPermutation[k]], columns[transposed.RowPermutation[k]]) = (block, block);

        foreach (var i in transposed.ColumnPermutation.AsSpan(0, n))
            for (var p = matrix.RowStarts[i]; p < matrix.RowStarts[i + 1]; p++)
                if (columns[matrix.ColumnIndices[p]] is var earlier && earlier != rows[i])
                    depths[rows[i]] = Math.Max(depths[rows[i]], depths[earlier] + 1);
        return new(rows, columns, depths.Max() + 1);
    }
}

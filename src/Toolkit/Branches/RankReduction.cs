using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>
/// Brings B3 to diag(I, 0) by Gauss–Jordan elimination with complete pivoting. That reveals its rank,
/// and unlike an SVD it leaves the zeros of a structured pencil exact.
/// </summary>
internal static class RankReduction
{
    /// <summary>Transforms B1, B2 and B3 alike, applies the column operations to a basis too, and returns the rank.</summary>
    public static int Apply(Dense<Complex>[] parts, Dense<Complex> basis, double negligible)
    {
        var (size, rank) = (parts[2].Rows, 0);
        Dense<Complex>[] withBasis = [.. parts, basis];
        for (; rank < size && Largest(parts[2], rank) is var (row, column, pivot) && Scalar.Abs1(pivot) > negligible; rank++)
        {
            Compute.ThrowIfCancelled();
            Array.ForEach(parts, part => Exchange(part.Block(rank, 0, 1, size), part.Block(row, 0, 1, size)));
            Array.ForEach(withBasis, part => Exchange(part.ColumnRange(rank, 1), part.ColumnRange(column, 1)));
            Clear(parts, withBasis, rank);
        }

        return rank;
    }

    private static (int Row, int Column, Complex Value) Largest(Dense<Complex> a, int from)
    {
        var (row, column, largest) = (from, from, 0.0);
        for (var j = from; j < a.Columns; j++)
            for (var i = from; i < a.Rows; i++)
                if (Scalar.Abs1(a[i, j]) > largest)
                    (row, column, largest) = (i, j, Scalar.Abs1(a[i, j]));
        return (row, column, a[row, column]);
    }

    private static void Exchange(Dense<Complex> a, Dense<Complex> b)
    {
        var kept = a.Copy();
        b.CopyTo(a);
        kept.CopyTo(b);
    }

    /// <summary>Turns row and column k of B3 into those of the identity.</summary>
    private static void Clear(Dense<Complex>[] parts, Dense<Complex>[] withBasis, int k)
    {
        var (third, size) = (parts[2], parts[2].Rows);
        var pivot = third[k, k];
        for (var j = k + 1; j < size; j++)
            if (third[k, j] / pivot is var multiplier && multiplier != 0)
                foreach (var part in withBasis)
                    Vectors.Axpy<Complex>(-multiplier, part.Column(k), part.Column(j));

        var below = third.Column(k)[(k + 1)..].ToArray();
        foreach (var part in parts)
            for (var j = 0; j < size; j++)
                if ((part[k, j] /= pivot) != 0)
                    Vectors.Axpy<Complex>(-part[k, j], below, part.Column(j)[(k + 1)..]);
    }
}

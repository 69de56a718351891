using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>
/// An orthonormal basis of vectors that gain a block of length n with every step. Block j of vector k is Z a_k[:, j] for one
/// orthonormal Z, so that k vectors take the memory of k blocks and not of k²/2, and inner products need only the small a_k.
/// </summary>
/// <param name="length">n.</param>
/// <param name="mostBlocks">The number of blocks past which none matters: the degree of a polynomial.</param>
internal sealed class TensorBasis(int length, int mostBlocks)
{
    /// <summary>The share of a vector below which what is left of it is rounding.</summary>
    private const double Rounding = 1e-15;

    private readonly Subspace z = new(length);
    private readonly List<Dense<Complex>> slices = [];

    public int Count => slices.Count;

    /// <summary>Σ_j weight(j) · (block j of the last vector); null if all weights are zero.</summary>
    public Vec? CombineBlocks(Func<int, Complex> weight)
    {
        var weights = Dense<Complex>.Create(slices[^1].Columns, 1, (j, _) => weight(j));
        return Array.TrueForAll(weights.Data, w => w == 0) ? null : z.Combine(Products.Times(slices[^1], weights).Data);
    }

    /// <summary>The first block of Σ_k coordinates[k] · (vector k).</summary>
    public Vec FirstBlock(ReadOnlySpan<Complex> coordinates)
    {
        var sum = new Complex[z.Count];
        for (var k = 0; k < coordinates.Length; k++)
            Vectors.Axpy<Complex>(coordinates[k], slices[k].Column(0), sum.AsSpan(0, slices[k].Rows));
        return z.Combine(sum);
    }

    /// <summary>
    /// Orthogonalizes the vector with a new first block, followed by the blocks of the last vector, and adds it if anything is left.
    /// Returns its coordinates, the last of which is the length of what was left.
    /// </summary>
    public Complex[] Add(Vec first)
    {
        var head = z.Add(first);
        var slice = new Dense<Complex>(z.Count, Count == 0 ? 1 : Math.Min(mostBlocks, slices[^1].Columns + 1));
        head.CopyTo(slice.Column(0));
        if (Count > 0)
            slices[^1].ColumnRange(0, slice.Columns - 1).CopyTo(slice.Block(0, 1, slices[^1].Rows, slice.Columns - 1));

        var (coordinates, size) = (new Complex[Count + 1], SmallSystems.Norm(slice));
        for (var pass = 0; pass < 2; pass++)
            for (var k = 0; k < Count; k++)
                coordinates[k] += Remove(slices[k], slice);
        var rest = SmallSystems.Norm(slice);
        if (rest > Rounding * size && Count < (long)length * mostBlocks)
        {
            Vectors.Scale<Complex>(1 / rest, slice.Data);
            coordinates[^1] = rest;
            slices.Add(slice);
        }

        return coordinates;
    }

    /// <summary>Subtracts from a slice its part along an earlier one, which is no larger, and returns the coefficient.</summary>
    private static Complex Remove(Dense<Complex> earlier, Dense<Complex> slice)
    {
        var product = Complex.Zero;
        for (var j = 0; j < earlier.Columns; j++)
            product += Vectors.Dot<Complex>(earlier.Column(j), slice.Column(j)[..earlier.Rows]);
        for (var j = 0; j < earlier.Columns; j++)
            Vectors.Axpy<Complex>(-product, earlier.Column(j), slice.Column(j)[..earlier.Rows]);
        return product;
    }
}

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The exchange of two real diagonal blocks of order one or two, by the direct method of Bai and Demmel.</summary>
internal static unsafe class BlockExchange
{
    /// <summary>
    /// In [A C; 0 B] the invariant subspace of B is spanned by [X; I] with A X − X B = −C. The rotations that make this triangular
    /// exchange the blocks. They are tried on a copy, and refused if they leave more than rounding errors below the new blocks.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static bool TryPlan<T>(Panel<T> blocks, int upper, ref Span<Rotation<T>> rotations)
        where T : unmanaged, INumberBase<T>
    {
        int order = blocks.Rows, lower = order - upper, count = 0;
        var memory = stackalloc T[4 * 6];
        var both = new Panel<T>(memory, order, order + lower, 4);
        Panel<T> trial = both.ColumnRange(0, order), basis = both.ColumnRange(order, lower);
        blocks.CopyTo(trial);
        Vectors.Divide(new Span<T>(memory, 16), Scalar.From<T>(Vectors.LargestPart(new ReadOnlySpan<T>(memory, 16))));

        SolveSylvester(trial, upper, basis);
        for (var j = 0; j < lower; j++)
            basis[upper + j, j] = T.One;
        for (var j = 0; j < lower; j++)
        {
            for (var i = upper + j - 1; i >= j; i--)
            {
                var rotation = rotations[count++] = Rotation<T>.OfColumn(i, basis[i, j], basis[i + 1, j]);
                rotation.Left(both);
                rotation.Right(trial);
            }
        }

        rotations = rotations[..count];
        for (var j = 0; j < lower; j++)
            for (var i = lower; i < order; i++)
                if (!(Scalar.Abs1(trial[i, j]) <= 20 * Scalar.Roundoff))
                    return false;
        return true;
    }

    /// <summary>Solves for the entries of X as one linear system, whose tiny pivots are raised to the square of the roundoff.</summary>
    [MethodImpl(Simd.Hot)]
    private static void SolveSylvester<T>(Panel<T> blocks, int upper, Panel<T> x)
        where T : unmanaged, INumberBase<T>
    {
        var unknowns = upper * x.Columns;
        var memory = stackalloc T[4 * 5];
        var system = new Panel<T>(memory, unknowns, unknowns + 1, 4);
        for (var j = 0; j < x.Columns; j++)
        {
            for (var i = 0; i < upper; i++)
            {
                var equation = i + (j * upper);
                for (var k = 0; k < upper; k++)
                    system[equation, k + (j * upper)] += blocks[i, k];
                for (var k = 0; k < x.Columns; k++)
                    system[equation, i + (k * upper)] -= blocks[upper + k, upper + j];
                system[equation, unknowns] = -blocks[i, upper + j];
            }
        }

        BlockSystem.Solve(system, Scalar.Roundoff * Scalar.Roundoff, Scalar.Roundoff * Scalar.Roundoff);
        for (var k = 0; k < unknowns; k++)
            x[k % upper, k / upper] = system[k, unknowns];
    }
}

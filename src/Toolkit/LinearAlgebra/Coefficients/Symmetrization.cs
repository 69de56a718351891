using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A diagonal similarity D⁻¹A D that gives mirrored entries the same modulus. Where convection outweighs diffusion, the ratios along
/// a stream line multiply up to any size, so D is kept as exponents of two. Local balancing cannot find it: rows and columns have the
/// same sums already.
/// </summary>
internal static class Symmetrization
{
    /// <summary>The range of D, as a power of two, up to which the lack of symmetry costs few digits.</summary>
    private const int HarmlessRange = 16;

    /// <summary>
    /// Whether each unknown is tied to the next in both directions, and about equally. That is the usual case of a dense or banded
    /// matrix, and one pass shows it. Such a matrix is irreducible and needs no similarity.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static bool IsEvenChain(IReadOnlyList<Coefficient> matrices)
    {
        var n = matrices[0].RowCount;
        var links = new Links(new float[n], new float[n], 0);
        foreach (var matrix in matrices)
        {
            links = links with { Weight = SmallSystems.Reciprocal(matrix.Norm) };
            if (matrix.IsSparse)
                matrix.Visit(ref links);
            for (var i = 0; i < n - 1 && !matrix.IsSparse; i++)
            {
                links.Visit(i, i + 1, matrix[i, i + 1]);
                links.Visit(i + 1, i, matrix[i + 1, i]);
            }
        }

        var (product, limit) = (1.0, Math.ScaleB(1, 2 * HarmlessRange));
        for (var i = 0; i < n - 1; i++)
            if (!((product *= links.Below[i] / links.Above[i]) < limit && product * limit > 1))
                return false;
        return true;
    }

    /// <summary>The exponents of D; null unless it has a wide range and makes the matrix smaller, as it does if the ratios agree.</summary>
    /// <param name="sizes">The moduli of the entries.</param>
    public static int[]? Exponents(SparseCoefficient<double> sizes)
    {
        var logs = AlongTrees(sizes);
        var (before, after) = (0.0, 0.0);
        for (var i = 0; i < logs.Length; i++)
            for (var p = sizes.RowStarts[i]; p < sizes.RowStarts[i + 1]; p++)
                (before, after) =
                    (before + sizes.Values[p], after + (sizes.Values[p] * double.Exp2(logs[sizes.ColumnIndices[p]] - logs[i])));
        return logs.Max() - logs.Min() > HarmlessRange && after < before ? Array.ConvertAll(logs, log => (int)Math.Round(log)) : null;
    }

    /// <summary>log₂ D, from the ratios along a breadth-first tree of the entries that have a mirror image.</summary>
    private static double[] AlongTrees(SparseCoefficient<double> sizes)
    {
        var (logs, seen, queue) = (new double[sizes.RowCount], new bool[sizes.RowCount], new Queue<int>());
        for (var root = 0; root < logs.Length; root++)
        {
            if (!seen[root])
                queue.Enqueue(root);
            for (seen[root] = true; queue.TryDequeue(out var i);)
            {
                for (var p = sizes.RowStarts[i]; p < sizes.RowStarts[i + 1]; p++)
                {
                    var j = sizes.ColumnIndices[p];
                    if (seen[j] || sizes[j, i].Real / sizes.Values[p] is var ratio && !double.IsNormal(ratio))
                        continue;
                    (logs[j], seen[j]) = (logs[i] + (Math.Log2(ratio) / 2), true);
                    queue.Enqueue(j);
                }
            }
        }

        return logs;
    }

    private readonly record struct Links(float[] Above, float[] Below, double Weight) : IEntryVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<T>(int row, int column, T value)
            where T : unmanaged, INumberBase<T>
        {
            if (column == row + 1)
                Above[row] += (float)(Weight * Scalar.Abs1(value));
            else if (row == column + 1)
                Below[column] += (float)(Weight * Scalar.Abs1(value));
        }
    }
}

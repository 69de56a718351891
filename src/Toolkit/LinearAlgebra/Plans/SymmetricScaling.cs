using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Ruiz's iteration, in powers of two: scales S under which the largest entry of every row of S A S is about one.</summary>
internal static class SymmetricScaling
{
    /// <summary>The largest exponent of a scale, so that the product of two is a double.</summary>
    private const int MostExponent = 511;

    /// <summary>The scales for the largest of the terms weight·|A|, entry by entry. An empty row is treated as the largest.</summary>
    public static double[] Of(IReadOnlyList<(double Weight, Coefficient Matrix)> terms)
    {
        double[] scales = new double[terms[0].Matrix.RowCount], largest = new double[scales.Length];
        Array.Fill(scales, 1);

        // After the first step no entry exceeds two, so the scales only grow, and each step halves the exponents that are left.
        do
        {
            Array.Clear(largest);
            foreach (var (weight, matrix) in terms)
            {
                var visitor = new RowMaxima(weight, scales, largest);
                matrix.Visit(ref visitor);
            }
        }
        while (Rescale(scales, largest));

        var least = scales.Where((_, i) => largest[i] > 0).DefaultIfEmpty(1).Min();
        for (var i = 0; i < scales.Length; i++)
            scales[i] = largest[i] > 0 ? scales[i] : least;
        return scales;
    }

    /// <returns>Whether any scale changed.</returns>
    [MethodImpl(Simd.Hot)]
    private static bool Rescale(double[] scales, double[] largest)
    {
        var changed = false;
        for (var i = 0; i < scales.Length; i++)
        {
            if (largest[i] is not (> 0 and < double.PositiveInfinity))
                continue;
            var exponent = Math.ILogB(scales[i]) - ((Math.ILogB(largest[i]) + 1) >> 1);
            var scale = Math.ScaleB(1, Math.Clamp(exponent, -MostExponent, MostExponent));
            (scales[i], changed) = (scale, changed || scale != scales[i]);
        }

        return changed;
    }

    private readonly struct RowMaxima(double weight, double[] scales, double[] largest) : IEntryVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<T>(int row, int column, T value)
            where T : unmanaged, INumberBase<T>
        {
            var size = weight * Scalar.Abs1(value) * (scales[row] * scales[column]);
            if (size > largest[row])
                largest[row] = size;
        }
    }
}

using System.Runtime.CompilerServices;
using Term = (double Weight, Twopar.Coefficient Matrix);

namespace Twopar.LinearAlgebra;

/// <summary>
/// Diagonal scalings by powers of two that give all rows and columns of B = Σ weight·|A| about the same sum.
/// Sinkhorn's iteration does that, but from a bad scaling it stalls at a matrix that has lost its small entries. So it also runs
/// from the scaling of Curtis and Reid, which is the same whatever scaling B came in, and the better outcome is taken.
/// </summary>
internal sealed class Equilibration
{
    /// <summary>Sums within this ratio of each other need no scaling.</summary>
    private const double Tolerated = 128;

    /// <summary>The entries from which a matrix with few badly scaled lines takes short cuts.</summary>
    private const int LargeEntries = 1 << 17;

    private const int SinkhornSweeps = 30;
    private const int GradientSteps = 30;

    private readonly Coefficient sizes;
    private readonly int rowCount;

    /// <summary>A scaling is one vector: the factors of the rows, then those of the columns.</summary>
    private readonly int length;

    private Equilibration(Coefficient sizes) =>
        (this.sizes, rowCount, length) = (sizes, sizes.RowCount, sizes.RowCount + sizes.ColumnCount);

    /// <summary>The factors of the rows and of the columns, or null if the matrices are well scaled as they are.</summary>
    public static (double[] Rows, double[] Columns)? Of(IReadOnlyList<Term> terms)
    {
        if (AreAlikeByBounds(terms))
            return null;
        var (rowSums, columnSums, _) = Magnitudes.Sums(terms);
        if (Extremes.Of(rowSums, skipZeros: true).Spread <= Tolerated && Extremes.Of(columnSums, skipZeros: true).Spread <= Tolerated)
            return null;

        var fewOutliers =
            terms.Any(term => term.Matrix.StoredCount > LargeEntries) && AreMostlyAlike(rowSums) && AreMostlyAlike(columnSums);
        if (fewOutliers && !terms.All(term => term.Matrix.IsSymmetric || term.Matrix.IsHermitian) && RowsAlone(terms, rowSums) is { } found)
            return found;

        var sizes = Coefficient.Sum([.. terms.Select(term => ((Complex)term.Weight, term.Matrix.Map(size => size)))]);
        var factors = new Equilibration(sizes).Balance(fewOutliers);
        foreach (ref var factor in factors.AsSpan())
            factor = Math.ScaleB(1, Math.ILogB(Math.Sqrt(2) * factor));
        var rows = factors[..sizes.RowCount];
        return (rows, sizes.IsSymmetric ? rows : factors[sizes.RowCount..]);
    }

    private static bool AreAlikeByBounds(IReadOnlyList<Term> terms) =>
        Extremes.Bound(terms, rows: true).Spread <= Tolerated && Extremes.Bound(terms, rows: false).Spread <= Tolerated;

    /// <summary>The median of a sample.</summary>
    private static double Typical(double[] sums) =>
        Enumerable.Range(0, 31).Select(k => sums[sums.Length * (long)k / 31]).Order().ElementAt(15);

    private static bool IsNear(double sum, double typical) => sum > typical / 4 && sum < typical * 4;

    /// <summary>Whether nine in ten sums are near a typical one, as when only a boundary is in other units.</summary>
    private static bool AreMostlyAlike(double[] sums)
    {
        var (typical, count) = (Typical(sums), 0);
        foreach (var sum in sums)
            count += IsNear(sum, typical) ? 1 : 0;
        return count >= 0.9 * sums.Length;
    }

    /// <summary>Brings the outlying rows to the typical sum, if that is all it takes.</summary>
    private static (double[] Rows, double[] Columns)? RowsAlone(IReadOnlyList<Term> terms, double[] sums)
    {
        var typical = Typical(sums);
        double[] rows = Memory.Uninitialized<double>(sums.Length), columns = Memory.Uninitialized<double>(terms[0].Matrix.ColumnCount);
        for (var i = 0; i < rows.Length; i++)
            rows[i] = IsNear(sums[i], typical) ? 1 : PowerOfTwo.Normalizing(sums[i] / typical);
        Array.Fill(columns, 1);
        return AreAlikeByBounds([.. terms.Select(term => (term.Weight, term.Matrix.Scaled(rows, columns)))]) ? (rows, columns) : null;
    }

    private double[] Balance(bool fewOutliers)
    {
        var plain = new double[length];
        Array.Fill(plain, 1);
        var merit = Sinkhorn(plain);
        if (fewOutliers)
            return plain;
        var invariant = CurtisReid();
        return Sinkhorn(invariant) > merit ? invariant : plain;
    }

    /// <summary>(B c, Bᵀ r) for the vector (r, c).</summary>
    private void Multiply(Coefficient matrix, double[] x, double[] y)
    {
        Dense<double> source = new(x, length, 1), target = new(y, length, 1);
        matrix.Multiply(1, source.Block(rowCount, 0, length - rowCount, 1), 0, target.Block(0, 0, rowCount, 1));
        matrix.Multiply(1, source.Block(0, 0, rowCount, 1), 0, target.Block(rowCount, 0, length - rowCount, 1), Op.Transpose);
    }

    /// <summary>Divides rows and columns at once by the roots of their sums, which keeps symmetry.</summary>
    /// <returns>Σ (log factor − scaled sum), which the doubly stochastic scaling makes largest.</returns>
    [MethodImpl(Simd.Hot)]
    private double Sinkhorn(double[] factors)
    {
        var sums = new double[length];
        var settled = false;
        for (var sweep = 0; sweep < SinkhornSweeps && !settled; sweep++)
        {
            Multiply(sizes, factors, sums);
            settled = true;
            for (var i = 0; i < length; i++)
            {
                if (factors[i] * sums[i] is not (> 0 and < double.PositiveInfinity and var sum))
                    continue;
                factors[i] = Math.Clamp(factors[i] / Math.Sqrt(sum), 1e-150, 1e150);
                settled &= sum is > 0.9 and < 1.1;
            }
        }

        Multiply(sizes, factors, sums);
        var merit = 0.0;
        for (var i = 0; i < length; i++)
            merit += sums[i] > 0 ? Math.Log(factors[i]) - (factors[i] * sums[i] / 2) : 0;
        return merit;
    }

    /// <summary>
    /// Minimizes Σ (log b_ij + ρ_i + γ_j)² over the nonzero entries, by conjugate gradients on the normal equations.
    /// The logarithms are taken about their mean, and few steps keep a triangular pattern from running away.
    /// </summary>
    private double[] CurtisReid()
    {
        var pattern = sizes.Map(size => size > 0 ? 1 : 0);
        double[] ones = new double[length], counts = new double[length], residual = new double[length];
        Array.Fill(ones, 1);
        Multiply(pattern, ones, counts);
        Multiply(sizes.Map(size => size > 0 ? -Math.Log(size) : 0), ones, residual);
        var mean = residual.Sum() / counts.Sum();
        Vectors.Axpy<double>(-mean, counts, residual);
        return Array.ConvertAll(SolveNormalEquations(pattern, counts, residual), log => Math.Exp(Math.Clamp(log + (mean / 2), -345, 345)));
    }

    [MethodImpl(Simd.Hot)]
    private double[] SolveNormalEquations(Coefficient pattern, double[] counts, double[] residual)
    {
        double[] logs = new double[length], direction = new double[length], image = new double[length];
        var previous = double.PositiveInfinity;
        for (var step = 0; step < GradientSteps; step++)
        {
            for (var i = 0; i < length; i++)
                image[i] = residual[i] / Math.Max(counts[i], 1);
            var size = Vectors.Dot<double>(residual, image);
            if (!(size > 1e-3))
                break;
            for (var i = 0; i < length; i++)
                direction[i] = image[i] + (size / previous * direction[i]);
            Multiply(pattern, direction, image);
            for (var i = 0; i < length; i++)
                image[i] += counts[i] * direction[i];
            var distance = size / Vectors.Dot<double>(direction, image);
            Vectors.Axpy<double>(distance, direction, logs);
            Vectors.Axpy<double>(-distance, image, residual);
            previous = size;
        }

        return logs;
    }
}

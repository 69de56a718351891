namespace Twopar.LinearAlgebra;

/// <summary>
/// Estimates ‖A‖₂ from below by the Lanczos method, which stops, or never starts, once it is near the upper bound √(‖A‖₁‖A‖∞).
/// </summary>
internal static class SpectralNorm
{
    private const int SmallEntries = 1 << 14;

    /// <summary>The share of the upper bound that is enough for a large matrix.</summary>
    private const double Enough = 0.92;

    public static double Estimate(Coefficient a)
    {
        if (a.StoredCount == 0)
            return 0;
        if (a is SparseCoefficient { IsNearlyEmpty: true } sparse)
            return Estimate(sparse.WithoutEmptyLines());

        var (lower, upper) = (a.Magnitudes.LargestEntry, a.Magnitudes.NormBound);
        if (a.StoredCount <= SmallEntries)
            return lower < 0.9999 * upper ? Math.Max(lower, Lanczos(a, 60, 0.9999 * upper)) : lower;
        if (a.Magnitudes.Pieces.Length > 0)
            return OfBand(a.ToSparse());
        return lower < Enough * upper ? Math.Max(lower, Lanczos(a, Steps(a), Enough * upper)) : lower;
    }

    /// <summary>
    /// A random start has a share 1/√n of the top singular vector, which so many steps bring out if it is 10% above the rest.
    /// </summary>
    private static int Steps(Coefficient a) => 1 + (int)Math.Ceiling(0.6 * Math.Log(Math.Max(a.RowCount, a.ColumnCount)));

    /// <summary>
    /// The norm of a narrow band is, to a percent, the largest norm of its diagonal blocks if they overlap by many bandwidths.
    /// Blocks whose own upper bound promises nothing new are skipped.
    /// </summary>
    private static double OfBand(SparseCoefficient a)
    {
        var (pieces, lower, overlap) = (a.Magnitudes.Pieces, a.Magnitudes.LargestEntry, 16 * (a.Bandwidths.Lower + a.Bandwidths.Upper));
        var bounds = new double[pieces.Length];
        for (var k = 0; k < bounds.Length; k++)
        {
            // A row's entries reach into the columns of the neighbouring pieces.
            var (before, after) = (pieces[Math.Max(k - 1, 0)], pieces[Math.Min(k + 1, bounds.Length - 1)]);
            var columns = pieces[k].Columns.With(before.Columns).With(after.Columns);
            bounds[k] = (pieces[k] with { Columns = columns }).NormBound;
        }

        for (var k = Array.IndexOf(bounds, bounds.Max()); lower < Enough * bounds[k]; k = Array.IndexOf(bounds, bounds.Max()))
        {
            var first = k * Magnitudes.PieceLength;
            var block = a.DiagonalBlock(Math.Max(first - overlap, 0), Math.Min(first + Magnitudes.PieceLength + overlap, a.RowCount));
            (lower, bounds[k]) = (Math.Max(lower, Lanczos(block, Steps(a), 0.99 * bounds[k])), 0);
        }

        return lower;
    }

    private static double Lanczos(Coefficient a, int steps, double enough) =>
        a.IsReal ? Lanczos<double>(a, steps, enough) : Lanczos<Complex>(a, steps, enough);

    /// <summary>Golub–Kahan bidiagonalization from a fixed random vector. It squares no entry of A, so any scale is safe.</summary>
    private static double Lanczos<T>(Coefficient a, int steps, double enough)
        where T : unmanaged, INumberBase<T>
    {
        var (from, to) = (new Noise(1).Matrix<T>(a.ColumnCount, 1), Dense<T>.Uninitialized(a.RowCount, 1));
        var (lengths, estimate, length) = (new List<double>(), 0.0, Vectors.Norm<T>(from.Column(0)));
        steps = Math.Min(steps, Math.Min(a.RowCount, a.ColumnCount) + 1);
        for (var k = 0; k < 2 * steps && estimate < enough && length > Math.Max(1e-14 * estimate, 1e-305); k++)
        {
            Vectors.Scale(Scalar.From<T>(1 / length), from.Column(0));
            a.Multiply(T.One, from, Scalar.From<T>(k == 0 ? 0 : -length), to, k % 2 == 0 ? Op.None : Op.Adjoint);
            lengths.Add(length = Vectors.Norm<T>(to.Column(0)));
            (from, to) = (to, from);
            if (k < 8 || k % 4 == 3)
                estimate = LargestSingularValue(lengths);
        }

        return lengths.Count == 0 ? 0 : LargestSingularValue(lengths);
    }

    /// <summary>Bisection on the tridiagonal matrix with zero diagonal whose eigenvalues are ± the bidiagonal's singular values.</summary>
    private static double LargestSingularValue(List<double> lengths)
    {
        var scale = lengths.Max();
        var (low, high) = (1.0, 2.0);
        while (high - low > 1e-7)
        {
            var middle = (low + high) / 2;
            var pivot = middle;
            for (var k = 0; k < lengths.Count && pivot > 0; k++)
                pivot = middle - (lengths[k] / scale * (lengths[k] / scale) / pivot);
            (low, high) = pivot > 0 ? (low, middle) : (middle, high);
        }

        return low * scale;
    }
}

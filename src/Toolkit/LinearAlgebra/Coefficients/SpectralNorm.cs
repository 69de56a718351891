namespace Twopar.LinearAlgebra;

/// <summary>
/// Estimates ‖A‖₂ from below. Cheap lower bounds are tried against the upper bound √(‖A‖₁‖A‖∞) first:
/// the largest entry, then the norm of a few rows around the heaviest. Only then does Lanczos run on the whole matrix.
/// </summary>
internal static class SpectralNorm
{
    private const int SmallEntries = 1 << 16;
    private const int WindowRows = 64;

    public static double Estimate(Coefficient a)
    {
        if (a.StoredCount == 0)
            return 0;
        if (a is SparseCoefficient { IsNearlyEmpty: true } sparse)
            return Estimate(sparse.WithoutEmptyLines());

        var (rows, columns, lower) = a.Magnitudes;
        var upper = Math.Sqrt(rows.Most) * Math.Sqrt(columns.Most);
        var small = a.StoredCount <= SmallEntries;
        var enough = (small ? 0.9999 : 0.92) * upper;
        if (lower < enough && !small && a.IsSparse && a.RowCount > 4 * WindowRows)
        {
            var first = Math.Clamp(rows.Heaviest - (WindowRows / 2), 0, a.RowCount - WindowRows);
            lower = Math.Max(lower, Lanczos(a.SelectRows(Indices.Range(WindowRows, first)).ToSparse().WithoutEmptyLines(), 16, enough));
        }

        // A random start has a share 1/√n of the top singular vector, which so many steps bring out if it is 10% above the rest.
        var steps = small ? 60 : 1 + (int)Math.Ceiling(0.6 * Math.Log(Math.Max(a.RowCount, a.ColumnCount)));
        return lower < enough ? Math.Max(lower, Lanczos(a, steps, enough)) : lower;
    }

    private static double Lanczos(Coefficient a, int steps, double enough) =>
        a.IsReal ? Lanczos<double>(a, steps, enough) : Lanczos<Complex>(a, steps, enough);

    /// <summary>Golub–Kahan bidiagonalization from a fixed random vector. It squares no entry of A, so any scale is safe.</summary>
    private static double Lanczos<T>(Coefficient a, int steps, double enough)
        where T : unmanaged, INumberBase<T>
    {
        var random = new Random(1);
        var (from, to) = (Dense<T>.Create(a.ColumnCount, 1, (_, _) => Scalar.From<T>(random.NextDouble() - 0.4)), new Dense<T>(a.RowCount, 1));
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

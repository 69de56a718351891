namespace Twopar.LinearAlgebra;

/// <summary>
/// r(z) = Σ w_j f_j / (z − z_j) over Σ w_j / (z − z_j), fitted by the AAA algorithm of Nakatsukasa, Sète and Trefethen:
/// the worst sample becomes the next support point z_j, and the weights solve a linearized least-squares problem.
/// </summary>
internal sealed record RationalApproximation(Complex[] Support, Complex[] Values, Complex[] Weights)
{
    private const int MostSupport = 64;

    public Complex this[Complex z]
    {
        get
        {
            var (top, bottom) = (Complex.Zero, Complex.Zero);
            for (var j = 0; j < Support.Length; j++)
            {
                if (z == Support[j])
                    return Values[j];
                var part = Weights[j] / (z - Support[j]);
                (top, bottom) = (top + (part * Values[j]), bottom + part);
            }

            return top / bottom;
        }
    }

    /// <summary>
    /// The fit of lowest degree whose error at the samples, relative to the largest value, is within a tolerance; null if there is none.
    /// </summary>
    public static RationalApproximation? Fit(Complex[] points, Complex[] values, double tolerance) =>
        Fit(points, [values], tolerance * values.Max(value => value.Magnitude), MostSupport, isMirrored: false)?[0];

    /// <summary>
    /// Fits of several functions that share their support and weights, after Lietaert, Meerbergen, Pérez and Vandereycken;
    /// null if there are none.
    /// </summary>
    /// <param name="points">The samples.</param>
    /// <param name="values">Each function's values there.</param>
    /// <param name="allowed">The largest error.</param>
    /// <param name="most">The most support points.</param>
    /// <param name="isMirrored">Whether samples 2k and 2k + 1 are conjugates, with conjugate values. The fits then are so too.</param>
    public static RationalApproximation[]? Fit(Complex[] points, Complex[][] values, double allowed, int most, bool isMirrored)
    {
        var (support, free) = (new List<int>(), Enumerable.Range(0, points.Length).ToList());
        for (var worst = 0; support.Count < Math.Min(most, points.Length / 2);)
        {
            Compute.ThrowIfCancelled();
            support.AddRange(isMirrored ? [worst, worst ^ 1] : [worst]);
            free.RemoveAll(support.Contains);
            var weights = LeastSingularVector(Dense<Complex>.Create(free.Count * values.Length, support.Count, (row, j) =>
            {
                var (function, i) = (values[row / free.Count], free[row % free.Count]);
                return (function[i] - function[support[j]]) / (points[i] - points[support[j]]);
            }));
            weights = isMirrored ? Mirrored(weights) : weights;
            Complex[] nodes = [.. support.Select(j => points[j])];
            var fits = Array.ConvertAll(values, f => new RationalApproximation(nodes, [.. support.Select(j => f[j])], weights));
            (worst, var error) = free.Select(i => (i, Error: fits.Select((fit, f) => (fit[points[i]] - values[f][i]).Magnitude).Sum()))
                .MaxBy(sample => double.IsNaN(sample.Error) ? double.PositiveInfinity : sample.Error);
            if (error <= allowed)
                return fits;
        }

        return null;
    }

    /// <summary>Weights that are conjugate in pairs but for a common phase, made exactly so.</summary>
    private static Complex[] Mirrored(Complex[] weights)
    {
        return new[] { Complex.One, Complex.ImaginaryOne }.Select(Turned).MaxBy(turned => Vectors.Norm<Complex>(turned))!;

        Complex[] Turned(Complex phase) => [.. weights.Select((weight, j) => (phase * weight) + Complex.Conjugate(phase * weights[j ^ 1]))];
    }

    private static Complex[] LeastSingularVector(Dense<Complex> a)
    {
        using var factors = new DenseLu<Complex>(new Qr<Complex>(a).R.Block(0, 0, a.Columns, a.Columns).Copy());
        var vector = Vec.Random(a.Columns, seed: 8);
        for (var step = 0; step < 3; step++)
            vector = factors.SolveInPlace(factors.SolveInPlace(vector, Op.Adjoint).Normalize()).Normalize();
        return vector.As<Complex>().Data;
    }
}

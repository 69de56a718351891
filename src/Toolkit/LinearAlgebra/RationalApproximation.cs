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
    public static RationalApproximation? Fit(Complex[] points, Complex[] values, double tolerance)
    {
        var allowed = tolerance * values.Max(value => value.Magnitude);
        var (support, free) = (new List<int>(), Enumerable.Range(0, points.Length).ToList());
        for (var worst = 0; support.Count < Math.Min(MostSupport, points.Length / 2);)
        {
            support.Add(worst);
            free.Remove(worst);
            var loewner = Dense<Complex>.Create(
                free.Count, support.Count, (i, j) => (values[free[i]] - values[support[j]]) / (points[free[i]] - points[support[j]]));
            var weights = LeastSingularVector(loewner);
            var fit = new RationalApproximation([.. support.Select(j => points[j])], [.. support.Select(j => values[j])], weights);
            worst = free.MaxBy(i => (fit[points[i]] - values[i]).Magnitude);
            if ((fit[points[worst]] - values[worst]).Magnitude <= allowed)
                return fit;
        }

        return null;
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

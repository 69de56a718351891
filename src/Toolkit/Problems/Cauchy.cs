namespace Twopar.Problems;

/// <summary>What Cauchy's integrals over a circle tell of a function inside it, by the trapezoidal rule.</summary>
internal static class Cauchy
{
    /// <summary>The points on a small circle.</summary>
    private const int Few = 16;

    /// <summary>The share of the largest value below which a coefficient is rounding, and below which a circle is of any use.</summary>
    private const double Rounding = 1e-14, Roughly = 1e-6;

    /// <summary>The factor by which a circle shrinks until it fits the function, and the most times that it does.</summary>
    private const int Shrink = 4, MostCircles = 40;

    /// <summary>Relative distances from a denominator's zero: within which 0/0 loses all digits, and of the circle used then.</summary>
    private const double Beside = 1e-5, Around = 1e-3;

    /// <summary>The relative distance from such a zero within which double precision loses digits that matter.</summary>
    private const double Near = 0.03;

    /// <summary>Whether a denominator is so near a zero that a quotient needs higher precision.</summary>
    public static bool IsNearZero(ScalarFunction z, Complex lambda) => IsWithin(z, lambda, Near);

    /// <summary>The values at equally spaced points of a circle. None lies on an axis through its center.</summary>
    public static Complex[] Samples(Func<Complex, Complex> f, Complex center, double radius, int count) =>
        [.. Enumerable.Range(0, count).Select(j => f(center + (radius * Spoke(j, count, 1))))];

    /// <summary>The coefficient of wᵏ in the Laurent series of f(center + radius·w).</summary>
    public static Complex Coefficient(Complex[] samples, int k)
    {
        var sum = Complex.Zero;
        for (var j = 0; j < samples.Length / 2; j++)
            sum += (samples[j] * Spoke(j, samples.Length, -k)) + (samples[^(j + 1)] * Spoke(j, samples.Length, k));
        return sum / samples.Length;
    }

    /// <summary>Whether the function is analytic in the circle, and the samples resolve it: it has no negative powers.</summary>
    public static bool IsAnalytic(Complex[] samples) =>
        Array.TrueForAll(samples, Complex.IsFinite) && Defect(samples) <= Rounding * samples.Max(Complex.Abs);

    /// <summary>The derivative of a function that has none of its own, from the widest circle that resolves it.</summary>
    public static Func<Complex, Complex> Derivative(Func<Complex, Complex> f) => lambda =>
    {
        var (radius, best, least) = (Math.Max(lambda.Magnitude, 1) / Shrink, Complex.NaN, double.PositiveInfinity);
        for (var circle = 0; circle < MostCircles && radius > Rounding * lambda.Magnitude; circle++, radius /= Shrink)
        {
            var samples = Samples(f, lambda, radius, Few);
            var (size, defect) = (samples.Max(Complex.Abs), Defect(samples));
            if (!(defect <= Roughly * size) || !Array.TrueForAll(samples, Complex.IsFinite))
                continue;

            // A function with rounding errors of its own is resolved by no circle, and smaller ones only magnify those.
            if (defect / radius >= least || (defect == 0 && double.IsFinite(least)))
                break;
            (best, least) = (Coefficient(samples, 1) / radius, defect / radius);
            if (defect <= Rounding * size)
                break;
        }

        return best;
    };

    /// <summary>
    /// The value at or beside a removable singularity, from a circle round it; null anywhere else. The function must keep its digits on
    /// that circle.
    /// </summary>
    public static Complex? AtRemovable(Func<Complex, Complex> f, ScalarFunction[] denominators, Complex lambda) =>
        Array.Exists(denominators, z => IsWithin(z, lambda, Beside))
        && Samples(f, lambda, Around * Math.Max(lambda.Magnitude, 1), Few) is var samples && IsAnalytic(samples)
            ? Coefficient(samples, 0)
            : null;

    /// <summary>The largest coefficient of the first negative powers.</summary>
    private static double Defect(Complex[] samples) => Enumerable.Range(1, Few / 4).Max(k => Coefficient(samples, -k).Magnitude);

    private static bool IsWithin(ScalarFunction z, Complex lambda, double distance) =>
        z.Value(lambda).Magnitude <= distance * Math.Max(lambda.Magnitude, 1) * z.Derivative(lambda).Magnitude;

    private static Complex Spoke(int j, int count, int power)
    {
        var turns = (double)power * ((2 * j) + 1 > count ? (2 * j) + 1 - (2 * count) : (2 * j) + 1) / count;
        return new(double.CosPi(turns), double.SinPi(turns));
    }
}

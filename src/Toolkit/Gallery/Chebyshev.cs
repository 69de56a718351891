using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>Spectral collocation on an interval.</summary>
internal static class Chebyshev
{
    /// <summary>The extreme points in ascending order, and the matrix that differentiates the polynomial through them.</summary>
    public static (double[] Points, Dense<double> Derivative) On(double start, double end, int count)
    {
        var x = new double[count];
        for (var i = 0; i < count; i++)
            x[i] = ((start + end) / 2) - (Math.Cos(Math.PI * i / (count - 1)) * (end - start) / 2);
        var d = Dense<double>.Create(count, count, (i, j) => i == j ? 0 : Weight(i) / Weight(j) / (x[i] - x[j]));

        // Constants then have the derivative zero, which the closed form of the diagonal misses by its rounding.
        for (var i = 0; i < count; i++)
            d[i, i] = -Enumerable.Range(0, count).Sum(j => d[i, j]);
        return (x, d);

        double Weight(int i) => (i == 0 || i == count - 1 ? 2 : 1) * (i % 2 == 0 ? 1 : -1);
    }

    /// <summary>The square of that matrix, by Welfert's formula, which takes no product of matrices.</summary>
    public static Dense<double> SecondDerivative(double[] x, Dense<double> d)
    {
        var second = Dense<double>.Create(x.Length, x.Length, (i, j) => i == j ? 0 : 2 * d[i, j] * (d[i, i] - (1 / (x[i] - x[j]))));
        for (var i = 0; i < x.Length; i++)
            second[i, i] = -Enumerable.Range(0, x.Length).Sum(j => second[i, j]);
        return second;
    }
}

using System.Globalization;

namespace Twopar.LinearAlgebra;

/// <summary>Points of the complex plane, in lists and in messages.</summary>
internal static class Numbers
{
    /// <summary>The share of one part of a number below which the other part is not written.</summary>
    private const double Negligible = 1e-7;

    /// <summary>Six digits, as the command line spells a number.</summary>
    public static string Text(Complex z)
    {
        if (Math.Abs(z.Imaginary) <= Negligible * Math.Abs(z.Real))
            return Text(z.Real);
        if (Math.Abs(z.Real) <= Negligible * Math.Abs(z.Imaginary))
            return $"{Text(z.Imaginary)}i";
        return $"{Text(z.Real)}{(z.Imaginary < 0 ? '-' : '+')}{Text(Math.Abs(z.Imaginary))}i";
    }

    /// <summary>Six digits. Adding zero takes the sign from −0.</summary>
    public static string Text(double x) => (x + 0.0).ToString("g6", CultureInfo.InvariantCulture);

    /// <summary>A residual over the size that it is measured against. It is zero for an exact pair, even if that size is.</summary>
    public static double Ratio(double residual, double size) =>
        residual == 0 ? 0 : double.IsFinite(size) && !double.IsNaN(residual) ? residual / size : double.PositiveInfinity;

    /// <summary>The least of some distances, of which any NaN is none; infinite if there are none.</summary>
    public static double Least(this IEnumerable<double> distances) =>
        distances.Where(distance => !double.IsNaN(distance)).Append(double.PositiveInfinity).Min();

    /// <summary>The points with each cluster replaced by its mean, which rounding disturbs far less than its members.</summary>
    /// <param name="points">The points.</param>
    /// <param name="tolerance">The width of a cluster, relative to its modulus.</param>
    /// <param name="floor">The least modulus that the width is taken relative to.</param>
    public static Complex[] Distinct(IEnumerable<Complex> points, double tolerance, double floor)
    {
        var clusters = new List<List<Complex>>();
        foreach (var point in points)
        {
            var width = tolerance * Math.Max(point.Magnitude, floor);
            if (clusters.Find(cluster => (cluster[0] - point).Magnitude <= width) is { } near)
                near.Add(point);
            else
                clusters.Add([point]);
        }

        return [.. clusters.Select(cluster => cluster.Aggregate(Complex.Add) / cluster.Count)];
    }
}

using System.Globalization;

namespace Twopar.Branches;

/// <summary>Points of the complex plane, in lists and in messages.</summary>
internal static class Numbers
{
    /// <summary>Six digits, as the command line spells a number.</summary>
    public static string Text(Complex z) => Math.Abs(z.Imaginary) <= 1e-7 * Math.Abs(z.Real)
        ? Text(z.Real)
        : Math.Abs(z.Real) <= 1e-7 * Math.Abs(z.Imaginary) ? $"{Text(z.Imaginary)}i" : $"{Text(z.Real)}{(z.Imaginary < 0 ? '-' : '+')}{Text(Math.Abs(z.Imaginary))}i";

    public static string Text(double x) => (x + 0.0).ToString("g6", CultureInfo.InvariantCulture);

    /// <summary>The points with each cluster replaced by its mean, which rounding disturbs far less than its members.</summary>
    /// <param name="points">The points.</param>
    /// <param name="tolerance">The width of a cluster, relative to its modulus.</param>
    /// <param name="floor">The least modulus that the width is taken relative to.</param>
    public static Complex[] Distinct(IEnumerable<Complex> points, double tolerance, double floor)
    {
        var clusters = new List<List<Complex>>();
        foreach (var point in points)
        {
            if (clusters.Find(cluster => (cluster[0] - point).Magnitude <= tolerance * Math.Max(point.Magnitude, floor)) is { } near)
                near.Add(point);
            else
                clusters.Add([point]);
        }

        return [.. clusters.Select(cluster => cluster.Aggregate(Complex.Add) / cluster.Count)];
    }
}

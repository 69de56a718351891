using OxyPlot;

namespace Twopar.Cli;

/// <summary>The branch functions g_i along a horizontal line of the λ plane.</summary>
internal static class BranchPlot
{
    private const int MostBranches = 6;

    /// <summary>The smallest branches on either side of a point, and the singularities around it.</summary>
    public static void Save(string path, Problem problem, Complex at, Terminal terminal)
    {
        var landmarks = Landmarks.Find(problem, terminal);
        var reach = Reach(landmarks, at);
        var samples = terminal.WithProgress(
            "Following the branches", _ => BranchSamples.Of(problem, at, reach, MostBranches, terminal.Cancellation));
        var functions = Functions(samples, landmarks.Poles);

        var window = Window.Around(Window.Corners(at, reach, isWide: functions.Count % 2 == 0));
        (double, double)[] line = [(at.Real - reach, at.Imaginary), (at.Real + reach, at.Imaginary)];
        var plane = landmarks.Plane(window, "Singularities of all branches")
            .Line("line of the plots", line, OxyColors.Gray, style: LineStyle.Dash)
            .Points(Digits.Exact(at), [at], OxyColors.Black, MarkerType.Plus);
        Figure.Save(path, [.. functions, plane], terminal.Cancellation);
    }

    /// <summary>A chart of the real parts, and one of the imaginary parts if there are any.</summary>
    public static List<Chart> Functions(BranchSamples samples, IReadOnlyList<Complex> poles)
    {
        double[] crossed = [.. poles.Where(samples.PassesThrough).Select(pole => pole.Real)];
        return samples.IsReal
            ? [Part(samples, crossed, "", mu => mu.Real)]
            : [Part(samples, crossed, "Re ", mu => mu.Real), Part(samples, crossed, "Im ", mu => mu.Imaginary)];
    }

    /// <summary>g₁ for the index 0, and so on up to g₉.</summary>
    public static string Name(int index) => $"g{(char)('₁' + index)}";

    /// <summary>A little past the three nearest singularities, unless that would squeeze the nearest.</summary>
    private static double Reach(Landmarks landmarks, Complex at)
    {
        var distances = landmarks.All.Select(point => (point - at).Magnitude).Where(distance => distance > 1e-6 * at.Magnitude);
        var nearest = distances.Order().Take(3).ToList();
        return nearest.Count == 0 ? Math.Max(1, at.Magnitude) : Math.Min(1.3 * nearest[^1], 20 * nearest[0]);
    }

    private static Chart Part(BranchSamples samples, double[] poles, string part, Func<Complex, double> of)
    {
        var (center, reach) = (samples.Center, samples.Reach);
        var (low, high) = Range(samples.Values.Select(of), hasPoles: poles.Length > 0);
        var axis = center.Imaginary == 0 ? "λ" : $"Re λ, at Im λ = {Digits.Exact(center.Imaginary)}";
        var chart = new Chart($"{part}g(λ)", axis, $"{part}μ").XRange(center.Real - reach, center.Real + reach).YRange(low, high);
        foreach (var (i, curve) in samples.Curves.Index())
        {
            var points = BrokenAtPoles([.. curve.Select(sample => (sample.X, of(sample.Mu)))], poles, jump: (high - low) / 20);

            // Conjugate branches have the same real part, and dashes let both show.
            chart.Line(Name(i), points, Chart.Colour(i), style: i == 0 ? LineStyle.Solid : Dashes(i));
        }

        return chart.Verticals("pole", poles, OxyColors.Gray);

        static LineStyle Dashes(int index) => index % 2 == 0 ? LineStyle.Dot : LineStyle.Dash;
    }

    /// <summary>The range of the values, with a margin. Poles would flatten the picture, so then the extremes are left out.</summary>
    private static (double Low, double High) Range(IEnumerable<double> values, bool hasPoles)
    {
        var sorted = values.DefaultIfEmpty().Order().ToList();
        var skipped = hasPoles ? sorted.Count / 25 : 0;
        var (low, high) = (sorted[skipped], sorted[^(skipped + 1)]);
        var margin = Math.Max((hasPoles ? 0.3 : 0.05) * (high - low), 1e-6 * Math.Abs(high));
        return margin > 0 ? (low - margin, high + margin) : (-1, 1);
    }

    /// <summary>Lifts the pen where a curve jumps across a pole. A branch that does not have that pole stays whole.</summary>
    private static IEnumerable<(double X, double Y)> BrokenAtPoles((double X, double Y)[] points, double[] poles, double jump)
    {
        yield return points[0];
        foreach (var (left, right) in points.Zip(points.Skip(1)))
        {
            if (Math.Abs(right.Y - left.Y) > jump && poles.Any(pole => left.X <= pole && pole <= right.X))
                yield return (right.X, double.NaN);
            yield return right;
        }
    }
}

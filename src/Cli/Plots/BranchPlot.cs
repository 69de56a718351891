using OxyPlot;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>The branch functions g_i along a horizontal line of the λ plane.</summary>
internal static class BranchPlot
{
    private const int MostBranches = 6;

    /// <summary>The smallest branches on either side of a point, a little past the nearest singularities, and the plane around it.</summary>
    public static void Save(string path, Problem problem, Complex at, Terminal terminal)
    {
        var landmarks = terminal.WithProgress("Finding poles and branch points", _ => Landmarks.Of(problem, terminal.Cancellation));
        if (landmarks.Omission is { } omission)
            terminal.Tell(omission);
        var distances = landmarks.Poles.Concat(landmarks.BranchPoints).Select(z => (z - at).Magnitude).Where(distance => distance > 1e-6 * at.Magnitude);
        var reach = distances.Order().Take(3).ToList() is [var nearest, ..] and [.., var farthest] ? Math.Min(1.3 * farthest, 20 * nearest) : Math.Max(1, at.Magnitude);
        var plane = landmarks.Plane(Window.Around(Window.Corners(at, reach)), "Singularities of all branches")
            .Line("line of the plots", [(at.Real - reach, at.Imaginary), (at.Real + reach, at.Imaginary)], OxyColors.Gray, style: LineStyle.Dash)
            .Points(Digits.Exact(at), [at], OxyColors.Black, MarkerType.Plus);
        var functions = terminal.WithProgress("Following the branches", _ => Functions(problem, at, reach, MostBranches, landmarks.Poles, terminal.Cancellation));
        Figure.Save(path, [.. functions, plane], terminal.Cancellation);
    }

    /// <summary>The real parts, and the imaginary parts if there are any, of the branches that are smallest at the center.</summary>
    public static List<Chart> Functions(Problem problem, Complex center, double reach, int count, IReadOnlyList<Complex> poles, CancellationToken cancellation)
    {
        // Each sample solves the small pencil, so a large one gets fewer.
        var samples = (int)Math.Clamp(2e6 / Math.Pow(problem.Form.Pencils[0].Size, 3), 20, 200);
        var step = reach / samples;
        var start = problem.BranchesAt(center);
        if (start.Count < start.Curve.Count || start.Take(count).Any(branch => branch.Singularity is not null))
            start = problem.BranchesAt(center + (step / 7));
        var curves = start.Take(count)
            .Select(branch => Walk(branch, -step, samples, cancellation).Reverse().Concat(Walk(branch, step, samples, cancellation).Skip(1)).ToArray())
            .ToList();

        double[] crossed = [.. poles.Where(pole => Math.Abs(pole.Imaginary - center.Imaginary) < step && Math.Abs(pole.Real - center.Real) < reach).Select(pole => pole.Real)];
        var isReal = curves.SelectMany(curve => curve).All(sample => !(Math.Abs(sample.Mu.Imaginary) > 1e-9 * sample.Mu.Magnitude));
        return isReal ? [Part("", mu => mu.Real)] : [Part("Re ", mu => mu.Real), Part("Im ", mu => mu.Imaginary)];

        Chart Part(string part, Func<Complex, double> of)
        {
            var (low, high) = Range(curves.SelectMany(curve => curve).Select(sample => of(sample.Mu)), trimmed: crossed.Length > 0);
            var chart = new Chart($"{part}g(λ)", center.Imaginary == 0 ? "λ" : $"Re λ, at Im λ = {Digits.Exact(center.Imaginary)}", $"{part}μ")
                .XRange(center.Real - reach, center.Real + reach)
                .YRange(low, high);
            for (var i = 0; i < curves.Count; i++)
            {
                var points = BrokenAtPoles([.. curves[i].Select(sample => (sample.X, of(sample.Mu)))], crossed, (high - low) / 20);
                chart.Line(Wording.Invariant($"g{(char)('₁' + i)}"), points, Chart.Colour(i), style: i % 2 == 0 ? LineStyle.Solid : LineStyle.Dash);
            }

            return chart.Verticals("pole", crossed, OxyColors.Gray);
        }
    }

    /// <summary>A branch at equal steps from its own point. Where it cannot be followed, as onto a pole, the value is NaN.</summary>
    private static IEnumerable<(double X, Complex Mu)> Walk(Branch branch, double step, int steps, CancellationToken cancellation)
    {
        var origin = branch.Lambda;
        for (var k = 0; k <= steps; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = TryFollow(branch, origin + (k * step));
            branch = next is { Singularity: null } ? next : branch;
            yield return (origin.Real + (k * step), next?.Mu ?? Complex.NaN);
        }
    }

    private static Branch? TryFollow(Branch branch, Complex lambda)
    {
        try
        {
            return branch.Follow(lambda);
        }
        catch (TwoparException)
        {
            return null;
        }
    }

    /// <summary>The range of the values with a margin. Next to poles the most extreme are left out, since they would flatten the rest.</summary>
    private static (double Low, double High) Range(IEnumerable<double> values, bool trimmed)
    {
        var sorted = values.Where(double.IsFinite).DefaultIfEmpty().Order().ToList();
        var skipped = trimmed ? sorted.Count / 25 : 0;
        var (low, high) = (sorted[skipped], sorted[^(skipped + 1)]);
        var margin = Math.Max((trimmed ? 0.3 : 0.05) * (high - low), 1e-6 * Math.Abs(high));
        return margin > 0 ? (low - margin, high + margin) : (-1, 1);
    }

    /// <summary>Lifts the pen where a curve jumps across a pole. A branch that does not have that pole stays whole.</summary>
    private static IEnumerable<(double X, double Y)> BrokenAtPoles((double X, double Y)[] points, double[] poles, double jump)
    {
        for (var k = 0; k < points.Length; k++)
        {
            if (k > 0 && Math.Abs(points[k].Y - points[k - 1].Y) > jump && Array.Exists(poles, pole => points[k - 1].X <= pole && pole <= points[k].X))
                yield return (points[k].X, double.NaN);
            yield return points[k];
        }
    }
}

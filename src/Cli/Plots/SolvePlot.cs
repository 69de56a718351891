using OxyPlot;

namespace Twopar.Cli;

/// <summary>The picture of a solve: where its eigenvalues lie, and how it got there.</summary>
internal static class SolvePlot
{
    /// <summary>Points that lie so many times farther out than the others squeeze those into one dot.</summary>
    private const double Squeezing = 20;

    public static void Save(string path, SolveReport report, Terminal terminal)
    {
        var landmarks = Landmarks.Find(report.Problem, terminal);
        var solution = report.Solution;
        var pairs = solution.Eigenpairs.Concat(solution.Unconverged);
        Complex[] values = [.. pairs.Select(pair => pair.Lambda).OrderBy(report.Query.Distance)];

        List<Chart> others = [];
        if (InnerPart(report, values) is { } inner)
            others.Add(Spectrum("Its inner part", report, landmarks, inner));
        if (solution.History.Count > 1)
            others.Add(History(solution));
        var surroundings = Surroundings(report, landmarks, values, isWide: others.Count == 0);
        Figure.Save(path, [Spectrum("Spectrum", report, landmarks, [.. values, .. surroundings]), .. others], terminal.Cancellation);
    }

    /// <summary>The nearest three quarters of the eigenvalues, if the rest lie so far out that these need a chart of their own.</summary>
    private static Complex[]? InnerPart(SolveReport report, Complex[] values)
    {
        var inner = values[..(3 * values.Length / 4)];
        var isSqueezed = values.Length >= 8 && Squeezing * report.Query.Distance(inner[^1]) < report.Query.Distance(values[^1]);
        return isSqueezed ? inner : null;
    }

    /// <summary>What else should be in view: the whole disc, or for a lone eigenvalue the singularity nearest to the target.</summary>
    private static IEnumerable<Complex> Surroundings(SolveReport report, Landmarks landmarks, Complex[] values, bool isWide)
    {
        var query = report.Query;
        if (query.Rectangle is { } box)
            return [box.Low, box.High];
        if (double.IsFinite(query.Radius))
            return Window.Corners(query.Target, query.Radius, isWide);
        if (values is not [var lone])
            return [];
        return landmarks.All.Where(point => query.Distance(point) < Squeezing * query.Distance(lone)).OrderBy(query.Distance).Take(1);
    }

    private static Chart Spectrum(string title, SolveReport report, Landmarks landmarks, Complex[] inView)
    {
        var (query, solution) = (report.Query, report.Solution);
        Complex[] target = query.IsRound && !query.IsEverywhere ? [query.Target] : [];
        var chart = landmarks.Plane(Window.Around([.. inView, .. target]), title, report.Lambda);
        if (query.Rectangle is ({ Real: var left, Imaginary: var bottom }, { Real: var right, Imaginary: var top }))
            chart.Line("box", [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)], OxyColors.Gray);
        else if (double.IsFinite(query.Radius))
            chart.Circle("disc", query.Target, query.Radius, OxyColors.Gray);
        var byPrincipal = solution.Eigenpairs.ToLookup(pair => pair.Sheets.All(sheet => sheet == 0), pair => pair.Lambda);
        return chart
            .Points("target", target, OxyColors.Black, MarkerType.Plus)
            .Points("eigenvalue", byPrincipal[true], Chart.Colour(0), MarkerType.Circle)
            .Points("on another sheet", byPrincipal[false], Chart.Colour(3), MarkerType.Square)
            .Points("not converged", solution.Unconverged.Select(pair => pair.Lambda), OxyColors.Gray, MarkerType.Circle, isFilled: false);
    }

    private static Chart History(Solution solution)
    {
        var errors = solution.History.Select((step, k) => ((double)k, step.BackwardError));
        return new Chart("Convergence", "step", "backward error", isLogarithmic: true)
            .WithWholeSteps()
            .Line($"method {solution.Method}", errors, Chart.Colour(0), MarkerType.Circle);
    }
}

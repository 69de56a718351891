using OxyPlot;

namespace Twopar.Cli;

/// <summary>The picture of a solve: where its eigenvalues lie, and how it got there.</summary>
internal static class SolvePlot
{
    public static void Save(string path, SolveReport report, Terminal terminal)
    {
        var landmarks = terminal.WithProgress("Finding poles and branch points", _ => Landmarks.Of(report.Problem, terminal.Cancellation));
        if (landmarks.Omission is { } omission)
            terminal.Tell(omission);

        var (region, solution) = (report.Region, report.Solution);
        Complex[] values = [.. solution.Eigenpairs.Concat(solution.Unconverged).Select(pair => pair.Lambda).OrderBy(region.Distance)];
        var corners = region.IsDisc ? Window.Corners(region.Target, region.Radius) : [];
        List<Chart> charts = [Spectrum("Spectrum", report, landmarks, [.. values, .. corners])];

        // A few far eigenvalues would squeeze all others into one dot.
        if (values.Length >= 8 && values[..(3 * values.Length / 4)] is var inner && 20 * region.Distance(inner[^1]) < region.Distance(values[^1]))
            charts.Add(Spectrum("Its inner part", report, landmarks, inner));
        if (solution.History.Count > 1)
            charts.Add(History(solution));
        Figure.Save(path, charts, terminal.Cancellation);
    }

    private static Chart Spectrum(string title, SolveReport report, Landmarks landmarks, Complex[] inView)
    {
        var (region, solution) = (report.Region, report.Solution);
        Complex[] target = region.IsEverywhere ? [] : [region.Target];
        var chart = landmarks.Plane(Window.Around([.. inView, .. target]), title, report.Lambda);
        if (region.IsDisc)
            chart.Circle("disc", region.Target, region.Radius, OxyColors.Gray);
        var byPrincipal = solution.Eigenpairs.ToLookup(pair => pair.Sheets.All(sheet => sheet == 0), pair => pair.Lambda);
        return chart
            .Points("target", target, OxyColors.Black, MarkerType.Plus)
            .Points("eigenvalue", byPrincipal[true], Chart.Colour(0), MarkerType.Circle)
            .Points("on another sheet", byPrincipal[false], Chart.Colour(3), MarkerType.Square)
            .Points("not converged", solution.Unconverged.Select(pair => pair.Lambda), OxyColors.Gray, MarkerType.Circle, isFilled: false);
    }

    private static Chart History(Solution solution) => new Chart("Convergence", "step", "backward error", isLogarithmic: true)
        .WithWholeSteps()
        .Line($"method {solution.Method}", solution.History.Select((step, k) => ((double)k, step.BackwardError)), Chart.Colour(0), MarkerType.Circle);
}

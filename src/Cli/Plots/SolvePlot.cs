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
        var spectrum = Spectrum(report, landmarks);
        Figure.Save(path, report.Solution.History.Count > 1 ? [spectrum, History(report.Solution)] : [spectrum], terminal.Cancellation);
    }

    private static Chart Spectrum(SolveReport report, Landmarks landmarks)
    {
        var (region, solution) = (report.Region, report.Solution);
        Complex[] target = region.IsEverywhere ? [] : [region.Target];
        Complex[] corners = region.IsDisc ? [region.Target - new Complex(region.Radius, region.Radius), region.Target + new Complex(region.Radius, region.Radius)] : [];
        var window = Window.Around([.. solution.Eigenpairs.Concat(solution.Unconverged).Select(pair => pair.Lambda), .. target, .. corners]);
        var chart = landmarks.Plane(window, "Spectrum", report.Lambda);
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

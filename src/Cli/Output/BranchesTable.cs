namespace Twopar.Cli;

/// <summary>The branches at a point, for people.</summary>
internal static class BranchesTable
{
    private const int ShownDigits = 6;

    /// <summary>The most poles, and the most branch points, that are listed.</summary>
    private const int MostPoints = 6;

    public static void Print(BranchesReport report, Terminal terminal)
    {
        var (branches, orders) = (report.Branches, Enumerable.Range(0, report.Order + 1));
        Line($"{report.Input.Name}: {report.Input.Describe(report.Problem)}");
        Line("");
        Line(Title(report));
        if (branches.Count > 0)
            Tables.Print(terminal, ["branch", .. orders.Select(Heading), "convergence radius"], branches.Select((_, i) => Row(i)));
        Line("");
        Line(Points(report.Poles, "pole"));
        if (report.BranchPoints is { } points)
            Line(Points(points, "branch point"));
        report.Remarks.ForEach(Line);

        void Line(string text) => terminal.Out.WriteLine(Wording.Printable(text));

        string[] Row(int i) =>
        [
            $"{i + 1}",
            .. orders.Select(k => k < report.Derivatives[i].Count ? Number(report.Derivatives[i][k]) : "none"),
            Radius(report.Radii?[i]),
        ];
    }

    private static string Title(BranchesReport report)
    {
        var count = Wording.Count(report.Branches.Count, "finite branch", "finite branches");
        var term = report.Problem is NonlinearProblem equation ? $" of {equation.Terms[0]}" : "";
        var point = $"{report.Input.Eigenvalue ?? "λ"} = {Digits.Exact(report.Branches.Lambda)}";
        return $"{count}{term} at {point}{(report.Branches.Count == 0 ? '.' : ':')}";
    }

    private static string Radius(double? radius) => radius switch
    {
        null => "unknown",
        double.PositiveInfinity => "∞",
        { } finite => Number(finite),
    };

    private static string Heading(int order) => order switch { 0 => "g", 1 => "g′", 2 => "g″", _ => $"g({order})" };

    private static string Number(Complex value) => Digits.Significant(value, ShownDigits);

    private static string Points(IReadOnlyList<Complex> points, string noun)
    {
        if (points.Count == 0)
            return $"No {noun}s.";
        var selection = points.Count > MostPoints ? " (--json has all); the nearest" : "";
        return $"{Wording.Count(points.Count, noun)}{selection}: {string.Join(", ", points.Take(MostPoints).Select(Number))}";
    }
}

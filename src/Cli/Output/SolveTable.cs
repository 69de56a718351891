using Twopar.Conditioning;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>A solve for people.</summary>
internal static class SolveTable
{
    /// <summary>The digits of a value that has no bound: enough to start from, and marked as approximate.</summary>
    private const int RoughDigits = 5;

    /// <summary>The most digits of μ, whose full length would push the bounds off the screen.</summary>
    private const int MuDigits = 6;

    public static void Print(SolveReport report, Terminal terminal)
    {
        var solution = report.Solution;
        Line($"{report.Input.Name}: {report.Input.Describe(report.Problem)}");
        Line("");
        Line(Headline(report));
        if (solution.Eigenpairs.Count > 0)
            Tables.Print(terminal, [.. Headings(report), "condition", "error bound"], solution.Eigenpairs.Select(pair => Converged(report, pair)));
        if (solution.Unconverged.Count > 0)
        {
            Line("");
            Line("Not converged, and without a bound:");
            Tables.Print(terminal, Headings(report), solution.Unconverged.Select(pair => Cells(report, pair)));
        }

        Line("");
        foreach (var note in Notes(report))
            Line(note);

        void Line(string text) => terminal.Out.WriteLine(Wording.Printable(text));
    }

    private static string Headline(SolveReport report)
    {
        var (region, found) = (report.Region, report.Solution.Eigenpairs.Count);
        var where = region.IsEverywhere ? "in all"
            : region.IsDisc ? $"within {Digits.Exact(region.Radius)} of {Digits.Exact(region.Target)}"
            : $"near {Digits.Exact(region.Target)}";
        return $"{(found == 0 ? "No eigenvalue" : Wording.Count(found, "eigenvalue"))} {where}"
            + $"{(report.Solution.Reason is null ? "" : " converged, which is not the whole answer")}{(found == 0 ? '.' : ':')}";
    }

    private static string[] Headings(SolveReport report) =>
        [report.Lambda, .. report.Terms, .. report.LabelsSheets ? ["sheet"] : Array.Empty<string>(), "backward error"];

    private static List<string> Cells(SolveReport report, Eigenpair pair)
    {
        List<string> cells = [Value(pair.Lambda, pair.ErrorBound, Digits.MostDigits)];
        if (report.Terms.Count > 0)
            cells.AddRange(pair.TermValues.Zip(TermBounds.Of(report.Problem.Form, pair), (mu, bound) => Value(mu, bound, MuDigits)));
        if (report.LabelsSheets)
            cells.Add(pair.Sheets.All(sheet => sheet == 0) ? "principal" : string.Join(",", pair.Sheets));
        cells.Add(Digits.Rough(pair.BackwardError));
        return cells;
    }

    private static string[] Converged(SolveReport report, Eigenpair pair) =>
        [.. Cells(report, pair), Digits.Rough(pair.Condition), pair.IsDefective ? "defective" : Digits.Bound(pair.ErrorBound)];

    private static string Value(Complex value, double bound, int mostDigits) =>
        !Complex.IsFinite(value) ? "∞" : double.IsFinite(bound) ? Digits.Supported(value, bound, mostDigits) : "≈" + Digits.Significant(value, RoughDigits);

    private static IEnumerable<string> Notes(SolveReport report)
    {
        var solution = report.Solution;
        foreach (var remark in solution.Remarks)
            yield return remark;
        if (report.LabelsSheets)
            yield return "On sheet j, a k-th root is the principal one times exp(2πij/k). Several terms have a number each.";
        if (solution.CountChecked is { } isChecked)
            yield return isChecked ? "An independent count confirms the number of eigenvalues in the disc." : "The number of eigenvalues in the disc was not checked independently.";
        yield return $"Method {solution.Method}, {Flags.Name(solution.Backend)} back end: "
            + $"{Wording.Count(solution.Factorizations, "factorization")}, {Wording.Count(solution.Solves, "solve")}. "
            + $"Read in {Digits.Seconds(report.Reading)}, solved in {Digits.Seconds(report.Solving)}.";
    }
}

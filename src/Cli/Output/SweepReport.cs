using Twopar.Files;

namespace Twopar.Cli;

/// <summary>A sweep for people.</summary>
internal static class SweepReport
{
    /// <summary>A table of more rows is left out if a file or a plot has them.</summary>
    private const int LongTable = 100;

    /// <summary>The digits of the scalar, the slope and computed columns, which have no bound of their own.</summary>
    private const int PlainDigits = 6;

    /// <summary>The digits of a located value of the scalar.</summary>
    private const int LocatedDigits = 10;

    /// <summary>The most failed points, and the most remarks, that are listed. JSON has all.</summary>
    private const int MostListed = 10;

    /// <param name="table">The sweep with its columns.</param>
    /// <param name="job">What was swept.</param>
    /// <param name="terminal">Where it is printed.</param>
    /// <param name="isElsewhere">Whether the rows also go to a file or a plot.</param>
    public static void Print(SweepTable table, SweepJob job, Terminal terminal, bool isElsewhere)
    {
        var (sweep, lambda, rows) = (table.Sweep, job.Input.Eigenvalue ?? "λ", table.Rows.Where(table.Shows).ToList());
        var (scalar, hasSheets) = (sweep.Parameter!, table.Rows.Any(row => row.Sheets.Any(sheet => sheet != 0)));
        var printsRows = rows.Count > 0 && !(isElsewhere && rows.Count > LongTable);
        var hidden = table.Rows.Count() - rows.Count is > 0 and var count ? $", without the {count} that --where leaves out" : "";
        string[] headings =
            [scalar, "mode", lambda, .. hasSheets ? ["sheet"] : (string[])[], "slope", .. table.Computed.Select(c => c.Name)];

        terminal.Print($"{job.Input.Name}: {job.Input.Describe(job.Problem)}");
        terminal.Print();
        terminal.Print($"{Wording.Count(sweep.Modes.Count, "mode")} over {Wording.Count(sweep.Points.Count, "value")} of {scalar}, "
            + $"in {Wording.Count(rows.Count, "row")}{hidden}{(printsRows ? ':' : '.')}");
        if (printsRows)
            PrintRows(rows, ValueDigits(sweep));
        foreach (var marks in job.View.Marks.Select(mark => (mark.Name, Places: sweep.Marks.Where(located => located.Name == mark.Name))))
        {
            var places = marks.Places.Select(mark => mark.Point).Where(table.Shows).ToList();
            var where = hidden.Length > 0 ? " that is shown" : "";
            terminal.Print();
            terminal.Print(places.Count > 0 ? $"{marks.Name} changes sign:" : $"{marks.Name} changes sign on no mode{where}.");
            if (places.Count > 0)
                PrintRows(places, LocatedDigits);
        }

        terminal.Print();
        foreach (var note in Notes(table, lambda))
            terminal.Print(note);

        void PrintRows(List<ModePoint> points, int digits) =>
            Tables.Print(terminal, [.. headings, "error bound"], points.Select(row => Cells(row, digits, hasSheets, table)));
    }

    /// <summary>Enough digits to tell each value of the scalar from the next.</summary>
    private static int ValueDigits(Sweep sweep)
    {
        var ratios = sweep.Points.Zip(sweep.Points.Skip(1), (a, b) => Math.Abs(a.Value / (b.Value - a.Value)));
        return Math.Clamp((int)Math.Log10(ratios.Append(1).Max()) + 3, PlainDigits, Digits.MostDigits);
    }

    private static IEnumerable<string> Cells(ModePoint row, int valueDigits, bool hasSheets, SweepTable table) =>
    [
        Plain(row.Value, valueDigits),
        $"{row.Mode}",
        double.IsFinite(row.ErrorBound) ? Digits.Marked(row.Lambda, row.ErrorBound) : "≈" + Plain(row.Lambda),
        .. hasSheets ? [row.Sheets.All(sheet => sheet == 0) ? "principal" : string.Join(",", row.Sheets)] : (string[])[],
        Plain(row.Slope),
        .. table.Computed.Select(column => Plain(column.Value(row))),
        row.IsDefective ? "defective" : Digits.Bound(row.ErrorBound),
    ];

    private static string Plain(Complex value, int digits = PlainDigits) =>
        Complex.IsFinite(value) ? Digits.Significant(value, digits) : Complex.IsInfinity(value) ? "∞" : "none";

    private static IEnumerable<string> Notes(SweepTable table, string lambda)
    {
        var (sweep, points) = (table.Sweep, table.Sweep.Points);
        var meetings = sweep.ExceptionalPoints.Select(point =>
            $"{At(point.Value)}, {lambda} = {Plain(point.Lambda)} (modes {string.Join(", ", point.Modes)})").ToList();
        if (meetings.Count > 0)
            yield return $"Exceptional points, past which either pairing is right: {Wording.List(meetings, "; ", most: 4)}.";

        var failed = points.Where(point => point.Reason is not null).ToList();
        foreach (var point in failed.Take(MostListed))
            yield return $"Not converged at {At(point.Value)}: {point.Reason}";
        if (failed.Count > MostListed)
            yield return $"Not converged at {Wording.Count(failed.Count - MostListed, "further point")}, which --json lists.";
        var remarks = points.SelectMany(point => point.Remarks, (point, text) => (point.Value, Text: text));
        foreach (var remark in remarks.GroupBy(item => item.Text).Take(MostListed))
        {
            var others = remark.Count() - 1 is > 0 and var count ? $" and {Wording.Count(count, "other point")}" : "";
            yield return $"At {At(remark.First().Value)}{others}: {remark.Key}";
        }

        var counted = points.Count(point => point.CountChecked);
        var advice = points.Any(point => point is { CountChecked: false, Reason: null }) ? " Ask for all with --check-count always." : "";
        yield return counted == points.Count
            ? "At every point, an independent count confirms that no eigenvalue is missing."
            : $"An independent count confirms {counted} of {Wording.Count(points.Count, "point")}.{advice}";
        if (table.Seconds is var (read, solve))
            yield return $"Read in {Digits.Seconds(TimeSpan.FromSeconds(read))}, swept in {Digits.Seconds(TimeSpan.FromSeconds(solve))}.";

        string At(double value) => $"{sweep.Parameter} = {Plain(value)}";
    }
}

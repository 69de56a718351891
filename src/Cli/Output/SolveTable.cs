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
        terminal.Print($"{report.Input.Name}: {report.Input.Describe(report.Problem)}");
        terminal.Print();
        terminal.Print(Headline(report));
        if (solution.Eigenpairs.Count > 0)
        {
            var rows = solution.Eigenpairs.Select(pair => Cells(report, pair).Concat(Accuracy(pair)));
            Tables.Print(terminal, [.. Headings(report), "condition", "error bound"], rows);
        }

        PrintDigits(report, terminal);
        PrintDiscs(report, terminal);
        if (solution.Unconverged.Count > 0)
        {
            terminal.Print();
            terminal.Print("Not converged, and without a bound:");
            Tables.Print(terminal, Headings(report), solution.Unconverged.Select(pair => Cells(report, pair)));
        }

        terminal.Print();
        foreach (var note in Notes(report))
            terminal.Print(note);
    }

    private static void PrintDigits(SolveReport report, Terminal terminal)
    {
        var pairs = report.Solution.Eigenpairs;
        if (pairs.All(pair => pair.Digits.Count == 0))
            return;
        terminal.Print();
        terminal.Print("With more digits:");
        Tables.Print(terminal, [.. report.Parameters, "digits"], pairs.Select(IEnumerable<string> (pair) => pair.Digits is [var lambda, ..]
            ? [.. pair.Digits.Select(value => value.ToString()), $"{lambda.Count}"]
            : [.. Approximate(report, pair), "none"]));
    }

    private static void PrintDiscs(SolveReport report, Terminal terminal)
    {
        var pairs = report.Solution.Eigenpairs;
        if (!pairs.Any(pair => pair.Certificate is { IsProved: true }))
            return;
        terminal.Print();
        terminal.Print($"Proved: {(report.Parameters.Count > 1 ? "the discs of a row hold" : "each disc holds")} exactly one eigenvalue, "
            + "which is simple.");
        Tables.Print(
            terminal,
            [.. report.Parameters.SelectMany(name => new[] { $"center of {name}", "radius" })],
            pairs.Select(pair => pair.Certificate is { IsProved: true } proved
                ? proved.Enclosures.SelectMany(disc => new[] { disc.PreciseCenter.ToString(), Digits.Bound(disc.PreciseRadius) })
                : Approximate(report, pair).SelectMany(value => new[] { value, "not proved" })));
    }

    private static IEnumerable<string> Approximate(SolveReport report, Eigenpair pair) =>
        pair.TermValues.Prepend(pair.Lambda).Take(report.Parameters.Count).Select(value => Value(value, double.PositiveInfinity, 0));

    private static string Headline(SolveReport report)
    {
        var found = report.Solution.Eigenpairs.Count;
        var count = found == 0 ? "No eigenvalue" : Wording.Count(found, "eigenvalue");
        var where = report.Query.Describe(Digits.Exact);
        var caveat = HasAll(report.Solution) ? "" : " converged, which is not the whole answer";
        return $"{count} {where}{caveat}{(found == 0 ? '.' : ':')}";
    }

    /// <summary>Whether the eigenvalues are all there, though digits or proofs may be missing.</summary>
    public static bool HasAll(Solution solution) => solution.ReasonCode is null or ReasonCode.NotCertified or ReasonCode.FewerDigits;

    private static List<string> Headings(SolveReport report)
    {
        List<string> headings = [report.Lambda, .. report.Terms];
        if (report.LabelsSheets)
            headings.Add("sheet");
        headings.AddRange(report.Solution.Columns.Select(column => column.Name));
        headings.Add("backward error");
        return headings;
    }

    private static List<string> Cells(SolveReport report, Eigenpair pair)
    {
        List<string> cells = [Value(pair.Lambda, pair.ErrorBound, Digits.MostDigits)];
        if (report.Terms.Count > 0)
            cells.AddRange(pair.TermValues.Zip(pair.Bounds.Skip(1), (mu, bound) => Value(mu, bound, MuDigits)));
        if (report.LabelsSheets)
            cells.Add(pair.Sheets.All(sheet => sheet == 0) ? "principal" : string.Join(",", pair.Sheets));
        cells.AddRange(report.Solution.Columns.Select(column => column.Value(pair))
            .Select(value => Complex.IsFinite(value) ? Digits.Significant(value, MuDigits) : Complex.IsInfinity(value) ? "∞" : "none"));
        cells.Add(Digits.Rough(pair.BackwardError));
        return cells;
    }

    private static string[] Accuracy(Eigenpair pair) =>
        [Digits.Rough(pair.Condition), pair.IsDefective ? "defective" : Digits.Bound(pair.ErrorBound)];

    private static string Value(Complex value, double bound, int mostDigits)
    {
        if (!Complex.IsFinite(value))
            return "∞";
        return double.IsFinite(bound) ? Digits.Marked(value, bound, mostDigits) : "≈" + Digits.Significant(value, RoughDigits);
    }

    private static string CountNote(Solution solution, bool isChecked) => (isChecked, solution) switch
    {
        (true, { CountRadius: { } radius }) =>
            $"An independent count confirms that none is missing, out to a modulus of {Digits.Rough(radius)}.",
        (true, _) => "An independent count confirms that none is missing.",
        (_, { Method: not "auto" }) =>
            "This method's eigenvalues are not counted, so a nearer one may be missing. The default method counts.",
        _ when !HasAll(solution) => "No independent count confirms these.",
        _ => "The number of eigenvalues was not checked by a count. Ask for one with --check-count always.",
    };

    private static IEnumerable<string> Notes(SolveReport report)
    {
        var solution = report.Solution;
        foreach (var remark in solution.Remarks)
            yield return remark;
        if (solution.Eigenpairs.SelectMany(pair => Cells(report, pair)).Any(cell => cell.Contains('[')))
            yield return "Digits in [brackets] are not guaranteed by the error bound. --digits finds more.";
        if (report.LabelsSheets)
            yield return "On sheet j, a k-th root is the principal one times exp(2πij/k). Several terms have a number each.";
        if (solution.CountChecked is { } isChecked)
            yield return CountNote(solution, isChecked);

        var work = $"{Wording.Count(solution.Factorizations, "factorization")}, {Wording.Count(solution.Solves, "solve")}";
        var times = $"Read in {Digits.Seconds(report.Reading)}, solved in {Digits.Seconds(report.Solving)}";
        yield return $"Method {solution.Method}, {Flags.Name(solution.Backend)} back end: {work}. {times}.";
    }
}

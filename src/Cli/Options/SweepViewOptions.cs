using System.CommandLine;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>What a sweep computes from its modes, and which of them it shows.</summary>
/// <param name="Columns">The user's columns.</param>
/// <param name="Marks">The functions whose changes of sign are located.</param>
/// <param name="Shows">Which rows tables and plots show.</param>
/// <param name="X">The plot's horizontal axis.</param>
/// <param name="Y">Its vertical axis; null for the parts of the eigenvalue.</param>
internal sealed record SweepView(SweepColumn[] Columns, Mark[] Marks, Func<ModePoint, bool> Shows, SweepColumn X, SweepColumn? Y);

/// <summary>The options of a sweep that are expressions in a mode's values.</summary>
internal sealed class SweepViewOptions
{
    private const string Mode = "mode", Slope = "slope";

    private readonly Option<string[]> columns = Flags.Texts("--column", "NAME=EXPR", "A further column, such as speed=w/re(k).");
    private readonly Option<string[]> marks =
        Flags.Texts("--mark", "EXPR", "Locate where this changes sign along each mode, such as re(lambda).");
    private readonly Option<string?> filter =
        Flags.Text("--where", "EXPR", "Keep in the table, CSV and plot only the rows where this holds, such as \"abs(im(k)) < 1\".");
    private readonly Option<string?> x = Flags.Text("--x", "EXPR", "The plot's horizontal axis: the varied scalar by default.");
    private readonly Option<string?> y = Flags.Text("--y", "EXPR", "Its vertical axis: each part of the eigenvalue by default.");

    public Option[] All => [columns, marks, filter, x, y];

    public Option[] Axes => [x, y];

    /// <summary>The texts that decide what a sweep finds, and not just how it is shown. A mark may use the columns.</summary>
    public IEnumerable<string> Settings(ParseResult parsed) => parsed.Has(marks) ? [.. parsed.Words(marks), .. parsed.Words(columns)] : [];

    /// <param name="parsed">The command line.</param>
    /// <param name="problem">The problem, which has scalars.</param>
    /// <param name="eigenvalue">The user's name for λ, if it has one.</param>
    /// <param name="varied">The scalar that is varied.</param>
    public SweepView Read(ParseResult parsed, Problem problem, string? eigenvalue, string varied)
    {
        var (scalars, parameters) = (problem.Binding!.Scalars, (problem as MultiparameterProblem)?.Parameters ?? []);
        var others = scalars.Where(scalar => scalar.Key != varied).ToDictionary();
        var known = new PairExpressions(
            parameters is [var first, ..] ? first : eigenvalue,
            others,
            parsed.Words(columns),
            [(varied, true), .. parameters.Skip(1).Select(name => (name, false)), (Slope, false), (Mode, true)]);
        if (known.Columns.FirstOrDefault(column => SweepTable.IsTaken(column.Name)) is { } taken)
            throw new TwoparException($"--column cannot use the name {taken.Name}, which the saved files use. Choose another.");
        var condition = parsed.GetValue(filter) is { } comparison ? known.Comparison(filter.Name, comparison) : null;
        return new(
            [.. known.Columns.Select(Column)],
            [.. parsed.Words(marks).Distinct().Select(Mark)],
            row => condition?.Holds(Values(row)) ?? true,
            Column(known.Real(x.Name, parsed.GetValue(x) ?? varied)),
            parsed.GetValue(y) is { } height ? Column(known.Real(y.Name, height)) : null);

        Dictionary<string, Complex> Values(ModePoint row) => known.ValuesAt(
            new(row.Lambda, row.Mu, row.Sheets, row.ErrorBound),
            [(varied, row.Value), .. parameters.Skip(1).Zip(row.TermValues), (Slope, row.Slope), (Mode, row.Mode)]);

        SweepColumn Column(NamedExpression named) => new(named.Name, named.Expression.IsReal, row => named.At(Values(row)));

        Mark Mark(string text)
        {
            var named = known.Real(marks.Name, text);
            return named.Expression.Names.Contains(Mode) && !scalars.ContainsKey(Mode)
                ? throw new TwoparException("--mark cannot use mode, since marks are located before the modes have numbers.")
                : new(text, row => named.At(Values(row)).Real);
        }
    }
}

using Spectre.Console;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>Tables for people, which read the same in a pipe. Cells are text, never markup, and are never wrapped or cut.</summary>
internal static class Tables
{
    private const int Unbounded = 4096;

    /// <param name="terminal">Where to print.</param>
    /// <param name="headings">A heading for each column.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="alignment">Right lines numbers up at their decimal points; Left is for text.</param>
    public static void Print(Terminal terminal, IReadOnlyList<string> headings, IEnumerable<IEnumerable<string>> rows, Justify alignment = Justify.Right)
    {
        var table = new Table { Border = TableBorder.None };
        foreach (var heading in headings)
            table.AddColumn(new TableColumn(Cell(heading, new Style(decoration: Decoration.Bold))) { NoWrap = true, Padding = new(0, 0, 3, 0) });
        var cells = rows.Select(row => row.ToArray()).ToList();
        for (var column = 0; column < headings.Count && alignment == Justify.Right; column++)
            LineUp(cells.FindAll(row => column < row.Length), column);
        foreach (var row in cells)
            table.AddRow(row.Select(cell => Cell(cell, Style.Plain)));

        using var text = new StringWriter();
        var console = ConsoleOn(text, terminal.ShowsStyles, isInteractive: false);
        console.Profile.Width = Unbounded;
        console.Write(table);
        foreach (var line in text.ToString().TrimEnd().Split('\n'))
            terminal.Out.WriteLine(line.TrimEnd());
    }

    public static IAnsiConsole ConsoleOn(TextWriter writer, bool hasStyles, bool isInteractive) => AnsiConsole.Create(new AnsiConsoleSettings
    {
        Out = new AnsiConsoleOutput(writer),
        Ansi = hasStyles ? AnsiSupport.Yes : AnsiSupport.No,
        ColorSystem = hasStyles ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
        Interactive = isInteractive ? InteractionSupport.Yes : InteractionSupport.No,
        Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
    });

    private static void LineUp(List<string[]> rows, int column)
    {
        var point = rows.Select(row => WholePart(row[column])).DefaultIfEmpty().Max();
        foreach (var row in rows)
            row[column] = new string(' ', point - WholePart(row[column])) + row[column];

        static int WholePart(string cell) => cell.TakeWhile(c => char.IsAsciiDigit(c) || c is '-' or '≈').Count();
    }

    private static Text Cell(string text, Style style) => new(Wording.Printable(text), style);
}

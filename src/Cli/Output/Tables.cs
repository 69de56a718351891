using Spectre.Console;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>Tables for people, which read the same in a pipe. Cells are text, never markup, and are never wrapped or cut.</summary>
internal static class Tables
{
    private const int Unbounded = 4096;

    public static void Print(Terminal terminal, IReadOnlyList<string> headings, IEnumerable<IEnumerable<string>> rows, Justify alignment = Justify.Right)
    {
        var table = new Table { Border = TableBorder.None };
        foreach (var heading in headings)
            table.AddColumn(new TableColumn(Cell(heading, new Style(decoration: Decoration.Bold))) { Alignment = alignment, NoWrap = true, Padding = new(0, 0, 3, 0) });
        foreach (var row in rows)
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

    private static Text Cell(string text, Style style) => new(Wording.Printable(text), style);
}

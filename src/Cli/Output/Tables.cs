using System.Text;

namespace Twopar.Cli;

/// <summary>Tables for people, which read the same in a pipe. Cells are text, never markup, and are never wrapped or cut.</summary>
internal static class Tables
{
    private const int Gap = 3;
    private const string Bold = "\e[1m", Normal = "\e[0m";

    /// <summary>Prints columns of numbers, lined up at their decimal points.</summary>
    public static void Print(Terminal terminal, IReadOnlyList<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        var cells = rows.Select(row => row.ToArray()).ToList();
        var points = ColumnMaxima(cells, headings.Count, WholePart);
        PrintText(terminal, headings, cells.Select(row => row.Select((cell, j) => new string(' ', points[j] - WholePart(cell)) + cell)));
    }

    /// <summary>Prints columns that are flush left.</summary>
    public static void PrintText(Terminal terminal, IReadOnlyList<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        var cells = rows.Prepend(headings).Select(row => row.Select(Wording.Printable).ToArray()).ToList();
        var widths = ColumnMaxima(cells, headings.Count, cell => cell.Length);
        var header = Join(cells[0], widths);
        terminal.Out.WriteLine(terminal.ShowsStyles ? Bold + header + Normal : header);
        foreach (var row in cells.Skip(1))
            terminal.Out.WriteLine(Join(row, widths));
    }

    private static int[] ColumnMaxima(List<string[]> rows, int columns, Func<string, int> measure)
    {
        var maxima = new int[columns];
        foreach (var row in rows)
            for (var j = 0; j < row.Length; j++)
                maxima[j] = Math.Max(maxima[j], measure(row[j]));
        return maxima;
    }

    /// <summary>The characters before a number's decimal point.</summary>
    private static int WholePart(string cell) => cell.Length - cell.AsSpan().TrimStart("≈[-0123456789").Length;

    private static string Join(string[] row, int[] widths)
    {
        var line = new StringBuilder();
        for (var j = 0; j < row.Length; j++)
            line.Append(row[j]).Append(' ', widths[j] + Gap - row[j].Length);
        return line.ToString().TrimEnd();
    }
}

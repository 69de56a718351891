namespace Twopar.Cli.Tests;

public class TablesTests
{
    [Fact]
    public void Numbers_line_up_at_their_points_and_no_line_ends_in_blanks() => Assert.Equal(
        ["λ          bound", "  1.5       1.0e-9", "-20.25     12", " ≈3 + 1i     defective"],
        Lines(showsStyles: false, ["λ", "bound"], ["1.5", "1.0e-9"], ["-20.25", "12"], ["≈3 + 1i", "defective"]));

    [Fact]
    public void Only_a_terminal_gets_bold_headings_and_cells_stay_text() =>
        Assert.Equal(["\e[1mname\e[0m", "[red]?[31m"], Lines(showsStyles: true, ["name"], ["[red]\e[31m"]));

    private static string[] Lines(bool showsStyles, string[] headings, params string[][] rows)
    {
        using var output = new StringWriter();
        Tables.Print(new Terminal(output, TextWriter.Null) { ShowsStyles = showsStyles }, headings, rows);
        return output.ToString().Split(output.NewLine)[..^1];
    }
}

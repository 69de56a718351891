using System.Text.Json;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>What <c>twopar paper</c> prints, for people and as JSON.</summary>
internal sealed record PaperReport(Study Study, int RandomSize, int HelmholtzSize)
{
    private string Backends => string.Join(" and ", Study.Backends.Select(Flags.Name));

    public void Print(Terminal terminal)
    {
        terminal.Print($"The random example at n = {RandomSize} and Helmholtz at n = {HelmholtzSize}, on the {Backends} back end.");
        foreach (var example in Study.Claims.GroupBy(claim => claim.Example))
        {
            // The longest ruling sets the first column of all tables.
            var heading = example.Key.PadRight(Word(Ruling.Failed).Length);
            terminal.Print();
            Tables.PrintText(terminal, [heading, "claim, and what was measured"], example.SelectMany(Rows));
        }

        terminal.Print();
        terminal.Print($"Drew {Study.Figures.Count} figures in {Study.Folder}.");
    }

    public void WriteJson(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("randomSize", RandomSize);
        writer.WriteNumber("helmholtzSize", HelmholtzSize);
        writer.WriteString("backend", Backends);
        writer.WriteArray("figures", Study.Figures, writer.WriteStringValue);
        writer.WriteArray("claims", Study.Claims, claim =>
        {
            writer.WriteStartObject();
            writer.WriteString("example", claim.Example);
            writer.WriteString("statement", claim.Statement);
            writer.WriteString("status", Word(claim.Ruling));
            writer.WriteString("measured", claim.Measured);
            writer.WriteEndObject();
        });
        writer.WriteEndObject();
    }

    private static string[][] Rows(PaperClaim claim) => [[Word(claim.Ruling), claim.Statement + ":"], ["", "  " + claim.Measured]];

    private static string Word(Ruling ruling) => ruling switch
    {
        Ruling.Held => "held",
        Ruling.Failed => "did not hold",
        _ => "undecided",
    };
}

using System.Text.Json;
using Twopar.Files;
using Twopar.Symbolic;

namespace Twopar.Cli;

/// <summary>What <c>twopar verify</c> prints, for people and as JSON.</summary>
internal static class VerifyReport
{
    public static void Print(TextWriter output, Verification verification, bool asLatex)
    {
        foreach (var claim in verification.Claims)
        {
            output.WriteLine($"{Status(claim)}: {claim.Name}");
            output.WriteLine($"    claim:    {claim.Statement}");
            output.WriteLine($"    against:  {claim.ComparedWith}");
            output.WriteLine($"    for:      {claim.Sizes}");
            output.WriteLine($"    witness:  {claim.Witness}");
            output.WriteLine();
        }

        foreach (var pencil in verification.Pencils)
        {
            var sheets = pencil.Sheets == 1 ? "1 sheet" : $"{pencil.Sheets} sheets";
            Show($"The exact pencil B for mu = {Layout(pencil.Term)}, with {sheets}:", pencil.Pencil);
        }

        if (verification.Approximated.Count > 0)
        {
            output.WriteLine("These terms have no exact pencil, and are approximated in the search:");
            foreach (var term in verification.Approximated)
                output.WriteLine("    " + Layout(term));
            output.WriteLine();
        }

        if (verification.Linearization is { } linearization)
        {
            Show("The equation as Δ1 z = λ Δ0 z, with Δ1 =", linearization.Delta1);
            Show("and Δ0 =", linearization.Delta0);
        }
        else if (verification.Pencils.Count > 0)
        {
            output.WriteLine($"The block linearization is shown only with every term's pencil, and up to {BlockForm.largest} block rows.");
            output.WriteLine();
        }

        output.WriteLine(Summary(verification));

        string Layout(Formula formula) => asLatex ? formula.Latex : formula.Grid;

        void Show(string title, Formula matrix)
        {
            output.WriteLine(title);
            foreach (var line in Layout(matrix).Split('\n'))
                output.WriteLine("    " + line);
            output.WriteLine();
        }
    }

    public static void WriteJson(Utf8JsonWriter writer, Verification verification)
    {
        writer.WriteStartObject();
        writer.WriteString("status", Status(verification.IsProved));
        writer.WriteArray("claims", verification.Claims, claim =>
        {
            writer.WriteStartObject();
            writer.WriteString("name", claim.Name);
            writer.WriteString("status", Status(claim));
            writer.WriteString("statement", claim.Statement);
            writer.WriteString("comparedWith", claim.ComparedWith);
            writer.WriteString("sizes", claim.Sizes);
            writer.WriteString("witness", claim.Witness);
            writer.WriteEndObject();
        });
        writer.WriteArray("pencils", verification.Pencils, pencil =>
        {
            writer.WriteStartObject();
            WriteFormula(writer, "term", pencil.Term);
            writer.WriteNumber("sheets", pencil.Sheets);
            writer.WriteNumber("size", pencil.Size);
            WriteFormula(writer, "pencil", pencil.Pencil);
            writer.WriteEndObject();
        });
        writer.WriteArray("approximated", verification.Approximated, term => WriteFormula(writer, term));
        if (verification.Linearization is { } linearization)
        {
            writer.WriteStartObject("linearization");
            WriteFormula(writer, "delta1", linearization.Delta1);
            WriteFormula(writer, "delta0", linearization.Delta0);
            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    private static void WriteFormula(Utf8JsonWriter writer, string name, Formula formula)
    {
        writer.WritePropertyName(name);
        WriteFormula(writer, formula);
    }

    private static void WriteFormula(Utf8JsonWriter writer, Formula formula)
    {
        writer.WriteStartObject();
        writer.WriteString("text", formula.Text);
        writer.WriteString("latex", formula.Latex);
        writer.WriteEndObject();
    }

    private static string Status(bool isProved) => isProved ? "proved" : "refuted";

    private static string Status(Claim claim) => Status(claim.Status == ClaimStatus.Proved);

    private static string Summary(Verification verification) => verification.Claims.Count switch
    {
        0 when verification.Approximated.Count > 0 => "No term has an exact pencil, so there is nothing to prove.",
        0 => "The equation is linear already, so there is no pencil to prove.",
        1 => $"The claim is {Status(verification.IsProved)}.",
        var count when verification.IsProved => $"All {count} claims are proved.",
        var count => $"Refuted: {verification.Claims.Count(claim => claim.Status == ClaimStatus.Refuted)} of {count} claims.",
    };
}

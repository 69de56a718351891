using System.Text.Json;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>What <c>twopar inspect</c> prints, for people and as JSON.</summary>
internal static class InspectReport
{
    public static void Print(Terminal terminal, IReadOnlyList<MatrixSummary> matrices)
    {
        Tables.PrintText(terminal, ["matrix", "size", "kind", "nonzeros", "largest modulus"], matrices.Select(Cells));
        foreach (var summary in matrices.Where(summary => summary.IsSmall))
        {
            terminal.Print();
            terminal.Print($"{summary.Name} =");
            PrintEntries(terminal, summary);
        }
    }

    public static void WriteJson(Utf8JsonWriter writer, IReadOnlyList<MatrixSummary> matrices, IReadOnlyList<string> remarks)
    {
        writer.WriteStartObject();
        writer.WriteArray("matrices", matrices, summary => WriteMatrix(writer, summary));
        writer.WriteArray("remarks", remarks, writer.WriteStringValue);
        writer.WriteEndObject();
    }

    private static string[] Cells(MatrixSummary summary) =>
    [
        summary.Name,
        $"{summary.Matrix.RowCount}×{summary.Matrix.ColumnCount}",
        $"{(summary.Matrix.IsReal ? "real" : "complex")} {(summary.Matrix.IsSparse ? "sparse" : "dense")}",
        $"{summary.Nonzeros}",
        Digits.Rough(summary.LargestModulus) + (summary.NotFinite > 0 ? $", and {summary.NotFinite} NaN or Inf" : ""),
    ];

    private static void PrintEntries(Terminal terminal, MatrixSummary summary)
    {
        var rows = summary.Rows.Select(row => row.Select(Digits.Exact).ToList()).ToList();
        foreach (var row in rows)
            terminal.Print(string.Concat(row.Select((entry, j) => entry.PadLeft(Width(j) + 3))));

        int Width(int column) => rows.Max(row => row[column].Length);
    }

    private static void WriteMatrix(Utf8JsonWriter writer, MatrixSummary summary)
    {
        writer.WriteStartObject();
        writer.WriteString("name", summary.Name);
        writer.WriteNumber("rows", summary.Matrix.RowCount);
        writer.WriteNumber("columns", summary.Matrix.ColumnCount);
        writer.WriteBoolean("real", summary.Matrix.IsReal);
        writer.WriteBoolean("sparse", summary.Matrix.IsSparse);
        writer.WriteNumber("nonzeros", summary.Nonzeros);
        writer.WriteNumber("notFinite", summary.NotFinite);
        if (summary.IsSmall)
            writer.WriteLine("entries", summary.Rows.Select(row => JsonOutput.List(row.Select(JsonOutput.Pair))));
        writer.WriteEndObject();
    }
}

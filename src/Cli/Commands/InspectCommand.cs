using System.CommandLine;
using System.Text.Json;
using Spectre.Console;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary><c>twopar inspect</c>: the matrices of a file or folder, as they were read.</summary>
internal sealed class InspectCommand(Terminal terminal)
{
    /// <summary>A matrix with at most so many entries is printed in full.</summary>
    private const int MostEntries = 400;

    private readonly Argument<string> input = new("INPUT") { Description = "A file with matrices, or a folder with a file for each." };
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new InspectCommand(terminal).Define();

    private static Listing Read(string path, CancellationToken cancellation)
    {
        var listing = new Listing(MatrixSet.Load(path, cancellation), [], []);
        foreach (var name in listing.Set.Names)
        {
            try
            {
                listing.Items.Add(new Item(name, listing.Set[name]));
            }
            catch (TwoparException ambiguity)
            {
                listing.Ambiguities.Add(ambiguity.Message);
            }
        }

        return listing;
    }

    private static void WriteJson(Utf8JsonWriter writer, List<Item> items, MatrixSet set)
    {
        writer.WriteStartObject();
        writer.WriteArray("matrices", items, item =>
        {
            writer.WriteStartObject();
            writer.WriteString("name", item.Name);
            writer.WriteNumber("rows", item.Matrix.RowCount);
            writer.WriteNumber("columns", item.Matrix.ColumnCount);
            writer.WriteBoolean("real", item.Matrix.IsReal);
            writer.WriteBoolean("sparse", item.Matrix.IsSparse);
            writer.WriteNumber("nonzeros", item.Nonzeros);
            writer.WriteNumber("notFinite", item.NotFinite);
            if (item.IsSmall)
                writer.WriteLine("entries", item.Rows.Select(row => JsonOutput.List(row.Select(JsonOutput.Pair))));
            writer.WriteEndObject();
        });
        writer.WriteArray("remarks", set.Remarks, writer.WriteStringValue);
        writer.WriteEndObject();
    }

    private Command Define()
    {
        var command = new Command("inspect", "Show the matrices of a file or folder, as they were read.") { input, json };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var (set, items, ambiguities) = terminal.WithProgress("Reading", _ => Read(parsed.GetRequiredValue(input), terminal.Cancellation));
        foreach (var remark in set.Remarks.Concat(ambiguities))
            terminal.Tell(remark);
        if (items.Count == 0)
            throw new TwoparException($"{set.Path} holds no matrix that can be read. Give a folder with a file for each, such as A1.mtx.");
        if (parsed.Has(json))
            terminal.WriteJson(writer => WriteJson(writer, items, set));
        else
            Print(items);
        return set.HasBrokenFile || ambiguities.Count > 0 ? ExitCode.BadInput : ExitCode.Done;
    }

    private void Print(List<Item> items)
    {
        Tables.Print(terminal, ["matrix", "size", "kind", "nonzeros", "largest modulus"], items.Select(item => item.Summary), Justify.Left);
        foreach (var item in items.Where(item => item.IsSmall))
        {
            var rows = item.Rows.Select(row => row.Select(Digits.Exact).ToList()).ToList();
            var widths = Enumerable.Range(0, item.Matrix.ColumnCount).Select(j => rows.Max(row => row[j].Length)).ToList();
            terminal.Out.WriteLine();
            terminal.Out.WriteLine($"{item.Name} =");
            foreach (var row in rows)
                terminal.Out.WriteLine(string.Concat(row.Select((entry, j) => entry.PadLeft(widths[j] + 3))));
        }
    }

    /// <summary>The matrices that answer to their names, and a message for each name that several files of a folder share.</summary>
    private sealed record Listing(MatrixSet Set, List<Item> Items, List<string> Ambiguities);

    /// <summary>A matrix, with what one pass over its entries tells.</summary>
    private sealed class Item
    {
        private readonly double largest;

        public Item(string name, Coefficient matrix)
        {
            (Name, Matrix) = (name, matrix);
            foreach (var (_, _, value) in StoredEntries.Of(matrix))
            {
                Nonzeros += value == 0 ? 0 : 1;
                if (Complex.IsFinite(value))
                    largest = Math.Max(largest, value.Magnitude);
                else
                    NotFinite++;
            }
        }

        public string Name { get; }

        public Coefficient Matrix { get; }

        public long Nonzeros { get; }

        public long NotFinite { get; }

        public bool IsSmall => (long)Matrix.RowCount * Matrix.ColumnCount <= MostEntries;

        public IEnumerable<IEnumerable<Complex>> Rows =>
            Enumerable.Range(0, Matrix.RowCount).Select(i => Enumerable.Range(0, Matrix.ColumnCount).Select(j => Matrix[i, j]));

        public string[] Summary =>
        [
            Name,
            $"{Matrix.RowCount}×{Matrix.ColumnCount}",
            $"{(Matrix.IsReal ? "real" : "complex")} {(Matrix.IsSparse ? "sparse" : "dense")}",
            $"{Nonzeros}",
            Digits.Rough(largest) + (NotFinite > 0 ? $", and {NotFinite} NaN or Inf" : ""),
        ];
    }
}

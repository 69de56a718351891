using System.Text;

namespace Twopar.Generators.Emitting;

/// <summary>Indented lines, which end in a line feed on every system.</summary>
internal sealed class SourceWriter
{
    private readonly StringBuilder text = new();
    private int depth;

    /// <summary>A comma-separated list of items that may span lines, between two brackets.</summary>
    public static string List(string open, IEnumerable<string> items, string close) =>
        $"{open}\n{Indented(string.Join(",\n", items), 1)}{close}";

    public void Line(string lines = "") => text.Append(Indented(lines, depth)).Append('\n');

    public void Open(string header)
    {
        Line(header + "\n{");
        depth++;
    }

    public void Close()
    {
        depth--;
        Line("}");
    }

    public override string ToString() => text.ToString();

    private static string Indented(string lines, int levels)
    {
        var margin = new string(' ', 4 * levels);
        var bare = lines.Split('\n').Select(line => line.TrimEnd('\r'));
        return string.Join("\n", bare.Select(line => line.Length == 0 ? "" : margin + line));
    }
}

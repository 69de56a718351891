using System.Text;

namespace Twopar.Files;

/// <summary>A line of a delimited text that is neither blank nor a comment.</summary>
internal sealed record Row(long Number, byte[] Text)
{
    /// <summary>Its cells, without the empty ones at the end.</summary>
    public List<string> Split(char separator)
    {
        var cells = new List<string>();
        foreach (var cell in new Cells(Text, separator))
            cells.Add(Wording.Decode(cell));
        return cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)];
    }

    /// <summary>Its cells that are not empty.</summary>
    public List<string> Filled(char separator) => Split(separator).FindAll(cell => cell.Length > 0);
}

/// <summary>What each cell of a line is: a number, text or empty. Empty cells at the end do not count.</summary>
internal readonly record struct RowShape(string Kinds)
{
    public const char Number = 'n';
    public const char Text = 't';
    public const char Empty = '_';

    public int Numbers => Kinds.AsSpan().Count(Number);

    public int Labels => Kinds.AsSpan().Count(Text);

    public int Filled => Numbers + Labels;

    /// <summary>The number of labels before the first number.</summary>
    public int Leading => Kinds.AsSpan(0, Math.Max(0, Kinds.IndexOf(Number, StringComparison.Ordinal))).Count(Text);

    /// <summary>Whether it is numbers, with labels only before and after them.</summary>
    public bool IsTableRow => Numbers > 0 && !Kinds.AsSpan().Trim([Text, Empty]).Contains(Text);

    public static RowShape Of(ReadOnlySpan<byte> line, char separator)
    {
        var kinds = new StringBuilder();
        foreach (var cell in new Cells(line, separator))
            kinds.Append(cell.IsEmpty ? Empty : Dialect.IsNumber(cell, separator) ? Number : Text);
        return new RowShape(kinds.ToString().TrimEnd(Empty));
    }
}

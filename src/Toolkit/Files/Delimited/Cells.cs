using System.Buffers;

namespace Twopar.Files;

/// <summary>
/// The cells of a line of delimited text, trimmed and without their quotes. The separator ' ' stands for any run of blanks.
/// </summary>
internal ref struct Cells(ReadOnlySpan<byte> line, char separator)
{
    private static readonly SearchValues<byte> Filler = SearchValues.Create(" \t,;|\"[]"u8);

    private ReadOnlySpan<byte> rest = line;
    private bool ended;

    public ReadOnlySpan<byte> Current { get; private set; }

    private static ReadOnlySpan<byte> Blanks => " \t\f\v"u8;

    /// <summary>
    /// A line without its comment, and the brackets or closing semicolon of a typed array; empty if nothing else is on it.
    /// </summary>
    public static ReadOnlySpan<byte> Content(ReadOnlySpan<byte> line)
    {
        var text = line.Trim(Blanks);
        if (IsComment(text) || text is [(byte)'!', ..] or [(byte)'/', (byte)'/', ..] || !text.ContainsAnyExcept(Filler))
            return [];
        var at = text.IndexOfAny((byte)'#', (byte)'%');
        if (at > 0 && Blanks.Contains(text[at - 1]) && IsComment(text[at..]) && text[..at].Count((byte)'"') % 2 == 0)
            line = text = text[..at].TrimEnd(Blanks);
        if (text is [.. var row, (byte)';'] && !row.Contains((byte)';'))
            line = text = row;
        if (text is [(byte)'[', ..] && text.TrimStart("[ "u8) is [>= (byte)'+' and <= (byte)'9', ..] inner)
            line = text = inner;
        return text.TrimEnd(",; "u8) is [.., (byte)']'] && !text.Contains((byte)'[') ? line.TrimEnd("],; \t"u8) : line;
    }

    public readonly Cells GetEnumerator() => this;

    public bool MoveNext()
    {
        var blanks = separator == '\t' ? " "u8 : Blanks;
        rest = rest.TrimStart(blanks);
        if (ended || (separator == ' ' && rest.IsEmpty))
            return false;
        var length = Length();
        Current = rest[..length].TrimEnd(blanks);
        if (Current is [(byte)'"', .., (byte)'"'] or [(byte)'=', (byte)'"', .., (byte)'"'])
            Current = Current[(Current[0] == '=' ? 2 : 1)..^1].Trim(Blanks);
        ended = length == rest.Length;
        rest = rest[Math.Min(length + 1, rest.Length)..];
        return true;
    }

    private static bool IsComment(ReadOnlySpan<byte> text) => text is [(byte)'%' or (byte)'#', ..] && !IsSpreadsheetError(text);

    /// <summary>#N/A, #DIV/0! and their like stand where a number should be, and start no comment.</summary>
    private static bool IsSpreadsheetError(ReadOnlySpan<byte> text)
    {
        var word = text.IndexOfAny(" \t,;|"u8) is >= 0 and var end ? text[..end] : text;
        return word.SequenceEqual("#N/A"u8) || word.SequenceEqual("#NV"u8)
            || (word is [_, _, .., (byte)'!' or (byte)'?'] && !word.ContainsAnyInRange((byte)'a', (byte)'z'));
    }

    /// <summary>Quotes and brackets protect separators. Between blanks, a lone sign joins the parts of 1 + 2i.</summary>
    private readonly int Length()
    {
        var start = rest is [(byte)'"', ..] ? QuotedLength() : rest is [(byte)'(', ..] ? BracketedLength() : 0;
        var end = End(start);
        if (separator == ' ' && rest[end..].TrimStart(Blanks) is [(byte)'+' or (byte)'-', (byte)' ', .. var after]
            && End(rest.Length - after.TrimStart(Blanks).Length) is var joined && NumberText.TryComplex(rest[..joined], out _))
            return joined;
        return end;
    }

    private readonly int End(int start)
    {
        var at = separator == ' ' ? rest[start..].IndexOfAny(Blanks) : rest[start..].IndexOf((byte)separator);
        return at < 0 ? rest.Length : start + at;
    }

    private readonly int BracketedLength() => rest[..Math.Min(rest.Length, 256)].IndexOf((byte)')') + 1;

    private readonly int QuotedLength()
    {
        var at = 0;
        while (at < rest.Length && rest[at] == '"')
            at = rest[(at + 1)..].IndexOf((byte)'"') is >= 0 and var closing ? at + closing + 2 : rest.Length;
        return at;
    }
}

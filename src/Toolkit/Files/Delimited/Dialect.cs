using System.Text;
using System.Text.RegularExpressions;

namespace Twopar.Files;

/// <summary>The separator and the decimal mark of a delimited text, and the numbers that they imply.</summary>
internal readonly partial record struct Dialect(char Separator, char DecimalMark)
{
    /// <summary>The separators, in the order in which they are tried on a line.</summary>
    public const string Separators = "\t;|, ";

    private char GroupMark => DecimalMark == '.' ? ',' : '.';

    /// <summary>Whether a cell is a number with either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> cell, char separator) =>
        new Dialect(separator, '.').TryNumber(cell, out _) || new Dialect(separator, ',').TryNumber(cell, out _);

    public bool TryNumber(ReadOnlySpan<byte> cell, out Complex value)
    {
        // A pair (1,2) is a complex number only where commas cannot be decimal marks.
        var isPlain = !cell.Contains((byte)GroupMark) || (DecimalMark == '.' && Separator != ';');
        if (isPlain && DecimalMark == '.' && NumberText.TryComplex(cell, out value))
            return true;
        value = default;
        return cell.Length is > 0 and <= 256 && Normalize(cell) is { } text && NumberText.TryComplex(text, out value);
    }

    /// <summary>The cell in ASCII, with a decimal point and without marks for thousands, unless its marks do not fit the dialect.</summary>
    private byte[]? Normalize(ReadOnlySpan<byte> cell)
    {
        // A lone byte 0x96 is the dash of Windows code pages, and East Asian keyboards type full-width forms of ASCII.
        var text = Wording.Decode(cell).Trim().Trim('\'', '\u200B', '\uFEFF');
        text = text.Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u0096', '-');
        if (text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E'))
            text = string.Concat(text.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - '\uFF01' + '!') : c));
        if (bool.TryParse(text, out var truth))
            return truth ? [(byte)'1'] : [(byte)'0'];
        var grouped = Thousands().Match(text);
        if (grouped.Groups[1].Value is [var mark] && mark != DecimalMark && (mark != ' ' || Separator != ','))
            text = grouped.Value.Replace(mark.ToString(), "", StringComparison.Ordinal) + text[grouped.Length..];
        if (text.Contains(GroupMark, StringComparison.Ordinal) || (DecimalMark == ',' && StrayComma().IsMatch(text)))
            return null;
        return Encoding.UTF8.GetBytes(text.Replace(',', '.'));
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([,.' \u00A0\u2009\u202F\u2019])[0-9]{3}(?:\1[0-9]{3})*(?=$|[,.][0-9]+$)")]
    private static partial Regex Thousands();

    [GeneratedRegex(",(?![0-9])")]
    private static partial Regex StrayComma();
}

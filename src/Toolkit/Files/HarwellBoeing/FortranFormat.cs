using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Twopar.Files;

/// <summary>A Fortran format that repeats one field, such as (16I5) or (1P,4E20.12).</summary>
/// <param name="PerLine">The fields on a full line.</param>
/// <param name="Width">The columns of a field, with the blanks before it.</param>
/// <param name="Decimals">The digits after the point.</param>
/// <param name="Scale">The power of ten by which a number without an exponent was multiplied when it was written.</param>
internal sealed partial record FortranFormat(int PerLine, int Width, int Decimals, int Scale)
{
    /// <summary>The formats on a line, each in its brackets.</summary>
    public static List<FortranFormat> AllOf(string line, TextLines lines) =>
        [.. Bracketed().Matches(line).Select(match => Parse(match.Value, lines))];

    /// <summary>
    /// Finds the fields of a line. Many programs write other widths than they declare, so blanks are trusted first.
    /// Only fields that touch are cut apart by their width.
    /// </summary>
    public void Split(ReadOnlySpan<byte> line, Span<Range> fields, TextLines lines)
    {
        line = line.TrimEnd(" \t"u8);
        if (SplitAtBlanks(line, fields))
            return;

        // Fields are flush right, so they fill the line. SciPy makes those of real numbers one column narrower than it declares.
        var (width, excess) = Math.DivRem(line.Length, fields.Length);
        if (excess != 0 || (width != Width && (width != Width - 1 || Decimals == 0)))
            throw lines.Error($"it should hold {Wording.Count(fields.Length, "number")} of {Width} columns each, as the header says.");
        for (var k = 0; k < fields.Length; k++)
            fields[k] = (k * width)..((k + 1) * width);
    }

    /// <summary>The number in a field without blanks around it, as Fortran reads it.</summary>
    public double Read(ReadOnlySpan<byte> field, TextLines lines)
    {
        // Old compilers wrote a blank for the plus sign of an exponent.
        if (field is [.. var mantissa, (byte)'E' or (byte)'D', (byte)' ', var tens, var ones])
            field = (byte[])[.. mantissa, (byte)'E', tens, ones];
        if (!NumberText.TryReal(field, out var value))
            throw lines.Error($"{Wording.Quote(field)} is not a number.");
        if (value == 0 || !double.IsFinite(value))
            return value;
        if (Decimals > 0 && !field.Contains((byte)'.'))
            throw lines.Error($"{Wording.Quote(field)} has no decimal point, so its format would shift it by {Decimals} places. Add one.");
        if (Scale != 0 && !field[1..].ContainsAnyExceptInRange((byte)'.', (byte)'9'))
            NumberText.TryReal([.. field, .. Encoding.ASCII.GetBytes(Wording.Invariant($"e{-Scale}"))], out value);
        return value;
    }

    private static bool SplitAtBlanks(ReadOnlySpan<byte> line, Span<Range> fields)
    {
        var count = 0;
        foreach (var word in line.SplitAny(" \t"u8))
        {
            if (line[word].IsEmpty)
                continue;
            if (count == fields.Length || line[word][^1] is (byte)'E' or (byte)'D')
                return false;
            fields[count++] = word;
        }

        return count == fields.Length;
    }

    private static FortranFormat Parse(string text, TextLines lines)
    {
        var match = Repeated().Match(text.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant());
        var isWhole = match.Groups["kind"].Value == "I";
        return match.Success && Part("count", 1) > 0 && Part("width") > 0
            ? new(Part("count", 1), Part("gap") + Part("width"), isWhole ? 0 : Part("decimals"), isWhole ? 0 : Part("scale"))
            : throw lines.Error($"the format {Wording.Quote(text)} is not one field repeated, such as (16I5) or (1P,4E20.12).");

        int Part(string name, int absent = 0) =>
            match.Groups[name] is { Success: true } group ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : absent;
    }

    [GeneratedRegex(@"\((?:[^()]|\([^()]*\))*\)", RegexOptions.NonBacktracking)]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^\(((?<scale>-?[0-9]{1,2})P,?)?(?<count>[0-9]{1,4})?(\(((?<gap>[0-9]{1,2})X,?)?((?<scale>-?[0-9]{1,2})P,?)?)?"
        + @"(?<kind>ES|EN|[IEDFG])(?<width>[0-9]{1,3})(\.(?<decimals>[0-9]{1,3}))?(E[0-9])?\)\)?$")]
    private static partial Regex Repeated();
}

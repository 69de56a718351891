using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Twopar.Files;

/// <summary>Real and complex numbers as programs spell them, correctly rounded and whatever the locale.</summary>
internal static class NumberText
{
    private const int MaxLength = 2048;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>Reads a real number that fills the text: 1.5e3, Fortran's 1.5D+03 and 1.5-103, Inf or NaN.</summary>
    public static bool TryReal(ReadOnlySpan<byte> text, out double value) => TryPlain(text, out value) || TryUnusual(text, out value);

    /// <summary>
    /// Reads a real or complex number that fills the text: 1+2i, (1+2j), 1 + 2im, 1+2*I, 2i, -i, NumPy's old (1+-2j), or a pair (1,2).
    /// </summary>
    public static bool TryComplex(ReadOnlySpan<byte> text, out Complex value)
    {
        var found = TryReal(text, out var real);
        value = real;
        if (found || text.Length > MaxLength)
            return found;
        if (text is [(byte)'(', .. var inner, (byte)')'])
        {
            text = inner.Trim((byte)' ');
            if (text.IndexOf((byte)',') is >= 0 and var comma)
                return TryParts(text[..comma], text[(comma + 1)..], negate: false, out value);

            // A real number in brackets is not read: accountants' spreadsheets mean its negative.
        }

        if (!TryRemoveUnit(ref text))
            return false;
        for (var at = text.Length - 1; at > 0; at--)
        {
            if (text[at] is (byte)'+' or (byte)'-' && TryParts(text[..at], OrOne(text[(at + 1)..]), text[at] == '-', out value))
                return true;
        }

        return text is [(byte)'+' or (byte)'-']
            ? TryParts("0"u8, "1"u8, text[0] == '-', out value)
            : TryParts("0"u8, OrOne(text), false, out value);
    }

    /// <summary>Whether a number with this mark could as well be a whole number with its thousands set off: 1,234 or 12.345.</summary>
    public static bool LooksGrouped(ReadOnlySpan<byte> text, byte mark)
    {
        text = text.TrimStart("+-"u8);
        return text.Length is >= 5 and <= 7 && text[^4] == mark && text[0] != '0' && AreDigits(text[..^4]) && AreDigits(text[^3..]);
    }

    public static bool AreDigits(ReadOnlySpan<byte> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    /// <summary>Writes the shortest digits that read back as the same number, and returns their count.</summary>
    public static int Format(double value, Span<byte> target)
    {
        if (double.IsInfinity(value))
            return Encoding.ASCII.GetBytes(value > 0 ? "Inf" : "-Inf", target);
        value.TryFormat(target, out var length, default, CultureInfo.InvariantCulture);
        return length;
    }

    /// <summary>
    /// Up to 15 digits and a power of ten up to 22 are both exact, so that one multiplication or division rounds correctly (Clinger).
    /// All else goes to the runtime's parser, which is exact too, but slower.
    /// </summary>
    private static bool TryPlain(ReadOnlySpan<byte> text, out double value)
    {
        var at = text is [(byte)'-' or (byte)'+', ..] ? 1 : 0;
        var (digits, count, point) = (0L, 0, -1);
        for (; at < text.Length && text.Length <= 16; at++)
        {
            if (char.IsAsciiDigit((char)text[at]))
                (digits, count) = ((digits * 10) + (text[at] - '0'), count + 1);
            else if (text[at] == '.' && point < 0)
                point = count;
            else
                break;
        }

        if (at < text.Length || count is 0 or > 15)
            return Utf8Parser.TryParse(text, out value, out var used) && used == text.Length;
        value = (point < 0 ? digits : digits / PowersOfTen[count - point]) * (text[0] == '-' ? -1.0 : 1.0);
        return true;
    }

    private static bool TryUnusual(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > MaxLength)
            return false;
        var unsigned = text[0] is (byte)'+' or (byte)'-' ? text[1..] : text;
        if (Ascii.EqualsIgnoreCase(unsigned, "inf"u8) || Ascii.EqualsIgnoreCase(unsigned, "infinity"u8) || unsigned.StartsWith("1.#INF"u8))
            value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        else if (Ascii.EqualsIgnoreCase(unsigned, "nan"u8) || unsigned.SequenceEqual("NA"u8) || unsigned.SequenceEqual("nan(ind)"u8)
            || unsigned.StartsWith("1.#IND"u8) || unsigned.StartsWith("1.#QNAN"u8))
            value = double.NaN;
        else if (text.IndexOfAny("dDqQf"u8) is > 0 and var letter)
            return TryExponent(text[..letter], text[(letter + 1)..], out value);
        else if (text.IndexOf("*^"u8) is > 0 and var mathematica)
            return TryExponent(text[..mathematica], text[(mathematica + 2)..], out value);
        else
            return text is [_, _, .., (byte)'+' or (byte)'-', _, _, _] && text.Contains((byte)'.')
                && TryExponent(text[..^4], text[^4..], out value);
        return true;
    }

    private static bool TryExponent(ReadOnlySpan<byte> mantissa, ReadOnlySpan<byte> exponent, out double value)
    {
        Span<byte> text = stackalloc byte[mantissa.Length + 1 + exponent.Length];
        mantissa.CopyTo(text);
        text[mantissa.Length] = (byte)'e';
        exponent.CopyTo(text[(mantissa.Length + 1)..]);
        return TryPlain(text, out value);
    }

    private static bool TryRemoveUnit(ref ReadOnlySpan<byte> text)
    {
        var length = text.EndsWith("im"u8) ? 2 : text is [.., (byte)'i' or (byte)'j' or (byte)'I' or (byte)'J'] ? 1 : 0;
        text = text[..^length].TrimEnd((byte)' ');
        if (text is [_, .., (byte)'*'])
            text = text[..^1];
        return length > 0;
    }

    private static ReadOnlySpan<byte> OrOne(ReadOnlySpan<byte> text) => text.IsEmpty ? "1"u8 : text;

    private static bool TryParts(ReadOnlySpan<byte> real, ReadOnlySpan<byte> imaginary, bool negate, out Complex value)
    {
        var found = TryReal(real.Trim((byte)' '), out var re) & TryReal(imaginary.Trim((byte)' '), out var im);
        value = new Complex(re, negate ? -im : im);
        return found;
    }
}

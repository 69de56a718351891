using System.Runtime.CompilerServices;

namespace Twopar.Files;

/// <summary>The words of a line, between blanks or tabs. Errors name the line.</summary>
internal ref struct Words(ReadOnlySpan<byte> line, TextLines lines)
{
    private ReadOnlySpan<byte> rest = line;

    /// <summary>Whether nothing follows but blanks or a comment.</summary>
    public bool AtEnd
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            while (rest is [(byte)' ' or (>= 9 and <= 12), ..])
                rest = rest[1..];
            return rest is [] or [(byte)'%' or (byte)'#', ..];
        }
    }

    public ReadOnlySpan<byte> Next(string what)
    {
        if (AtEnd)
            throw lines.Error($"{what} is missing.");
        var length = rest.IndexOfAny((byte)' ', (byte)'\t');
        var word = length < 0 ? rest : rest[..length];
        rest = rest[word.Length..];
        return word;
    }

    /// <summary>The next word, which stays unread.</summary>
    public readonly ReadOnlySpan<byte> Peek(string what) => new Words(rest, lines).Next(what);

    /// <summary>A whole number, which some programs write like any other: 1.0000000e+00.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Integer(string what)
    {
        var (value, length) = (0L, 0);
        var text = AtEnd ? [] : rest;
        for (; length < text.Length && char.IsAsciiDigit((char)text[length]); length++)
            value = (value * 10) + (text[length] - '0');
        if (length is 0 or > 18 || (length < text.Length && text[length] is not ((byte)' ' or (byte)'\t')))
            return UnusualInteger(what);
        rest = text[length..];
        return value;
    }

    /// <summary>An index that the file counts from one, counted from zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Index(string what, int size)
    {
        var index = Integer(what);
        return index >= 1 && index <= size ? (int)index - 1 : throw OutOfRange(what, index, size);
    }

    public double Real(string what)
    {
        var word = Next(what);
        return NumberText.TryReal(word, out var value) ? value : UnusualReal(word);
    }

    public Complex Complex(string what)
    {
        var word = Next(what);
        return NumberText.TryComplex(word, out var value) ? value : throw NotANumber(word);
    }

    /// <summary>Throws if anything but a comment follows.</summary>
    public void End(string expected)
    {
        if (!AtEnd)
            throw lines.Error($"{Wording.Quote(rest)} is too much: the line should hold {expected}.");
    }

    private long UnusualInteger(string what)
    {
        var word = Next(what);
        return NumberText.TryReal(word, out var value) && double.IsInteger(value)
            ? (long)value
            : throw lines.Error($"{what} should be a whole number, but is {Wording.Quote(word)}.");
    }

    /// <summary>A number with a typeset minus sign, or with the decimal comma that printf writes in many locales.</summary>
    private readonly double UnusualReal(ReadOnlySpan<byte> word)
    {
        var plain = System.Text.Encoding.UTF8.GetBytes(Wording.Decode(word).Replace('\u2212', '-'));
        if (NumberText.LooksGrouped(plain, (byte)','))
            throw lines.Error($"the comma in {Wording.Quote(word)} may mark decimals or thousands. Write numbers with a decimal point.");
        plain.AsSpan().Replace((byte)',', (byte)'.');
        return NumberText.TryReal(plain, out var value) ? value : throw NotANumber(word);
    }

    private readonly TwoparException NotANumber(ReadOnlySpan<byte> word) => lines.Error($"{Wording.Quote(word)} is not a number.");

    private readonly TwoparException OutOfRange(string what, long index, int size)
    {
        var mend = index == 0 ? "Indices count from 1: add 1 to each." : "Check the size in the header.";
        return lines.Error(Wording.Invariant($"{what} is {index}, outside 1 to {size}. {mend}"));
    }
}

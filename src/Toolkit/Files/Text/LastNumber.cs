namespace Twopar.Files;

/// <summary>
/// Notices a file that is cut off inside its last number, where a program prints every number with an exponent and the same digits.
/// That number is then shorter than all before it, and its line has no end.
/// </summary>
internal sealed class LastNumber(TextLines lines)
{
    /// <summary>The length of the shortest number so far, without its sign. It is zero once a number has no exponent.</summary>
    private int? shortest;

    /// <summary>Takes the next number, and throws if it is cut off.</summary>
    public void Check(ReadOnlySpan<byte> number)
    {
        var digits = number.TrimStart("+-"u8);
        if (!lines.HasLineEnd && digits.Length < shortest)
            throw lines.Error($"the file ends inside the number {Wording.Quote(number)}: it is cut short. Copy or save it again.");
        shortest = digits is [.., (byte)'+' or (byte)'-', _, _] or [.., (byte)'+' or (byte)'-', _, _, _]
            ? Math.Min(shortest ?? int.MaxValue, digits.Length)
            : 0;
    }
}

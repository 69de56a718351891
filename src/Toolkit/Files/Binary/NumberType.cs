using System.Runtime.InteropServices;

namespace Twopar.Files;

internal enum NumberKind
{
    Signed,
    Unsigned,
    Float,
}

/// <summary>How a binary file stores a number. A complex one is its real part followed by its imaginary part.</summary>
/// <param name="Kind">The kind of each part.</param>
/// <param name="Size">The bytes of each part.</param>
/// <param name="IsBigEndian">Whether the most significant byte comes first.</param>
/// <param name="IsComplex">Whether there are two parts.</param>
internal readonly record struct NumberType(NumberKind Kind, int Size, bool IsBigEndian, bool IsComplex = false)
{
    public bool IsSupported => Size is 2 or 4 or 8 || (Size == 1 && Kind != NumberKind.Float);

    /// <summary>The bytes of a whole number.</summary>
    public int Stride => IsComplex ? 2 * Size : Size;

    /// <summary>Converts whole numbers into the values from an offset on. It may change the bytes.</summary>
    public void Decode(Span<byte> bytes, Values values, int offset)
    {
        for (var at = 0; IsBigEndian == BitConverter.IsLittleEndian && at < bytes.Length; at += Size)
            bytes.Slice(at, Size).Reverse();
        var count = bytes.Length / Stride;
        Decode(bytes, values.Real.AsSpan(offset, count));
        if (IsComplex && count > 0)
            Decode(bytes[Size..], values.Imaginary.AsSpan(offset, count));
    }

    private void Decode(ReadOnlySpan<byte> bytes, Span<double> target)
    {
        var step = IsComplex ? 2 : 1;
        _ = (Kind, Size) switch
        {
            (NumberKind.Float, 8) => Convert<double>(bytes, step, target),
            (NumberKind.Float, 4) => Convert<float>(bytes, step, target),
            (NumberKind.Float, _) => Convert<Half>(bytes, step, target),
            (NumberKind.Signed, 8) => Convert<long>(bytes, step, target),
            (NumberKind.Signed, 4) => Convert<int>(bytes, step, target),
            (NumberKind.Signed, 2) => Convert<short>(bytes, step, target),
            (NumberKind.Signed, _) => Convert<sbyte>(bytes, step, target),
            (_, 8) => Convert<ulong>(bytes, step, target),
            (_, 4) => Convert<uint>(bytes, step, target),
            (_, 2) => Convert<ushort>(bytes, step, target),
            _ => Convert<byte>(bytes, step, target),
        };
    }

    private static Span<double> Convert<T>(ReadOnlySpan<byte> bytes, int step, Span<double> target)
        where T : unmanaged, INumberBase<T>
    {
        var source = MemoryMarshal.Cast<byte, T>(bytes);
        for (var k = 0; k < target.Length; k++)
            target[k] = double.CreateTruncating(source[k * step]);
        return target;
    }
}

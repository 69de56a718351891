using System.IO.Compression;
using System.Text;

namespace Twopar.Tests.Files;

/// <summary>Lays out MAT 5 files element by element, in either byte order, for cases that no installed program writes.</summary>
internal sealed class Mat5Builder(bool isBigEndian)
{
    public byte[] File(params byte[][] elements) =>
        [.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), .. Ordered([0, 1]), .. Ordered("IM"u8.ToArray()),
            .. elements.SelectMany(bytes => bytes)];

    public byte[] Array(int flags, string name, int rows, int columns, params byte[][] parts) => Element(
        14, [.. Element(6, Integers(flags, 0)), .. Element(5, Integers(rows, columns)), .. Element(1, Encoding.ASCII.GetBytes(name)),
            .. parts.SelectMany(part => part)]);

    /// <summary>Up to four bytes go into the tag, as MATLAB writes them.</summary>
    public byte[] Element(int type, byte[] data) => data.Length is > 0 and <= 4
        ? [.. Integers(type + (data.Length << 16)), .. data, .. new byte[4 - data.Length]]
        : [.. Integers(type, data.Length), .. data, .. new byte[-data.Length & 7]];

    public byte[] Compressed(byte[] element)
    {
        var packed = Sample.Written(stream =>
        {
            using var zlib = new ZLibStream(stream, CompressionLevel.Optimal);
            zlib.Write(element);
        });
        return [.. Integers(15, packed.Length), .. packed];
    }

    public byte[] Integers(params int[] values) => [.. values.SelectMany(value => Ordered(BitConverter.GetBytes(value)))];

    public byte[] Doubles(params double[] values) => [.. values.SelectMany(value => Ordered(BitConverter.GetBytes(value)))];

    private byte[] Ordered(byte[] bytes) => isBigEndian ? [.. Enumerable.Reverse(bytes)] : bytes;
}

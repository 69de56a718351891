using System.Buffers.Binary;

namespace Twopar.Files;

/// <summary>The two checksums of HDF5, which .NET lacks.</summary>
internal static class Hdf5Checksums
{
    private static ReadOnlySpan<int> MixRotations => [4, 6, 8, 16, 19, 4];

    private static ReadOnlySpan<int> FinalRotations => [14, 11, 25, 16, 4, 14, 24];

    /// <summary>Jenkins's lookup3 hash, which guards the file's structure.</summary>
    public static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        var seed = 0xDEADBEEF + (uint)bytes.Length;
        var (a, b, c) = (seed, seed, seed);
        if (bytes.IsEmpty)
            return c;
        for (; bytes.Length > 12; bytes = bytes[12..])
        {
            (a, b, c) = (a + Word(bytes, 0), b + Word(bytes, 1), c + Word(bytes, 2));
            foreach (var rotation in MixRotations)
                (a, b, c) = (b, c + b, (a - c) ^ BitOperations.RotateLeft(c, rotation));
        }

        Span<byte> last = stackalloc byte[12];
        bytes.CopyTo(last);
        (a, b, c) = (a + Word(last, 0), b + Word(last, 1), c + Word(last, 2));
        foreach (var rotation in FinalRotations)
            (a, b, c) = (b, (c ^ b) - BitOperations.RotateLeft(b, rotation), a);
        return b;

        static uint Word(ReadOnlySpan<byte> words, int index) => BinaryPrimitives.ReadUInt32LittleEndian(words[(4 * index)..]);
    }

    /// <summary>Fletcher's checksum of big-endian words, which guards a chunk. Its sums are zero only if all the data is.</summary>
    public static uint Fletcher32(ReadOnlySpan<byte> bytes)
    {
        // After so many bytes the second sum is still far below 2⁶⁴.
        const int Stretch = 1 << 20;
        var (first, second) = (0UL, 0UL);
        for (var at = 0; at < bytes.Length; at += 2)
        {
            first += (uint)((bytes[at] << 8) | (at + 1 < bytes.Length ? bytes[at + 1] : 0));
            second += first;
            if (at % Stretch == 0)
                (first, second) = (Reduced(first), Reduced(second));
        }

        return (Reduced(second) << 16) | Reduced(first);

        static uint Reduced(ulong sum) => sum == 0 ? 0 : (uint)((sum - 1) % ushort.MaxValue) + 1;
    }
}

namespace Twopar.Files;

/// <summary>Some bytes of an HDF5 file's structure, read field by field. All fields are little-endian.</summary>
internal sealed class Hdf5Block(Hdf5File file, long address, ReadOnlyMemory<byte> bytes)
{
    /// <summary>No address, length or count of a sound file is larger, and sums of a few such numbers cannot overflow.</summary>
    public const long Huge = 1L << 56;

    private int position;

    public Hdf5File File => file;

    public int Position => position;

    public int Remaining => bytes.Length - position;

    public ReadOnlySpan<byte> Rest => bytes.Span[position..];

    /// <summary>The bytes that the format gives a field whose values go up to a bound.</summary>
    public static int WidthFor(long bound) => (BitOperations.Log2((ulong)bound) / 8) + 1;

    public int Byte() => (int)Unsigned(1);

    public int UInt16() => (int)Unsigned(2);

    public long UInt32() => Unsigned(4);

    /// <summary>A number of up to eight bytes, cut off at <see cref="Huge"/>.</summary>
    public long Unsigned(int width)
    {
        var field = width <= sizeof(long) ? Take(width) : throw Damaged("a number is too wide");
        var value = 0UL;
        for (var k = width - 1; k >= 0; k--)
            value = (value << 8) | field[k];
        return (long)Math.Min(value, Huge);
    }

    public long Length() => Unsigned(file.LengthSize);

    public long Address() => OrUndefined(file.AddressSize);

    /// <summary>A number, or <see cref="Hdf5File.Undefined"/> if all its bits are set.</summary>
    public long OrUndefined(int width)
    {
        var start = position;
        var value = Unsigned(width);
        return bytes.Span[start..position].ContainsAnyExcept(byte.MaxValue) ? value : Hdf5File.Undefined;
    }

    /// <summary>A text that ends with a zero byte, and is padded to a multiple of some length.</summary>
    public string Text(int alignment = 1)
    {
        var length = Rest.IndexOf((byte)0) is >= 0 and var end ? end : throw Damaged("a name has no end");
        return Wording.Decode(Part(length + 1, alignment).Rest[..length]);
    }

    public ReadOnlySpan<byte> Take(long count)
    {
        var start = position;
        Skip(count);
        return bytes.Span[start..position];
    }

    /// <summary>The next bytes as a block of their own. They are padded to a multiple of some length.</summary>
    public Hdf5Block Part(long count, int alignment = 1)
    {
        var start = position;
        Skip((count + alignment - 1) / alignment * alignment);
        return new Hdf5Block(file, address + start, bytes.Slice(start, (int)count));
    }

    /// <summary>The same bytes, to be read anew from an offset on.</summary>
    public Hdf5Block From(long offset) => new Hdf5Block(file, address, bytes).Skip(offset);

    public Hdf5Block Skip(long count)
    {
        position += count >= 0 && count <= Remaining ? (int)count : throw Damaged("a field lies outside its block");
        return this;
    }

    public Hdf5Block Expect(ReadOnlySpan<byte> signature) =>
        Take(signature.Length).SequenceEqual(signature) ? this : throw Damaged($"the mark {Wording.Quote(signature)} is missing");

    /// <summary>Reads the version of a structure, and refuses by name one that this reader does not know.</summary>
    public int Version(string structure, int least, int most)
    {
        var version = Byte();
        return version >= least && version <= most ? version : throw new UnreadFeatureException($"HDF5's {structure} of version {version}");
    }

    public TwoparException Damaged(string cause) => file.Damaged(address, cause);
}

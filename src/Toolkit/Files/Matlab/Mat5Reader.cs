using System.IO.Compression;

namespace Twopar.Files;

/// <summary>
/// Reads MAT files of version 5, which MATLAB's -v6 and -v7 write. They consist of elements: a tag with a type and a length, and the data.
/// An array is an element that holds elements for its class, size, name and entries; -v7 compresses each variable.
/// </summary>
internal sealed class Mat5Reader(BinaryInput input, Contents contents)
{
    private const int HeaderLength = 128;

    private static TwoparException Damaged => new("The structure of a variable is damaged. Copy or save the file again.");

    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderLength && head[124..128] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static void Read(Stream stream, Contents contents)
    {
        var file = new BinaryInput(stream, stream.Length, contents.Budget);
        file.IsBigEndian = file.ReadBytes(HeaderLength)[^1] == 'I';
        for (long start = HeaderLength; start < stream.Length;)
        {
            stream.Position = start;
            var input = new BinaryInput(stream, stream.Length - start, contents.Budget) { IsBigEndian = file.IsBigEndian };
            var (type, length) = ((Mat5Type)input.ReadInt32(), (uint)input.ReadInt32());
            length = type == Mat5Type.Matrix ? Aligned(length) : length;
            input.Require(length, 1);
            if (type == Mat5Type.Compressed)
                ReadCompressed(stream, length, file.IsBigEndian, contents);
            else if (type == Mat5Type.Matrix)
                new Mat5Reader(input, contents).ReadArray(length, null, 0);
            else
                throw Damaged;
            start += 8L + length;
        }
    }

    /// <summary>An array's length is a multiple of eight. Octave claims four bytes too many for some short texts.</summary>
    private static uint Aligned(uint length) => length % 8 == 4 ? length - 4 : length;

    private static void ReadCompressed(Stream stream, long length, bool isBigEndian, Contents contents)
    {
        using var part = new Excerpt(stream, length);
        using var inflated = new ZLibStream(part, CompressionMode.Decompress);
        var input = BinaryInput.Inflating(inflated, length, long.MaxValue, contents.Budget);
        input.IsBigEndian = isBigEndian;
        var (type, claimed) = ((Mat5Type)input.ReadInt32(), (uint)input.ReadInt32());
        if (type != Mat5Type.Matrix)
            throw Damaged;

        // Unpacking a variable to its end has its checksum compared. One that is skipped is not worth unpacking.
        if (new Mat5Reader(input, contents).ReadArray(claimed, null, 0)
            && inflated.ReadAtLeast(new byte[64], 64, throwOnEndOfStream: false) == 64)
            throw Damaged;
    }

    /// <summary>Reads an array after its tag, and returns whether it was read to the end.</summary>
    private bool ReadArray(long length, string? givenName, int depth)
    {
        contents.Budget.Visit(depth);
        if (length == 0)
            return Skip(givenName, "empty");
        if (ReadIndices() is not [var flags, _])
            throw Damaged;
        var kind = flags & 0xFF;
        long[] shape = kind == Mat5Class.Opaque ? [1, 1] : [.. ReadIndices()];
        var ownName = Wording.Decode(ReadBytes()).TrimEnd('\0');

        // MATLAB keeps the data of its objects in a variable without a name.
        if ((givenName ?? ownName) is not { Length: > 0 } name)
            return false;
        var isComplex = (flags & Mat5Class.ComplexFlag) != 0;
        return kind switch
        {
            Mat5Class.Cell => ReadItems(name, Contents.Count(shape), null, depth),
            Mat5Class.Struct => ReadItems(name, Contents.Count(shape), ReadFieldNames(), depth),
            Mat5Class.Sparse => ReadSparse(name, shape, isComplex, ReadIndices()),
            >= Mat5Class.Double and <= Mat5Class.UInt64 => ReadDense(name, shape, isComplex, (flags & Mat5Class.LogicalFlag) != 0),
            Mat5Class.Char => Skip(name, "text"),
            Mat5Class.Function => Skip(name, "a function handle"),
            _ => Skip(name, "an object"),
        };
    }

    private bool Skip(string? name, string reason)
    {
        if (name is not null)
            contents.Skip(name, reason);
        return false;
    }

    /// <summary>Reads the items of a cell, or each field of each element of a struct.</summary>
    private bool ReadItems(string name, long count, string[]? fields, int depth)
    {
        if (count == 0 || fields is [])
            return Skip(name, "empty");
        for (var index = 0L; index < count; index++)
        {
            var item = Contents.ItemName(name, index, count);
            foreach (var itemName in fields?.Select(field => Contents.FieldName(item, field)) ?? [item])
            {
                var (type, length) = ((Mat5Type)input.ReadInt32(), (uint)input.ReadInt32());
                var end = input.Position + Aligned(length);
                if (type != Mat5Type.Matrix)
                    throw Damaged;
                ReadArray(length, itemName, depth + 1);
                input.Skip(end - input.Position);
            }
        }

        return true;
    }

    private string[] ReadFieldNames()
    {
        var (width, names) = (ReadIndices(), ReadBytes());
        return names.Length == 0 ? []
            : width is [> 0] ? [.. names.Chunk(width[0]).Select(field => Wording.Decode(field).Split('\0')[0])]
            : throw Damaged;
    }

    private bool ReadDense(string name, long[] shape, bool isComplex, bool isLogical)
    {
        // Octave gives a sparse logical matrix the class of a dense one. Its row indices give it away.
        var tag = ReadTag();
        if (isLogical && tag.Type == Mat5Type.Int32 && shape.Length == 2)
            return ReadSparse(name, shape, isComplex, new Values(ReadNumbers(tag)).ToIndices(contents.Budget));
        return contents.AddDense(
            name, shape, byRows: false, count => new Values(Exactly(count, tag), isComplex ? Exactly(count, ReadTag()) : null));

        double[] Exactly(int count, Tag part) => part.Length == (long)count * TypeOf(part).Size ? ReadNumbers(part) : throw Damaged;
    }

    private bool ReadSparse(string name, long[] shape, bool isComplex, int[] rows)
    {
        if (shape.Length != 2 || ReadIndices() is not [.., var count] starts)
            throw Damaged;

        // MATLAB tags the single bytes of a sparse logical matrix as doubles.
        var tag = ReadTag();
        if (tag.Type == Mat5Type.Double && tag.Length < 8L * count && (tag.Length == count || tag.Length == rows.Length))
            tag = tag with { Type = Mat5Type.UInt8 };
        var values = new Values(ReadNumbers(tag), isComplex ? ReadNumbers(ReadTag()) : null);
        contents.Add(name, Triplets.FromColumns(shape[0], shape[1], starts, rows, values, contents.Budget));
        return true;
    }

    /// <summary>A tag has eight bytes, or four with up to four bytes of data after it. Elements are padded to multiples of eight.</summary>
    private Tag ReadTag()
    {
        var first = (uint)input.ReadInt32();
        if (first >> 16 is > 0 and var small)
            return small <= 4 ? new Tag((Mat5Type)(first & 0xFFFF), small, 4 - small) : throw Damaged;
        var length = (uint)input.ReadInt32();
        return new Tag((Mat5Type)first, length, -length & 7);
    }

    private byte[] ReadBytes()
    {
        var tag = ReadTag();
        var bytes = input.ReadBytes(tag.Length);
        input.Skip(tag.Padding);
        return bytes;
    }

    private int[] ReadIndices() => new Values(ReadNumbers(ReadTag())).ToIndices(contents.Budget);

    private double[] ReadNumbers(Tag tag)
    {
        var type = TypeOf(tag);
        var numbers = input.ReadValues(type, tag.Length % type.Size == 0 ? tag.Length / type.Size : throw Damaged).Real;
        input.Skip(Math.Min(tag.Padding, input.Remaining));
        return numbers;
    }

    private NumberType TypeOf(Tag tag) => tag.Type switch
    {
        Mat5Type.Int8 => input.Type(NumberKind.Signed, 1),
        Mat5Type.UInt8 => input.Type(NumberKind.Unsigned, 1),
        Mat5Type.Int16 => input.Type(NumberKind.Signed, 2),
        Mat5Type.UInt16 => input.Type(NumberKind.Unsigned, 2),
        Mat5Type.Int32 => input.Type(NumberKind.Signed, 4),
        Mat5Type.UInt32 => input.Type(NumberKind.Unsigned, 4),
        Mat5Type.Int64 => input.Type(NumberKind.Signed, 8),
        Mat5Type.UInt64 => input.Type(NumberKind.Unsigned, 8),
        Mat5Type.Single => input.Type(NumberKind.Float, 4),
        Mat5Type.Double => input.Type(NumberKind.Float, 8),
        _ => throw Damaged,
    };

    private readonly record struct Tag(Mat5Type Type, long Length, long Padding);

    /// <summary>
    /// The next bytes of a stream. A decoder that wants more than these has not found its end, and so has not checked its sum.
    /// Some writers flush a variable and never finish the stream, which then ends with an empty stored block and has no sum.
    /// </summary>
    private sealed class Excerpt(Stream stream, long length) : ForwardStream
    {
        private const uint FlushMark = 0x0000FFFF;

        private uint lastBytes;

        public override int Read(Span<byte> buffer)
        {
            if (length == 0)
                return lastBytes == FlushMark ? 0 : throw new InvalidDataException();
            var read = stream.Read(buffer[..(int)Math.Min(buffer.Length, length)]);
            foreach (var last in buffer[Math.Max(0, read - sizeof(uint))..read])
                lastBytes = (lastBytes << 8) | last;
            length -= read;
            return read;
        }
    }
}

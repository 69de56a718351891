using System.Buffers.Binary;
using System.IO.Compression;

namespace Twopar.Files;

/// <summary>Reads chunks, and undoes the filters that they went through, from the last to the first.</summary>
internal sealed class FilterPipeline
{
    private const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, Lzf = 32000;

    /// <summary>A chunk's mask has a bit for each filter.</summary>
    private const int MaxFilters = 32;

    private readonly Hdf5File file;
    private readonly int chunkLength;
    private readonly List<(int Id, long FirstParameter)> filters = [];

    /// <summary>The chunk as far as it is unpacked, and the room for the next step.</summary>
    private byte[] current = [], spare = [];

    public FilterPipeline(Hdf5File file, Hdf5Block? message, int chunkLength)
    {
        (this.file, this.chunkLength) = (file, chunkLength);
        if (message is null)
            return;
        var (isOld, count) = (message.Version("filter pipeline", 1, 2) == 1, message.Byte());
        message.Skip(count > MaxFilters ? throw message.Damaged("there are too many filters") : isOld ? 6 : 0);
        while (filters.Count < count)
        {
            // The library's own filters, below 256, have no name in version 2.
            var id = message.UInt16();
            var (nameLength, parameterCount) = (isOld || id >= 256 ? message.UInt16() : 0, message.Skip(2).UInt16());
            var parameters = message.Skip(nameLength).Part(sizeof(uint) * parameterCount, isOld ? 8 : 1);
            if (id is not (Deflate or Shuffle or Fletcher32 or Lzf))
                throw new UnreadFeatureException(Name(id));
            filters.Add((id, parameterCount > 0 ? parameters.UInt32() : 0));
        }
    }

    /// <summary>Between two filters a chunk may carry checksums, and the overhead of a compression that gained nothing.</summary>
    private int Room => chunkLength + (chunkLength / 256) + (MaxFilters * sizeof(uint));

    /// <summary>The entries of a chunk, which are valid until the next call.</summary>
    public Span<byte> Read(Chunk chunk)
    {
        var length = file.Require(chunk.Address, chunk.Length);
        file.Read(chunk.Address, Reserve(ref current, length));
        for (var k = filters.Count - 1; k >= 0 && length >= 0; k--)
            if ((chunk.SkippedFilters & (1u << k)) == 0)
                length = filters[k].Id == Fletcher32 ? WithoutChecksum(length, chunk) : Transform(filters[k], length);
        return length == chunkLength ? current.AsSpan(0, length) : throw file.Damaged(chunk.Address, "a chunk does not unpack to its size");
    }

    /// <summary>Notes that the last chunk has been read.</summary>
    public void Release()
    {
        file.Budget.Release(current);
        file.Budget.Release(spare);
    }

    private static string Name(int id) => id switch
    {
        4 => "the SZIP filter",
        5 => "the N-bit filter",
        6 => "the scale-offset filter",
        307 => "the bzip2 filter",
        32001 => "the Blosc filter",
        32004 => "the LZ4 filter",
        32015 => "the Zstandard filter",
        _ => $"the HDF5 filter {id}",
    };

    /// <summary>Shuffling puts the first bytes of all entries first, then the second ones. Bytes beyond the last entry stay.</summary>
    private static int Unshuffle(ReadOnlySpan<byte> source, Span<byte> target, long entrySize)
    {
        var count = entrySize > 0 ? (int)(source.Length / entrySize) : 0;
        var size = count > 0 ? (int)entrySize : 0;
        for (var b = 0; b < size; b++)
            for (var k = 0; k < count; k++)
                target[(k * size) + b] = source[(b * count) + k];
        source[(count * size)..].CopyTo(target[(count * size)..]);
        return source.Length;
    }

    /// <summary>
    /// LZF is a series of literal runs and of copies from what went before. The top three bits of an item's first byte are zero for a
    /// run, and else the length of the copy.
    /// </summary>
    private static int UnpackLzf(ReadOnlySpan<byte> source, Span<byte> target)
    {
        var done = 0;
        while (source is [var first, .. var rest])
        {
            var (code, low) = (first >> 5, first & 0x1F);
            var operands = code == 0 ? low + 1 : code == 7 ? 2 : 1;
            if (operands > rest.Length)
                return -1;
            var length = code == 0 ? operands : code + 2 + (code == 7 ? rest[0] : 0);
            var distance = code == 0 ? 0 : (low << 8) + rest[operands - 1] + 1;
            if (length > target.Length - done || distance > done)
                return -1;

            // A copy may overlap what it writes, so it goes byte by byte.
            for (var k = 0; k < length; k++, done++)
                target[done] = code == 0 ? rest[k] : target[done - distance];
            source = rest[operands..];
        }

        return done;
    }

    private int WithoutChecksum(int length, Chunk chunk)
    {
        var data = current.AsSpan(0, Math.Max(0, length - sizeof(uint)));
        return BinaryPrimitives.TryReadUInt32LittleEndian(current.AsSpan(data.Length..length), out var sum)
            && sum == Hdf5Checksums.Fletcher32(data)
            ? data.Length
            : throw file.Damaged(chunk.Address, "the checksum of a chunk is wrong");
    }

    /// <summary>Undoes a filter that rewrites the bytes. Returns their new number, which is negative if they make no sense.</summary>
    private int Transform((int Id, long FirstParameter) filter, int length)
    {
        var target = Reserve(ref spare, filter.Id == Shuffle ? length : Room);
        var produced = filter.Id switch
        {
            Shuffle => Unshuffle(current.AsSpan(0, length), target, filter.FirstParameter),
            Lzf => UnpackLzf(current.AsSpan(0, length), target),
            _ => Inflate(length, target),
        };
        (current, spare) = (spare, current);
        return produced;
    }

    private int Inflate(int length, Span<byte> target)
    {
        using var inflated = new ZLibStream(new MemoryStream(current, 0, length), CompressionMode.Decompress);
        try
        {
            return inflated.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return -1;
        }
    }

    private Span<byte> Reserve(ref byte[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            file.Budget.Release(buffer);
            buffer = file.Budget.Allocate<byte>(length);
        }

        return buffer.AsSpan(0, length);
    }
}

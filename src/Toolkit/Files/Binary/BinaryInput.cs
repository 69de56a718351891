using System.Buffers.Binary;

namespace Twopar.Files;

/// <summary>Reads numbers from a stream of known length, and allocates only for what that length can hold.</summary>
internal sealed class BinaryInput(Stream stream, long length, Budget budget)
{
    private const int PieceLength = 1 << 16;

    /// <summary>How many more bytes may be produced before they count as not held by the file.</summary>
    private long allowance = long.MaxValue;

    public bool IsBigEndian { get; set; }

    public long Position { get; private set; }

    public long Remaining => length - Position;

    public Budget Budget => budget;

    /// <summary>An input that unpacks data, whose length is no more than a claim.</summary>
    public static BinaryInput Inflating(Stream stream, long packedLength, long claimedLength, Budget budget) =>
        new(stream, Math.Min(claimedLength, packedLength * Budget.DeflateRatio),
            budget)
        { allowance = packedLength * Budget.OrdinaryRatio };

    public NumberType Type(NumberKind kind, int size) => new(kind, size, IsBigEndian);

    public byte ReadByte() => ReadBytes(1)[0];

    public int ReadInt32() =>
        IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(ReadBytes(4)) : BinaryPrimitives.ReadInt32LittleEndian(ReadBytes(4));

    /// <summary>The next bytes of a stream that can seek, as far as it has them. They stay unread.</summary>
    public byte[] Peek(int count)
    {
        var bytes = ReadBytes(Math.Min(count, Remaining));
        stream.Seek(-bytes.Length, SeekOrigin.Current);
        Position -= bytes.Length;
        return bytes;
    }

    /// <summary>Reads a name or a header.</summary>
    public byte[] ReadBytes(long count)
    {
        Require(count, 1);
        if (count > 1 << 24)
            throw new TwoparException("A name or a header is past the limit of 16 MiB: the file is damaged.");
        Produce(count);
        var bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    public Values ReadValues(NumberType type, long count)
    {
        Require(count, type.Stride);
        var total = Budget.Length(count, "entries");
        Produce(count * (type.IsComplex ? 16 : 8));
        var values = new Values(budget.Allocate<double>(total), type.IsComplex ? budget.Allocate<double>(total) : null);
        var piece = new byte[Math.Min(PieceLength, count * type.Stride)];
        for (int done = 0, next; done < total; done += next)
        {
            next = Math.Min(total - done, piece.Length / type.Stride);
            Fill(piece.AsSpan(0, next * type.Stride));
            type.Decode(piece.AsSpan(0, next * type.Stride), values, done);
        }

        return values;
    }

    public int[] ReadIndices(NumberType type, long count) => ReadValues(type, count).ToIndices(budget);

    public void Skip(long count)
    {
        Require(count, 1);
        if (stream.CanSeek)
        {
            stream.Seek(count, SeekOrigin.Current);
            Position += count;
            return;
        }

        Produce(count);
        var piece = new byte[Math.Min(PieceLength, count)];
        for (; count > 0; count -= piece.Length)
            Fill(piece.AsSpan(0, (int)Math.Min(piece.Length, count)));
    }

    /// <summary>Throws unless so many items of a size can follow.</summary>
    public void Require(long count, int size)
    {
        if (count < 0 || count > Remaining / size)
            throw new EndOfStreamException();
    }

    private void Produce(long bytes)
    {
        budget.SpendUnbacked(bytes - allowance, Budget.Bomb);
        allowance = Math.Max(0, allowance - bytes);
    }

    private void Fill(Span<byte> bytes)
    {
        budget.CancellationToken.ThrowIfCancellationRequested();
        stream.ReadExactly(bytes);
        Position += bytes.Length;
    }
}

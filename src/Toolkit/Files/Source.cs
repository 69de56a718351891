using System.IO.Compression;

namespace Twopar.Files;

/// <summary>The bytes of a file, unpacked if it is gzipped, with a look at the first ones.</summary>
internal sealed class Source : IDisposable
{
    private const int HeadLength = 4096;

    /// <summary>The memory that a byte of text can call for: a digit and a separator become a double.</summary>
    private const int MemoryPerByte = 4;

    private readonly Stream file;
    private readonly Budget budget;
    private readonly bool gzipped;
    private bool isMeasured;

    /// <summary>Takes over a stream. One that cannot seek, such as a pipe, is read into memory.</summary>
    public Source(Stream stream, Budget budget)
    {
        this.budget = budget;
        file = stream.CanSeek ? stream : InMemory(stream);
        gzipped = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        var head = new byte[HeadLength];
        Head = head[..Open().ReadAtLeast(head, HeadLength, throwOnEndOfStream: false)];
    }

    public byte[] Head { get; }

    /// <summary>A number of bytes that the file certainly holds: its length, or that of its packed form.</summary>
    public long KnownLength => file.Length;

    /// <summary>Some bytes of the content, or null if it is shorter. Of a gzipped file, only the head can be seen.</summary>
    public byte[]? Peek(long offset, int count)
    {
        if (offset + count > (gzipped ? Head.Length : file.Length))
            return null;
        if (offset + count <= Head.Length)
            return Head[(int)offset..((int)offset + count)];
        var bytes = new byte[count];
        file.Position = offset;
        file.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>The content from its start. It lives as long as this source.</summary>
    public Stream Open()
    {
        file.Position = 0;
        return gzipped ? new Gunzip(this) : file;
    }

    /// <summary>The content as a stream that has a length and can seek.</summary>
    public Stream OpenSeekable() => gzipped ? InMemory(Open()) : Open();

    public void Dispose() => file.Dispose();

    private MemoryStream InMemory(Stream stream)
    {
        var (bytes, length) = (Array.Empty<byte>(), 0);
        for (var read = 1; read > 0; length += read)
        {
            if (length == Array.MaxLength - 1)
                throw new TwoparException("A pipe or a gzipped binary file is past the limit of 2 GiB. Unpack it to a file first.");
            if (length == bytes.Length)
                bytes = budget.Grow(bytes, (int)Math.Clamp(2L * length, 1 << 16, Array.MaxLength - 1));
            read = stream.Read(bytes, length, bytes.Length - length);
        }

        return new MemoryStream(bytes, 0, length, writable: false);
    }

    /// <summary>Unpacks the whole file and keeps nothing, so that a bomb is refused before time and memory go into parsing it.</summary>
    private void Measure()
    {
        (isMeasured, var position) = (true, file.Position);
        using var content = Open();
        var (piece, allowance) = (new byte[1 << 16], file.Length * Budget.OrdinaryRatio);
        for (var read = 1; read > 0; allowance = Math.Max(0, allowance - read))
            budget.SpendUnbacked(MemoryPerByte * ((read = content.Read(piece)) - allowance), Budget.Bomb);
        file.Position = position;
    }

    /// <summary>
    /// Unpacks within the budget, and notices a file that is cut short, which <see cref="GZipStream"/> takes for its end.
    /// </summary>
    private sealed class Gunzip(Source source) : ForwardStream
    {
        private readonly GZipStream inner = new(new Sentinel(source.file), CompressionMode.Decompress);
        private long unpacked;

        public override int Read(Span<byte> buffer)
        {
            source.budget.CancellationToken.ThrowIfCancellationRequested();
            if (!source.isMeasured && unpacked > source.file.Position * Budget.OrdinaryRatio)
                source.Measure();
            var read = inner.Read(buffer[..Math.Min(buffer.Length, 1 << 20)]);
            unpacked += read;
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }

    /// <summary>
    /// Passes a file on, with one more byte at its end. After a complete gzip stream that byte is trailing garbage, at which the
    /// decoder stops. A decoder that asks for still more is in the middle of its data.
    /// </summary>
    private sealed class Sentinel(Stream file) : ForwardStream
    {
        private int extra;

        public override int Read(Span<byte> buffer)
        {
            var read = file.Read(buffer);
            if (read > 0 || buffer.IsEmpty)
                return read;
            if (extra++ > 0)
                throw new EndOfStreamException();
            buffer[0] = 0xAA;
            return 1;
        }
    }
}

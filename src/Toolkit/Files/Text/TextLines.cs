using System.Text;

namespace Twopar.Files;

/// <summary>
/// The lines of a text as bytes, whatever its line ends. UTF-16 and UTF-32 arrive as UTF-8, and legacy code pages as they are.
/// </summary>
internal sealed class TextLines
{
    /// <summary>The longest line, in bytes.</summary>
    public const int MaxLength = 1 << 26;

    private readonly Stream stream;
    private readonly CancellationToken cancellationToken;
    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private int previous;
    private bool exhausted;

    public TextLines(Stream stream, ReadOnlySpan<byte> head, CancellationToken cancellationToken)
    {
        var wide = WideEncoding(head);
        this.stream = wide is null ? stream : Encoding.CreateTranscodingStream(stream, wide, Encoding.UTF8, leaveOpen: true);
        this.cancellationToken = cancellationToken;
    }

    /// <summary>The number of the line last read, counted from one.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line last read had an end. Only the last one can lack it.</summary>
    public bool HasLineEnd => start < end || (start > 0 && buffer[start - 1] is (byte)'\n' or (byte)'\r');

    /// <summary>The start of a text, for telling formats apart.</summary>
    public static string Preview(ReadOnlySpan<byte> head) => (WideEncoding(head) ?? Encoding.UTF8).GetString(head).TrimStart('\uFEFF');

    /// <summary>Reads a line without its end. It is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        int length;
        while (((length = buffer.AsSpan(start..end).IndexOfAny((byte)'\n', (byte)'\r')) < 0 || start + length + 1 == end) && !exhausted)
            Fill();
        line = buffer.AsSpan(start, length < 0 ? end - start : length);
        if (start == end)
            return false;
        previous = start;
        start += line.Length + (length < 0 ? 0 : buffer.AsSpan((start + length)..end) is [(byte)'\r', (byte)'\n', ..] ? 2 : 1);
        Number++;

        // Byte-order marks also start later lines of files that were joined, and DOS ends a file with Ctrl-Z.
        while (line is [0xEF, 0xBB, 0xBF, ..])
            line = line[3..];
        if (line is [.., 0x1A])
            line = line[..^1];
        return true;
    }

    /// <summary>Has the line last read come again.</summary>
    public void Unread() => (start, Number) = (previous, Number - 1);

    /// <summary>Passes over bytes, line ends included.</summary>
    public void Skip(long count)
    {
        while (count > 0)
        {
            if (start == end)
                Fill();
            var skipped = buffer.AsSpan(start, (int)Math.Min(count, end - start));
            if (skipped.IsEmpty)
                throw new EndOfStreamException();
            (Number, start, count) = (Number + skipped.Count((byte)'\n'), start + skipped.Length, count - skipped.Length);
        }
    }

    /// <summary>An error in the line last read.</summary>
    public TwoparException Error(string message) => new($"line {Number}: {message}");

    /// <summary>UTF-16 or UTF-32, by the byte-order mark or else by the zero bytes that ASCII characters have in them.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, > 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, 0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [> 0, 0] or [> 0, 0, > 0, 0, ..] or [0x12, 0x22, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0] or [0, > 0, 0, > 0, ..] or [0x22, 0x12, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private void Fill()
    {
        cancellationToken.ThrowIfCancellationRequested();
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end >= MaxLength)
            throw new TwoparException($"line {Number + 1}: it is longer than the limit of {MaxLength >> 20} MiB.");
        if (end == buffer.Length)
            Array.Resize(ref buffer, 2 * end);
        end += stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        exhausted = end < buffer.Length;
    }
}

using System.Text;

namespace Twopar.Cli;

/// <summary>A stream that hands its UTF-8 to a writer as it comes. Each write must end between characters, as those of JSON do.</summary>
internal sealed class TextStream(TextWriter writer) : MemoryStream
{
    public override void Write(ReadOnlySpan<byte> buffer) => writer.Write(Encoding.UTF8.GetString(buffer));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write([value]);
}

using System.Runtime.CompilerServices;

namespace Twopar.Files;

/// <summary>
/// Stands between a file and a library that follows its pointers on trust. Pointers that form a loop end in an exception
/// instead of a hang or a stack overflow, because the library then reads far more than the file holds.
/// </summary>
internal sealed class GuardedStream(Stream stream, CancellationToken cancellationToken) : ForwardStream
{
    /// <summary>What a call counts for beside its bytes, so that many small reads add up.</summary>
    private const int CallCost = 16;

    private long allowance = (1 << 22) + (64 * stream.Length);

    public override bool CanSeek => true;

    public override long Length { get; } = stream.Length;

    public override long Position
    {
        get => stream.Position;
        set => stream.Position = value;
    }

    public override long Seek(long offset, SeekOrigin origin) => stream.Seek(offset, origin);

    public override int Read(Span<byte> buffer)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (buffer.Length > Length - Position)
            throw new EndOfStreamException();
        if ((allowance -= buffer.Length + CallCost) < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new TwoparException("Its HDF5 structure is damaged, or refers to itself past any limit. Copy or save it again.");
        return stream.Read(buffer);
    }
}

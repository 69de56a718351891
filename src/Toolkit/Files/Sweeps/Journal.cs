using System.Diagnostics;
using System.IO.Hashing;

namespace Twopar.Files;

/// <summary>
/// A file that grows by whole records, so that a process may die at any moment. It starts with the fingerprint of the work that it
/// belongs to. Each record has a length and a checksum, and what follows the last sound one is dropped.
/// </summary>
internal sealed class Journal : IDisposable
{
    /// <summary>A record outlives the process at once. To outlive the machine it must reach the disk, which is too slow for each.</summary>
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(5);

    private readonly FileStream file;
    private readonly Stopwatch sinceSync = Stopwatch.StartNew();
    private readonly Lock gate = new();

    /// <summary>Opens or creates the file, which no other process may then open.</summary>
    /// <exception cref="TwoparException">The file is no journal.</exception>
    public Journal(string path)
    {
        file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        var header = new byte[HeaderLength];
        var length = file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        if (!Signature.StartsWith(header.AsSpan(0, Math.Min(length, Signature.Length))))
        {
            file.Dispose();
            throw new TwoparException($"{path} is in the way, and is no unfinished sweep. Move it, or choose another name.");
        }

        Fingerprint = length == header.Length ? BitConverter.ToInt64(header, Signature.Length) : null;
    }

    /// <summary>The fingerprint that the file had when it was opened; null if it was new.</summary>
    public long? Fingerprint { get; }

    /// <summary>Whether it is open, and holds no record.</summary>
    public bool IsEmpty => file.CanRead && file.Length <= HeaderLength;

    private static ReadOnlySpan<byte> Signature => "Twopar: unfinished sweep\n"u8;

    private static int HeaderLength => Signature.Length + sizeof(long);

    /// <summary>Writes a record after its length and its checksum.</summary>
    public static void WriteFramed(Stream stream, byte[] record)
    {
        stream.Write([.. BitConverter.GetBytes(record.Length), .. BitConverter.GetBytes(XxHash3.HashToUInt64(record))]);
        stream.Write(record);
    }

    /// <summary>The next record of a stream; null if there is none, or it is cut short or damaged.</summary>
    public static byte[]? ReadFramed(Stream stream)
    {
        var head = new byte[sizeof(int) + sizeof(ulong)];
        if (stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length
            || BitConverter.ToInt32(head) is not (>= 0 and var length) || length > stream.Length - stream.Position)
        {
            return null;
        }

        var record = new byte[length];
        stream.ReadExactly(record);
        return XxHash3.HashToUInt64(record) == BitConverter.ToUInt64(head, sizeof(int)) ? record : null;
    }

    /// <summary>Empties the file, for the work of this fingerprint.</summary>
    public void Restart(long fingerprint)
    {
        file.SetLength(0);
        file.Write([.. Signature, .. BitConverter.GetBytes(fingerprint)]);
    }

    /// <summary>Hands over each sound record, and leaves the file ready for more.</summary>
    public void Replay(Action<byte[]> take)
    {
        var end = file.Position = HeaderLength;
        for (; ReadFramed(file) is { } record; end = file.Position)
            take(record);
        file.SetLength(end);
        file.Position = end;
    }

    /// <summary>Adds a record. Several threads may call it.</summary>
    public void Append(byte[] record)
    {
        lock (gate)
        {
            WriteFramed(file, record);
            if (sinceSync.Elapsed < SyncInterval)
                return;
            file.Flush(flushToDisk: true);
            sinceSync.Restart();
        }
    }

    public void Dispose() => file.Dispose();
}

using Twopar.Sweeps;

namespace Twopar.Files;

/// <summary>A finished point as bytes, with its restart if it has one. Files and messages between processes hold these.</summary>
internal static class PointRecord
{
    public static byte[] Of(FinishedPoint point)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        SweepRecords.Write(writer, point);
        if (point.Restart is { } restart)
            SweepRecords.Write(writer, restart);
        return bytes.ToArray();
    }

    public static FinishedPoint Read(byte[] record)
    {
        using var reader = new BinaryReader(new MemoryStream(record));
        var point = SweepRecords.ReadPoint(reader);
        return reader.BaseStream.Position < record.Length ? point with { Restart = SweepRecords.ReadRestart(reader) } : point;
    }
}

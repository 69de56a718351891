using System.Runtime.InteropServices;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Sweeps;

/// <summary>The exact binary form of finished points and restarts, in which they are saved and sent between processes.</summary>
internal static class SweepRecords
{
    /// <summary>It changes whenever the form does.</summary>
    public const int Version = 1;

    /// <summary>Writes a point without its restart.</summary>
    public static void Write(BinaryWriter writer, FinishedPoint finished)
    {
        var point = finished.Point;
        WriteValues(
            writer, [finished.Index, finished.Previous, (int?)point.ReasonCode ?? -1, point.Missing ?? -1, point.CountChecked ? 1 : 0]);
        WriteValues(writer, [point.Value, point.CountRadius ?? double.NaN]);
        WriteList(writer, point.Eigenvalues, Write);
        foreach (var texts in (IReadOnlyList<string>[])[point.Reason is null ? [] : [point.Reason], point.Route, point.Remarks])
            WriteList(writer, texts, (to, text) => to.Write(text));
        WriteValues<int>(writer, finished.Origins);
        WriteList(writer, finished.Events, (to, happening) =>
        {
            WriteValues(to, [(int)happening.Kind, happening.Mark, happening.Sign, happening.From, happening.To]);
            Write(to, happening.Point);
        });
        writer.Write(finished.Overlap is not null);
        if (finished.Overlap is { } overlap)
            WriteList(writer, overlap, Write);
    }

    public static FinishedPoint ReadPoint(BinaryReader reader)
    {
        var (integers, reals) = (ReadValues<int>(reader), ReadValues<double>(reader));
        var point = new SweepPoint
        {
            Value = reals[0],
            CountRadius = double.IsNaN(reals[1]) ? null : reals[1],
            ReasonCode = integers[2] < 0 ? null : (ReasonCode)integers[2],
            Missing = integers[3] < 0 ? null : integers[3],
            CountChecked = integers[4] == 1,
            Eigenvalues = ReadList(reader, ReadModePoint),
            Reason = ReadList(reader, from => from.ReadString()).FirstOrDefault(),
            Route = ReadList(reader, from => from.ReadString()),
            Remarks = ReadList(reader, from => from.ReadString()),
        };
        return new(integers[0], point, integers[1], ReadValues<int>(reader), ReadList(reader, ReadEvent))
        {
            Overlap = reader.ReadBoolean() ? ReadList(reader, ReadModePoint) : null,
        };
    }

    public static void Write(BinaryWriter writer, Restart restart)
    {
        writer.Write(restart.Index);
        WriteList(writer, restart.Nodes, Write);
        writer.Write(restart.Wanted);
        writer.Write(restart.SearchCost);
    }

    public static Restart ReadRestart(BinaryReader reader) =>
        new(reader.ReadInt32(), ReadList(reader, ReadNode), reader.ReadInt32(), reader.ReadDouble());

    private static ModeEvent ReadEvent(BinaryReader reader)
    {
        var integers = ReadValues<int>(reader);
        return new((EventKind)integers[0], ReadModePoint(reader), integers[1], integers[2]) { From = integers[3], To = integers[4] };
    }

    private static void Write(BinaryWriter writer, ModePoint point)
    {
        WriteValues(writer, [point.Value, point.BackwardError, point.Condition, point.ErrorBound]);
        WriteValues(writer, [point.Lambda, point.Slope, .. point.TermValues]);
        WriteValues<int>(writer, [.. point.Sheets]);
        writer.Write(point.IsDefective);
        WriteList(writer, point.Vectors, Write);
    }

    private static ModePoint ReadModePoint(BinaryReader reader)
    {
        var (reals, numbers) = (ReadValues<double>(reader), ReadValues<Complex>(reader));
        return new()
        {
            Value = reals[0],
            BackwardError = reals[1],
            Condition = reals[2],
            ErrorBound = reals[3],
            Lambda = numbers[0],
            Slope = numbers[1],
            TermValues = numbers[2..],
            Sheets = ReadValues<int>(reader),
            IsDefective = reader.ReadBoolean(),
            Vectors = ReadList(reader, ReadVector),
        };
    }

    private static void Write(BinaryWriter writer, Node node)
    {
        Write(writer, node.Point);
        WriteList(writer, [.. Enumerable.Range(0, node.Slopes.Length)
            .SelectMany(i => (Vec?[])[node.Estimate.Right(i), node.Estimate.Left(i)]).OfType<Vec>()], Write);
        WriteValues<Complex>(writer, node.Slopes);
        WriteValues<double>(writer, node.Resolutions);
        writer.Write(node.Noise);
        writer.Write(node.SlopeNoise);
    }

    private static Node ReadNode(BinaryReader reader)
    {
        var point = ReadModePoint(reader);
        var estimate = ReadList(reader, ReadVector).Chunk(2).Index()
            .Aggregate(new Estimate(point.Lambda, [.. point.TermValues]), (so, pair) => so.With(pair.Index, pair.Item[0], pair.Item[1]));
        return new(point, estimate, ReadValues<Complex>(reader), ReadValues<double>(reader), reader.ReadDouble(), reader.ReadDouble());
    }

    private static void Write(BinaryWriter writer, Vec vector)
    {
        writer.Write(vector.IsReal);
        if (vector.IsReal)
            WriteValues<double>(writer, vector.As<double>().Column(0));
        else
            WriteValues<Complex>(writer, vector.As<Complex>().Column(0));
    }

    private static Vec ReadVector(BinaryReader reader) =>
        reader.ReadBoolean() ? Vec.Of(ReadValues<double>(reader)) : Vec.Of(ReadValues<Complex>(reader));

    private static void WriteValues<T>(BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write7BitEncodedInt(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    private static T[] ReadValues<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.Read7BitEncodedInt()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<BinaryWriter, T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
            write(writer, item);
    }

    private static T[] ReadList<T>(BinaryReader reader, Func<BinaryReader, T> read) =>
        [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => read(reader))];
}

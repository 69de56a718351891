using Twopar.Sweeps;

namespace Twopar.Files;

/// <summary>
/// A folder that holds an unfinished sweep: a journal of all finished points, and for each stretch under way its latest restart.
/// Restarts hold every mode's vectors, so each replaces the one before.
/// </summary>
internal sealed class Checkpoint : IDisposable
{
    private const string RestartPrefix = "restart-";

    private readonly IReadOnlyList<Range> stretches;
    private readonly Journal journal;

    /// <summary>Opens or creates the folder, which no other process may then use.</summary>
    public Checkpoint(string folder, IReadOnlyList<Range> stretches)
    {
        (Folder, this.stretches) = (folder, stretches);
        AtomicFile.CreateFolder(folder);
        journal = new(JournalPath);
    }

    public string Folder { get; }

    /// <summary>The fingerprint of the sweep whose points it held when it was opened; null if it held none.</summary>
    public long? Fingerprint => journal.IsEmpty ? null : journal.Fingerprint;

    /// <summary>Whether it is still there, but holds no point.</summary>
    public bool IsEmpty => journal.IsEmpty;

    private string JournalPath => Path.Join(Folder, "points");

    /// <summary>Forgets what it holds, and begins the sweep of a fingerprint.</summary>
    public void Begin(long fingerprint)
    {
        DeleteRestarts();
        journal.Restart(fingerprint);
    }

    /// <summary>The points that it holds, each once, of which some have a restart.</summary>
    public List<FinishedPoint> Read()
    {
        var points = new Dictionary<int, FinishedPoint>();
        journal.Replay(record =>
        {
            var point = PointRecord.Read(record);
            points[point.Index] = point;
        });
        foreach (var path in stretches.Select(RestartPath).Where(File.Exists))
        {
            using var file = File.OpenRead(path);
            if (Journal.ReadFramed(file) is { } record && PointRecord.Read(record) is var point)
                points[point.Index] = point;
        }

        return [.. points.Values];
    }

    /// <summary>Saves a point, and its restart if it has one.</summary>
    public void Add(FinishedPoint point)
    {
        journal.Append(PointRecord.Of(point with { Restart = null }));
        var stretch = stretches.First(range => point.Index < range.End.Value);
        if (point.Index == stretch.End.Value - 1)
            File.Delete(RestartPath(stretch));
        else if (point.Restart is not null)
            AtomicFile.Write(RestartPath(stretch), stream => Journal.WriteFramed(stream, PointRecord.Of(point)));
    }

    /// <summary>Removes its files, and the folder unless someone has put others there.</summary>
    public void Delete()
    {
        DeleteRestarts();
        journal.Dispose();
        File.Delete(JournalPath);
        if (!Directory.EnumerateFileSystemEntries(Folder).Any())
            Directory.Delete(Folder);
    }

    public void Dispose() => journal.Dispose();

    private string RestartPath(Range stretch) => Path.Join(Folder, RestartPrefix + stretch.Start.Value);

    /// <summary>A kill may also have left the draft of one.</summary>
    private void DeleteRestarts() =>
        Array.ForEach([.. Directory.GetFiles(Folder, RestartPrefix + "*"), .. Directory.GetFiles(Folder, ".twopar-*.tmp")], File.Delete);
}

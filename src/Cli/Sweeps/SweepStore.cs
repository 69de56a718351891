using Twopar.Files;
using Twopar.Sweeps;

namespace Twopar.Cli;

/// <summary>A sweep's finished points. With --out they are also kept beside that file, until it has been written.</summary>
internal sealed class SweepStore : IDisposable
{
    private readonly Checkpoint? checkpoint;
    private readonly Dictionary<int, FinishedPoint> points;
    private readonly Lock gate = new();

    private SweepStore(Checkpoint? checkpoint, List<FinishedPoint> resumed) =>
        (this.checkpoint, Resumed, points) = (checkpoint, resumed, resumed.ToDictionary(point => point.Index));

    /// <summary>The points of an earlier run.</summary>
    public List<FinishedPoint> Resumed { get; }

    public IReadOnlyCollection<FinishedPoint> Points => points.Values;

    /// <summary>The folder in which points are kept; null if there is none.</summary>
    public string? Folder => checkpoint?.Folder;

    /// <exception cref="TwoparException">What is to be resumed is another sweep, or this one was begun and is not resumed.</exception>
    public static SweepStore Open(SweepJob job, string? file, bool resumes)
    {
        if (file is null)
            return new(null, []);
        var store = new SweepStore(new(file + ".partial", job.Sweeper.Stretches), []);
        try
        {
            return new(store.checkpoint, Resume(store.checkpoint!, job.Fingerprint!.Value, file, resumes));
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>Keeps a point, and says whether it is new. Those after a stretch's last restart come again.</summary>
    public bool Add(FinishedPoint point)
    {
        lock (gate)
        {
            checkpoint?.Add(point);
            var isNew = !points.ContainsKey(point.Index);
            points[point.Index] = point with { Restart = null };
            return isNew;
        }
    }

    /// <summary>Removes the saved points, once the result is safe.</summary>
    public void Discard() => checkpoint?.Delete();

    public void Dispose()
    {
        if (checkpoint is { IsEmpty: true })
            checkpoint.Delete();
        checkpoint?.Dispose();
    }

    private static List<FinishedPoint> Resume(Checkpoint checkpoint, long fingerprint, string file, bool resumes)
    {
        const string Differs = "Its matrices, equation, values, query, marks, options or version of twopar differ. "
            + "Give the command that began it, or leave out --resume to replace it.";
        if (checkpoint.Fingerprint == fingerprint)
        {
            return resumes ? checkpoint.Read() : throw new TwoparException(
                $"{checkpoint.Folder} holds a part of this sweep. Add --resume to go on from there, or delete it to begin again.");
        }

        if (resumes && checkpoint.Fingerprint is not null)
            throw new TwoparException($"Cannot resume: {checkpoint.Folder} belongs to another problem or sweep. {Differs}");
        if (resumes && File.Exists(file) && SweepFile.FingerprintOf(file) is var finished && finished != fingerprint)
        {
            throw new TwoparException(finished is null
                ? $"Cannot resume: {file} exists, and no sweep into it is unfinished. Leave out --resume to replace it."
                : $"Cannot resume: {file} belongs to another problem or sweep. {Differs}");
        }

        checkpoint.Begin(fingerprint);
        return [];
    }
}

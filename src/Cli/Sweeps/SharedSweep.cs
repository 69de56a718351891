using Twopar.Files;
using Twopar.Sweeps;

namespace Twopar.Cli;

/// <summary>
/// A sweep on several ranks. Rank 0 deals out the unfinished stretches, works on its own, and alone writes files and output.
/// A worker gets the fingerprint with the numbers of its stretches, and then their saved points. It sends back each new point.
/// An empty message ends a list of points, and in place of the fingerprint it dismisses the worker.
/// </summary>
internal static class SharedSweep
{
    /// <summary>Rank 0's part. It calls <paramref name="take"/> from two threads.</summary>
    public static void Lead(
        Ranks ranks, SweepJob job, List<FinishedPoint> saved, Action<FinishedPoint> take, CancellationToken cancellation)
    {
        var (stretches, done) = (job.Sweeper.Stretches, saved.ToDictionary(point => point.Index));
        var open = Enumerable.Range(0, stretches.Count).Where(k => !Indices(stretches[k]).All(done.ContainsKey));
        var shares = open.Index().ToLookup(item => item.Index % ranks.Count, item => item.Item);
        foreach (var rank in Workers(ranks))
        {
            ranks.Send(rank, [.. BitConverter.GetBytes(job.Fingerprint!.Value), .. shares[rank].SelectMany(BitConverter.GetBytes)]);
            foreach (var index in shares[rank].SelectMany(k => Indices(stretches[k])).Where(done.ContainsKey))
                ranks.Send(rank, PointRecord.Of(done[index]));
            ranks.Send(rank, []);
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var collecting = Start(() => Collect(ranks, Workers(ranks), take, stop.Token));
        var working = Start(() => job.Run(shares[0].Select(k => stretches[k]), saved, take, stop.Token));

        // Awaiting both gives the failure, and not the cancellation that it causes in the other part.
        Task.WhenAll(collecting, working).GetAwaiter().GetResult();

        Task Start(Action part) => Task.Factory.StartNew(
            () =>
            {
                try
                {
                    part();
                }
                catch
                {
                    stop.Cancel();
                    throw;
                }
            },
            stop.Token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    /// <summary>Lets the workers go, once the sweep has ended or cannot begin.</summary>
    public static void Dismiss(Ranks ranks)
    {
        Workers(ranks).ForEach(rank => ranks.Send(rank, []));
        ranks.Finish();
    }

    /// <summary>A worker's part. It reads the problem only after rank 0 has, so that bad input is reported once.</summary>
    public static void Work(Ranks ranks, Func<SweepJob> prepare, CancellationToken cancellation)
    {
        if (ranks.Receive([0], cancellation).Message is [_, ..] order)
        {
            List<FinishedPoint> saved = [];
            Collect(ranks, [0], saved.Add, cancellation);
            var job = prepare();
            if (job.Fingerprint != BitConverter.ToInt64(order))
            {
                throw new TwoparException($"Rank {ranks.Own} on {Environment.MachineName} has another problem than rank 0. "
                    + "Give all ranks the same files, arguments and version of twopar.");
            }

            var share = order.Skip(sizeof(long)).Chunk(sizeof(int)).Select(bytes => job.Sweeper.Stretches[BitConverter.ToInt32(bytes)]);
            job.Run(share, saved, point => ranks.Send(0, PointRecord.Of(point)), cancellation);
            ranks.Send(0, []);

            // MPI would keep a core busy while it waits for the others to finish.
            ranks.Receive([0], cancellation);
        }

        ranks.Finish();
    }

    private static List<int> Workers(Ranks ranks) => [.. Enumerable.Range(1, ranks.Count - 1)];

    private static IEnumerable<int> Indices(Range range) => Enumerable.Range(range.Start.Value, range.End.Value - range.Start.Value);

    /// <summary>Takes points from some ranks until each has ended its list.</summary>
    private static void Collect(Ranks ranks, List<int> senders, Action<FinishedPoint> take, CancellationToken cancellation)
    {
        while (senders.Count > 0)
        {
            var (rank, message) = ranks.Receive(senders, cancellation);

            // The sender goes to the back, so that a quick one keeps nobody waiting.
            senders.Remove(rank);
            if (message is [])
                continue;
            senders.Add(rank);
            take(PointRecord.Read(message));
        }
    }
}

using System.Diagnostics;
using Twopar.Sweeps;

namespace Twopar.Cli;

/// <summary>A sweep that is ready to run.</summary>
/// <param name="Input">Where the problem came from.</param>
/// <param name="Problem">The problem at the first value.</param>
/// <param name="Sweeper">What runs it.</param>
/// <param name="View">What is shown of it.</param>
/// <param name="Fingerprint">What tells it from any other sweep; null if it is neither saved nor shared between ranks.</param>
/// <param name="IsSaved">Whether points are saved as they are finished.</param>
internal sealed record SweepJob(ProblemInput Input, Problem Problem, Sweeper Sweeper, SweepView View, long? Fingerprint, bool IsSaved)
{
    /// <summary>A restart holds every mode's vectors, so a stretch saves one no more often than this. A kill loses about as much.</summary>
    private static readonly TimeSpan RestartInterval = TimeSpan.FromSeconds(0.5);

    /// <summary>The time to read or generate the matrices.</summary>
    public TimeSpan Reading { get; init; }

    public int Points => Sweeper.Stretches[^1].End.Value;

    /// <summary>Runs some stretches, and hands over each new point, with its restart if one is due.</summary>
    public void Run(
        IEnumerable<Range> stretches, IReadOnlyCollection<FinishedPoint> saved, Action<FinishedPoint> take, CancellationToken cancellation)
    {
        // For the next point of each stretch, when that stretch last saved a restart.
        var lastRestarts = new Dictionary<int, long>();
        Sweeper.Run(stretches, saved, Finish, cancellation);

        void Finish(FinishedPoint point, Restart restart)
        {
            var isDue = !lastRestarts.Remove(point.Index, out var last) || Stopwatch.GetElapsedTime(last) >= RestartInterval;
            take(IsSaved && isDue ? point with { Restart = restart } : point);
            lastRestarts[point.Index + 1] = isDue ? Stopwatch.GetTimestamp() : last;
        }
    }
}

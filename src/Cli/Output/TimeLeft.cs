namespace Twopar.Cli;

/// <summary>Tells a progress bar how many of a sweep's points are done, and how long the rest will take at the pace so far.</summary>
/// <param name="bar">The bar, if there is one.</param>
/// <param name="total">All points.</param>
/// <param name="resumed">Those that an earlier run did, which say nothing about the pace.</param>
/// <param name="clock">The time.</param>
internal sealed class TimeLeft(IProgress<SolveProgress>? bar, int total, int resumed, TimeProvider clock)
{
    private readonly long start = clock.GetTimestamp();
    private int finished;

    /// <summary>Counts one more point. Several threads may call it.</summary>
    public void Advance()
    {
        var now = Interlocked.Increment(ref finished);
        var done = Math.Min(resumed + now, total);
        var left = clock.GetElapsedTime(start) * (total - done) / now;
        bar?.Report(new($"{done} of {total} points, {Roughly(left)} left", (double)done / total));
    }

    private static string Roughly(TimeSpan time) => time.TotalSeconds switch
    {
        < 100 => Wording.Invariant($"{Math.Ceiling(time.TotalSeconds)} s"),
        < 6000 => Wording.Invariant($"{time.TotalMinutes:0} min"),
        _ => Wording.Invariant($"{time.TotalHours:0.0} h"),
    };
}

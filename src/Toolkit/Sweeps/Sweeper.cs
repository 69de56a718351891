using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Sweeps;

/// <summary>
/// Runs a sweep in stretches, which cores or processes take in any order. They depend on the grid alone, so the result is the same
/// however the work is shared, and wherever it was interrupted.
/// </summary>
internal sealed class Sweeper
{
    /// <summary>
    /// A stretch has this multiple of the square root of all points. Each begins with a full search, so there must be few of them,
    /// but enough to share.
    /// </summary>
    private const double StretchFactor = 2;

    private readonly Family family;
    private readonly Grid grid;
    private readonly SweepOptions options;
    private readonly Stretch stretch;

    /// <exception cref="TwoparException">An option is invalid, or the problem is past a limit.</exception>
    public Sweeper(Family family, Grid grid, Func<double, Query> query, SweepOptions? options)
    {
        ArgumentNullException.ThrowIfNull(grid);
        (this.family, this.grid, this.options) = (family, grid, options ?? new());
        Validation.Items(this.options.Marks, nameof(options));
        if (this.options.Solve is { Digits: not null } or { Certify: true } or { Normalization: not null })
            throw new TwoparException("A sweep gives no further digits, certificates or normalization. Solve at one point for those.");
        using (var run = new Run(this.options.Solve, default))
        {
            if (family.Sample is { } form)
            {
                run.StartVectors(form.Large.Size);
                SearchPlan.CheckLimits(form, query(grid.Values[0]));
            }
        }

        stretch = new(family, grid, Extent.Of(grid.Values), query, this.options);
        long points = grid.Values.Count, count = (long)Math.Ceiling(Math.Sqrt(points) / StretchFactor);
        Stretches = [.. Enumerable.Range(0, (int)count).Select(k => new Range((int)(k * points / count), (int)((k + 1) * points / count)))];
    }

    /// <summary>The places in the grid of each stretch's points.</summary>
    public IReadOnlyList<Range> Stretches { get; init; }

    /// <summary>The whole sweep.</summary>
    public Sweep Run(CancellationToken cancellation) => Join(Run(Stretches, [], null, cancellation));

    /// <summary>The points of some stretches.</summary>
    /// <param name="stretches">The stretches.</param>
    /// <param name="saved">Points of an earlier run. An unfinished stretch goes on after its last one that has a restart.</param>
    /// <param name="finished">Takes each new point with its restart, one at a time.</param>
    /// <param name="cancellation">Stops the computation.</param>
    public List<FinishedPoint> Run(
        IEnumerable<Range> stretches,
        IReadOnlyCollection<FinishedPoint> saved,
        Action<FinishedPoint, Restart>? finished,
        CancellationToken cancellation)
    {
        var byIndex = saved.GroupBy(point => point.Index).ToDictionary(same => same.Key, same => same.MaxBy(p => p.Restart is not null)!);
        var work = stretches.Select(range => (Range: range, Kept: Kept(range, byIndex))).ToList();
        List<FinishedPoint> points = [.. work.SelectMany(item => item.Kept).Select(point => point with { Restart = null })];
        work.RemoveAll(item => item.Kept is [.., var last] && last.Index == item.Range.End.Value - 1);

        var gate = new Lock();
        using var run = new Run(options.Solve, cancellation);
        Workload.For(Sample(), work.Count, k => stretch.Run(work[k].Range, work[k].Kept.LastOrDefault(), Finish, cancellation));
        return points;

        void Finish(FinishedPoint point, Restart restart)
        {
            lock (gate)
            {
                points.Add(point);
                finished?.Invoke(point, restart);
                options.Progress?.Report(points.Count);
            }
        }
    }

    /// <summary>The sweep of some finished points, with its modes numbered.</summary>
    public Sweep Join(IEnumerable<FinishedPoint> points) => Joining.Of(family.Parameter, grid, options.Marks, points);

    private static List<FinishedPoint> Kept(Range range, Dictionary<int, FinishedPoint> saved)
    {
        var length = range.End.Value - range.Start.Value;
        var points = Enumerable.Range(range.Start.Value, length).TakeWhile(saved.ContainsKey).Select(index => saved[index]).ToList();
        return points.Count == length ? points : points[..(points.FindLastIndex(point => point.Restart is not null) + 1)];
    }

    /// <summary>A form that shows how much memory a point takes; null if the first has none.</summary>
    private Form? Sample()
    {
        try
        {
            return family.Sample ?? family.At(grid.Values[0]);
        }
        catch (TwoparException)
        {
            return null;
        }
    }
}

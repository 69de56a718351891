using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Sweeps;

/// <summary>Solves successive points of a sweep. Each depends on nothing but what the point before has handed on.</summary>
internal sealed class Stretch(Family family, Grid grid, Extent extent, Func<double, Query> query, SweepOptions options)
{
    /// <summary>The factorizations that following one mode over one step typically takes.</summary>
    private const int FactorizationsEach = 3;

    /// <summary>The modelled seconds that continuation may always take. Beyond them, it must be cheaper than a search.</summary>
    private const double Free = 0.02;

    /// <summary>The failed points over which a stretch looks back for one to start from.</summary>
    private const int LongestGap = 8;

    /// <summary>The last eigenvectors that a search is given to begin from.</summary>
    private const int MostStartVectors = 64;

    /// <summary>Solves the points of a range, and hands each one over.</summary>
    /// <param name="range">The whole stretch.</param>
    /// <param name="last">Its last point that is done already, with its restart.</param>
    /// <param name="finished">Takes each point.</param>
    /// <param name="cancellation">Stops the computation.</param>
    public void Run(Range range, FinishedPoint? last, Action<FinishedPoint, Restart> finished, CancellationToken cancellation)
    {
        // The point before the stretch is solved here too, so that no stretch waits for another.
        var (first, restart) = (range.Start.Value, last?.Restart ?? Restart.None);
        for (var index = first - 1; last is null && restart.Index < 0 && index >= Math.Max(0, first - LongestGap); index--)
            restart = Solve(index, restart, cancellation).Restart;
        for (var index = last is null ? first : last.Index + 1; index < range.End.Value; index++)
        {
            var (point, next) = Solve(index, restart, cancellation);
            var overlap = restart.Index >= 0 && restart.Index < first ? restart.Answer.Select(node => node.Point).ToArray() : null;
            finished(point with { Overlap = overlap }, restart = next);
        }
    }

    private (FinishedPoint Point, Restart Restart) Solve(int index, Restart before, CancellationToken cancellation)
    {
        try
        {
            return Continue(index, before, cancellation);
        }
        catch (Exception failure) when (failure is TwoparException or NoConvergenceException)
        {
            var point = new SweepPoint { Value = grid.Values[index], Reason = failure.Message, ReasonCode = ReasonCode.PointRefused };
            return (new(index, point, -1, [], []), before);
        }
    }

    private (FinishedPoint Point, Restart Restart) Continue(int index, Restart before, CancellationToken cancellation)
    {
        using var tracking = new Run(SolveOptions([]), cancellation);
        var (here, wanted) = (new Station(family, extent, grid.Values[index]), query(grid.Values[index]));
        var tracker = new Tracker(value => Hidden(value, here), here.Form.Scale, tracking);
        var canFollow = before.Index >= 0 && before.Nodes.All(node => node.Estimate.Right(here.Form.Equations.Length - 1) is not null
            && node.Estimate.Mu.Length == here.Form.Large.PartCount - 2);
        before = canFollow ? before : Restart.None;

        var cost = FactorizationsEach * before.Nodes.Length * here.Form.Large.Analysis.FactorCost(real: false);
        var trails = before.Nodes.Length > 0 && cost <= Math.Max(Free, before.SearchCost) ? tracker.Follow(before.Nodes, here) : null;
        using var run = new Run(SolveOptions(before.Answer.Where(node => node.Estimate.X.Length == here.Form.Large.Size)), cancellation);
        var (outcome, others) = DefaultSolver.Instance.Continue(here.Form, wanted, [.. Proposals(trails ?? [], here, tracking)], run);
        var aim = wanted.Aim?.In(here.Form.Coordinates);
        JudgedPair[] answer =
            [.. outcome.Converged.OrderBy(pair => aim is null ? wanted.Level(pair.Lambda) : Aim.Distance(aim, pair.Estimate))];
        var nodes = here.Nodes([.. answer, .. others], here.Form.Scale, tracking);
        here.Known = nodes;

        var links = before.Index >= 0 && Hidden(grid.Values[before.Index], here) is { } earlier
            ? Links(tracker, earlier, here, before, trails, answer.Length)
            : [];
        if (links.Exists(link => link.Trail.IsLost))
        {
            run.Remark("Some modes could not be followed all the way from the point before, so they are paired by nearness alone. "
                + "They may be defective, or pass through infinity.");
        }

        var events = new ModeEvent[links.Count][];
        Workload.For(here.Form, links.Count, k => events[k] = [.. Events(tracker, links[k])]);
        foreach (var happening in events.SelectMany(own => own).Where(happening => happening.Kind == EventKind.Unlocated))
            run.Remark($"The mark {options.Marks[happening.Mark].Name} changes sign before this point, but could not be located.");

        var point = new SweepPoint
        {
            Value = here.Value,
            Eigenvalues = Array.ConvertAll(nodes[..answer.Length], Published),
            Reason = outcome.Shortfall?.Reason,
            ReasonCode = outcome.Shortfall?.Code,
            Missing = outcome.Missing,
            CountChecked = outcome.CountChecked == true,
            CountRadius = outcome.CountRadius,
            Route = [.. run.Route],
            Remarks = [.. run.Remarks],
        };
        var origins = Enumerable.Repeat(-1, answer.Length).ToArray();
        links.FindAll(link => link.To >= 0).ForEach(link => origins[link.To] = link.From);
        var after = new Restart(index, nodes, answer.Length, trails is null ? run.Cost : before.SearchCost);
        var hasFailed = nodes is [] && point.Reason is not null;
        return (new(index, point, before.Index, origins, [.. events.SelectMany(own => own)]), hasFailed ? before : after);
    }

    /// <summary>
    /// The ends of the trails. A mode that was lost is looked for where it was last seen, since a defective one often stays there,
    /// and recovery takes far longer to find it.
    /// </summary>
    private static IEnumerable<Estimate> Proposals(Trail[] trails, Station here, Run run) =>
        from trail in trails
        let seen = trail.End.Estimate
        let end = trail.IsLost ? seen with { Mu = here.Form.ValuesNear(seen.Lambda, seen.Mu) } : seen
        where !trail.IsLost || double.IsFinite(here.Form.Large.Magnitude(here.Form.Large.At(end.Lambda, end.Mu)))
        select trail.IsLost ? NullVectors.At(here.Form, here.Fitted(end), run) with { IsDoubtful = true } : end;

    /// <summary>The links of the modes that are in the answer at either end, with their places there.</summary>
    private static List<Link> Links(Tracker tracker, Station earlier, Station here, Restart before, Trail[]? trails, int wanted)
    {
        earlier.Known = before.Nodes;
        return [.. Linking.Of(tracker, earlier, here, trails ?? tracker.Follow(before.Nodes, here))
            .Select(link => link with { From = link.From < before.Wanted ? link.From : -1, To = link.To < wanted ? link.To : -1 })
            .Where(link => link.From >= 0 || link.To >= 0)];
    }

    private IEnumerable<ModeEvent> Events(Tracker tracker, Link link) => link.Trail.Meetings
        .Select(point => new ModeEvent(EventKind.Exceptional, point))
        .Concat(options.Marks.SelectMany((mark, k) => new SignChanges(tracker, mark.Function, k).Along(link.Trail)))
        .Where(happening => (link.From >= 0 && link.To >= 0) || IsInQuery(happening.Point))
        .Select(happening => happening with { From = link.From, To = link.To });

    private bool IsInQuery(ModePoint point) =>
        query(point.Value).Contains(point.Lambda, point.IsDefective ? 0 : point.ErrorBound)
        && (options.Solve is { AllSheets: true } || point.Sheets.All(sheet => sheet == 0));

    private ModePoint Published(Node node)
    {
        var point = node.Point.Numbered(0);
        if (options.KeepVectors)
            point.Vectors = [.. Enumerable.Range(0, 1 + node.Estimate.Mu.Length).Select(node.Estimate.Right).OfType<Vec>()];
        return point;
    }

    private Station? Hidden(double value, Station like)
    {
        try
        {
            return new Station(family, extent, value) is var station && station.Fits(like.Form) ? station : null;
        }
        catch (TwoparException)
        {
            return null;
        }
    }

    private SolveOptions SolveOptions(IEnumerable<Node> last) => new()
    {
        Backend = options.Solve?.Backend ?? default,
        AllSheets = options.Solve?.AllSheets ?? false,
        CheckCount = options.Solve?.CheckCount ?? default,
        Tolerance = options.Solve?.Tolerance,
        Start = last.Take(MostStartVectors).Select(node => node.Estimate.X.ToMathNet()).ToList() is [_, ..] start
            ? start
            : options.Solve?.Start,
    };
}

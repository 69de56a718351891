namespace Twopar.Sweeps;

/// <summary>Numbers the modes of finished points in the order of the grid, and gathers what happened between the points.</summary>
internal static class Joining
{
    /// <summary>The share of its size within which two solves have surely found one eigenvalue, if it has no bound.</summary>
    private const double Unbounded = 1e-3;

    /// <summary>The multiple of their bounds by which two solves of one eigenvalue may differ. The bounds are of first order.</summary>
    private const double Slack = 4;

    public static Sweep Of(string? parameter, Grid grid, IReadOnlyList<Mark> marks, IEnumerable<FinishedPoint> finished)
    {
        var (points, modes) = (new SortedList<int, SweepPoint>(), 0);
        var (located, meetings) = (new List<LocatedMark>(), new List<ModePoint>());
        var arrivals = new Dictionary<(int Index, int Mode, int Mark), int>();
        foreach (var point in finished.DistinctBy(point => point.Index).OrderBy(point => point.Index))
        {
            var earlier = points.TryGetValue(point.Previous, out var previous) ? Numbers(previous, point) : [];
            var numbers = Array.ConvertAll(point.Origins, origin =>
                earlier.ElementAtOrDefault(origin) is > 0 and var mode ? mode : ++modes);
            points.Add(point.Index, point.Point.Numbered(numbers));
            foreach (var happening in point.Events.OrderBy(happening => Math.Abs(happening.Point.Value - grid.Values[point.Previous])))
            {
                var mode = happening.To >= 0 ? numbers[happening.To] : earlier.ElementAtOrDefault(happening.From);
                if (mode == 0)
                    continue;
                if (happening.Kind == EventKind.Exceptional)
                    meetings.Add(happening.Point.Numbered(mode));
                else if (happening.Kind == EventKind.ZeroAtEnd)
                    arrivals[(point.Index, mode, happening.Mark)] = happening.Sign;
                else if (happening.Kind == EventKind.SignChange
                    || (happening.Kind == EventKind.ZeroAtStart
                        && arrivals.Remove((point.Previous, mode, happening.Mark), out var sign) && sign != happening.Sign))
                    located.Add(new(marks[happening.Mark].Name, happening.Point.Numbered(mode)));
            }
        }

        return new(parameter, points.Count == grid.Values.Count, [.. points.Values], [.. located], Merged(meetings, grid));
    }

    /// <summary>The mode of each eigenvalue that a point was followed from; 0 if the other stretch has not found it.</summary>
    private static int[] Numbers(SweepPoint previous, FinishedPoint point)
    {
        var theirs = previous.Eigenvalues;
        if (point.Overlap is not { } own)
            return [.. theirs.Select(eigenvalue => eigenvalue.Mode)];
        var places = Pairing.Of(own.Count, theirs.Count, (i, j) => AreSame(own[i], theirs[j])
            ? Pairing.Distance(own[i], theirs[j], point.Point.Value - previous.Value) + MuDistance(own[i], theirs[j])
            : null);
        return Array.ConvertAll(places, place => place < 0 ? 0 : theirs[place].Mode);
    }

    private static bool AreSame(ModePoint a, ModePoint b) =>
        (a.Lambda - b.Lambda).Magnitude <= (Slack * (a.ErrorBound + b.ErrorBound)) + (Unbounded * a.Lambda.Magnitude);

    private static double MuDistance(ModePoint a, ModePoint b) => a.TermValues.Zip(b.TermValues, (x, y) => (x - y).Magnitude).Sum();

    /// <summary>Each mode reports an exceptional point by itself, and from both sides if that lies on the grid.</summary>
    private static ExceptionalPoint[] Merged(List<ModePoint> meetings, Grid grid)
    {
        var groups = new List<List<ModePoint>>();
        var width = Unbounded * Unbounded * Math.Abs(grid.Values[^1] - grid.Values[0]) / grid.Values.Count;
        foreach (var point in meetings)
        {
            if (groups.FindLast(group => Math.Abs(group[0].Value - point.Value) <= width
                && (group[0].Lambda - point.Lambda).Magnitude <= point.ErrorBound) is not { } same)
            {
                groups.Add(same = []);
            }

            same.Add(point);
        }

        return [.. groups.Select(group =>
            new ExceptionalPoint(group[0].Value, group[0].Lambda, [.. group.Select(p => p.Mode).Distinct().Order()]))];
    }
}

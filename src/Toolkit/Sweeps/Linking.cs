namespace Twopar.Sweeps;

/// <summary>One mode between two points: its place among the nodes of each, or −1, and its trail from the first to the second.</summary>
internal sealed record Link(int From, int To, Trail Trail);

/// <summary>Says which eigenvalue at one point continues which at the point before.</summary>
internal static class Linking
{
    /// <summary>The links of all modes. Those whose trail is lost rest on nearness alone.</summary>
    /// <param name="tracker">The tracker.</param>
    /// <param name="before">The earlier point, with its nodes known.</param>
    /// <param name="after">The later one, likewise.</param>
    /// <param name="forward">The trail of each earlier node.</param>
    public static List<Link> Of(Tracker tracker, Station before, Station after, Trail[] forward)
    {
        var step = after.Value - before.Value;
        var arrivals = Places(forward, after, step);
        List<Link> ahead = [.. forward.Select((trail, i) => new Link(i, arrivals[i], trail))];
        if (arrivals.Count(place => place >= 0) == after.Known.Count)
            return ahead;

        // A mode that has entered may have veered from one that was followed without it. So all are followed back together.
        var left = ahead.Where(link => link is { To: < 0, Trail.IsLost: false }).Select(link => link.Trail.End);
        var backward = tracker.Follow([.. after.Known, .. left], before);
        var origins = Places(backward, before, step);
        List<Link> back = [.. backward.Select((trail, j) => new Link(origins[j], j < after.Known.Count ? j : -1, trail.Reversed()))];

        var (links, froms, tos) = (new List<Link>(), new HashSet<int>(), new HashSet<int>());
        foreach (var link in back.Concat(ahead).Where(link => !link.Trail.IsLost))
            Add(link);

        var (ended, begun) = (ahead.FindAll(IsOpen), back.FindAll(IsOpen));
        var partners = Pairing.Of(ended.Count, begun.Count, (i, j) =>
            (ended[i].Trail.End.Lambda - begun[j].Trail.Nodes[0].Lambda).Magnitude);
        foreach (var (link, partner) in ended.Zip(partners).Where(item => item.Second >= 0))
            Add(new(link.From, begun[partner].To, Bridged(link.Trail, begun[partner].Trail)));
        ended.Concat(begun).ToList().ForEach(Add);
        return links;

        bool IsFree(Link link) => !froms.Contains(link.From) && !tos.Contains(link.To);

        bool IsOpen(Link link) => link.Trail.IsLost && IsFree(link);

        void Add(Link link)
        {
            if (!IsFree(link))
                return;
            links.Add(link);
            froms.UnionWith(link.From < 0 ? [] : [link.From]);
            tos.UnionWith(link.To < 0 ? [] : [link.To]);
        }
    }

    private static int[] Places(Trail[] trails, Station end, double step) => Pairing.Of(trails.Length, end.Known.Count, (i, j) =>
        !trails[i].IsLost && trails[i].End.Coincides(end.Known[j])
            ? Pairing.Distance(trails[i].End.Point, end.Known[j].Point, step)
            : null);

    private static Trail Bridged(Trail first, Trail second)
    {
        // An eigenvalue that has stayed where it was, as a rigid-body mode does, needs no trail.
        first.IsLost = !first.Nodes[0].Coincides(second.End);
        first.Nodes.AddRange(second.Nodes);
        first.Meetings.AddRange(second.Meetings);
        return first;
    }
}

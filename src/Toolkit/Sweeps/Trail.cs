namespace Twopar.Sweeps;

/// <summary>The way of one mode from one point of a sweep towards the next, with its hidden steps.</summary>
internal sealed class Trail(Node start)
{
    public List<Node> Nodes { get; } = [start];

    /// <summary>The exceptional points that it has passed. Their error bounds tell which are the same.</summary>
    public List<ModePoint> Meetings { get; } = [];

    /// <summary>Whether it could not be followed any farther.</summary>
    public bool IsLost { get; set; }

    public Node End => Nodes[^1];

    public Trail Reversed()
    {
        var reversed = new Trail(End) { IsLost = IsLost };
        reversed.Nodes.AddRange(Enumerable.Reverse(Nodes).Skip(1));
        reversed.Meetings.AddRange(Meetings);
        return reversed;
    }
}

namespace Twopar.LinearAlgebra;

/// <summary>
/// Cuts a tree of fronts into tasks of whole subtrees, which run side by side, and the top above them.
/// The cut depends on the tree alone, so every machine adds in the same order.
/// </summary>
internal sealed class Schedule
{
    /// <summary>The entries of the factors from which other cores repay the time to wake them.</summary>
    private const double ParallelEntries = 300_000;

    /// <summary>No subtree outweighs this share of them all.</summary>
    private const double Share = 0.2;

    public Schedule(FrontShape[] fronts, bool lastIsTop)
    {
        var (weights, firsts, isChild) = (new double[fronts.Length], Indices.Range(fronts.Length), new bool[fronts.Length]);
        for (var front = 0; front < fronts.Length; front++)
        {
            weights[front] = fronts[front].Entries;
            Entries += weights[front];
            foreach (var child in fronts[front].Children)
            {
                weights[front] += weights[child];
                (firsts[front], isChild[child]) = (Math.Min(firsts[front], firsts[child]), true);
            }
        }

        var (subtrees, top, below) = (new PriorityQueue<int, (double, int)>(), new List<int>(), Entries);
        for (var front = 0; front < fronts.Length; front++)
            if (!isChild[front])
                subtrees.Enqueue(front, (lastIsTop && front == fronts.Length - 1 ? double.NegativeInfinity : -weights[front], front));
        while (subtrees.TryPeek(out var root, out var priority) && (Entries < ParallelEntries || -priority.Item1 > Share * below))
        {
            top.Add(subtrees.Dequeue());
            below -= fronts[root].Entries;
            foreach (var child in fronts[root].Children)
                subtrees.Enqueue(child, (-weights[child], child));
        }

        top.Sort();
        Top = [.. top];
        Tasks = Bundle(subtrees, weights, firsts, Share * below / 4);
    }

    /// <summary>The entries of all the factors.</summary>
    public double Entries { get; }

    /// <summary>The fronts of each task, children first. The heavy tasks come first.</summary>
    public int[][] Tasks { get; }

    /// <summary>The fronts that wait for the tasks, children first.</summary>
    public int[] Top { get; }

    private static int[][] Bundle(PriorityQueue<int, (double, int)> subtrees, double[] weights, int[] firsts, double least)
    {
        var (tasks, task, weight) = (new List<int[]>(), new List<int>(), 0.0);
        while (subtrees.TryDequeue(out var root, out _))
        {
            for (var front = firsts[root]; front <= root; front++)
                task.Add(front);
            weight += weights[root];
            if (weight < least && subtrees.Count > 0)
                continue;
            tasks.Add([.. task]);
            (task, weight) = ([], 0);
        }

        return [.. tasks];
    }
}

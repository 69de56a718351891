using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A light set of vertices that splits a graph into two parts of like weight, by the multilevel method: split a much coarser graph,
/// and improve the split on each finer one by moving vertices (Fiduccia and Mattheyses).
/// </summary>
internal sealed class Separator
{
    /// <summary>The label of the separator. The parts are 0 and 1.</summary>
    public const int Between = 2;

    private const int Coarsest = 60;
    private const int Trials = 4;

    /// <summary>The share of the whole weight that one part may have.</summary>
    private const double LargestPart = 0.6;

    private readonly Graph graph;
    private readonly int[] sizes;
    private readonly int[] weights = new int[3];
    private readonly int[] gains;
    private readonly PriorityQueue<int, int> candidates = new();

    /// <summary>The changes since the best split of this pass, as a vertex and its label before.</summary>
    private readonly Stack<(int Vertex, int Label)> changes = new();

    private Separator(WeightedGraph weighted, int[] labels)
    {
        (graph, sizes, Labels, gains) = (weighted.Graph, weighted.VertexWeights, labels, new int[labels.Length]);
        for (var vertex = 0; vertex < labels.Length; vertex++)
            weights[labels[vertex]] += sizes[vertex];

        var side = weights[0] < weights[1] ? 0 : 1;
        for (int pass = 0, idle = 0; pass < 12 && idle < 2; pass++, side = 1 - side)
            idle = MoveTowards(side, LargestPart * weighted.TotalWeight) ? 0 : idle + 1;
    }

    /// <summary>For each vertex its part, or <see cref="Between"/>.</summary>
    public int[] Labels { get; }

    /// <summary>The separator's weight, a little more if the parts are unequal.</summary>
    private double Cost => weights[Between] + (Math.Abs(weights[0] - weights[1]) / (weights[0] + weights[1] + 1.0));

    public static Separator Find(WeightedGraph weighted, Random random)
    {
        var n = weighted.Graph.Count;
        if (n > Coarsest && weighted.Coarsen(random) is var (coarse, map) && coarse.Graph.Count < 0.9 * n)
        {
            var labels = Find(coarse, random).Labels;
            foreach (ref var entry in map.AsSpan())
                entry = labels[entry];
            return new(weighted, map);
        }

        return Enumerable.Range(0, Trials).Select(_ => new Separator(weighted, Grow(weighted, random.Next(n)))).MinBy(split => split.Cost)!;
    }

    /// <summary>Grows part 0 breadth first, until it outweighs what its rim has not reached. The rim separates.</summary>
    private static int[] Grow(WeightedGraph weighted, int seed)
    {
        var (labels, rim) = (Indices.Filled(weighted.Graph.Count, 1), new Queue<int>());
        for (var lead = weighted.TotalWeight; lead > 0;)
        {
            for (; rim.Count == 0; seed = (seed + 1) % labels.Length)
                Reach(seed);
            var vertex = rim.Dequeue();
            (labels[vertex], lead) = (0, lead - weighted.VertexWeights[vertex]);
            foreach (var neighbour in weighted.Graph[vertex])
                Reach(neighbour);

            void Reach(int next)
            {
                if (labels[next] != 1)
                    return;
                (labels[next], lead) = (Between, lead - weighted.VertexWeights[next]);
                rim.Enqueue(next);
            }
        }

        return labels;
    }

    /// <summary>
    /// Moves separator vertices to one side, best first and for a while uphill, and goes back to the best split on the way.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private bool MoveTowards(int side, double limit)
    {
        candidates.Clear();
        for (var vertex = 0; Labels.AsSpan(vertex).IndexOf(Between) is >= 0 and var skip; vertex++)
            Offer(vertex += skip, side);

        // Flattening a step in the separator of a mesh gains nothing until a whole layer of it has moved.
        var (before, best, patience) = (weights[Between], Cost, 3 * candidates.Count);
        for (var uphill = 0; uphill < patience && candidates.TryDequeue(out var vertex, out var loss);)
        {
            if (Labels[vertex] != Between || loss != -gains[vertex])
                continue;
            if (weights[side] + sizes[vertex] > limit || (uphill > 20 && weights[Between] > 1.2 * best))
                break;
            Move(vertex, side);
            uphill++;
            if (Cost < best)
            {
                (best, uphill) = (Cost, 0);
                changes.Clear();
            }
        }

        while (changes.TryPop(out var change))
            Relabel(change.Vertex, change.Label);
        return weights[Between] < before;
    }

    /// <summary>A vertex that joins a side pulls its neighbours on the other side into the separator.</summary>
    [MethodImpl(Simd.Hot)]
    private void Move(int vertex, int side)
    {
        changes.Push((vertex, Between));
        Relabel(vertex, side);
        foreach (var pulled in graph[vertex])
        {
            if (Labels[pulled] != 1 - side)
                continue;
            changes.Push((pulled, 1 - side));
            Relabel(pulled, Between);
            Offer(pulled, side);
            foreach (var neighbour in graph[pulled])
                if (Labels[neighbour] == Between)
                    candidates.Enqueue(neighbour, -(gains[neighbour] += sizes[pulled]));
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Offer(int vertex, int side)
    {
        var gain = sizes[vertex];
        foreach (var neighbour in graph[vertex])
            gain -= Labels[neighbour] == 1 - side ? sizes[neighbour] : 0;
        candidates.Enqueue(vertex, -(gains[vertex] = gain));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relabel(int vertex, int label)
    {
        weights[Labels[vertex]] -= sizes[vertex];
        weights[Labels[vertex] = label] += sizes[vertex];
    }
}

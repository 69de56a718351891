using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>A graph whose vertices and arcs each stand for several of a finer one.</summary>
internal sealed record WeightedGraph(Graph Graph, int[] VertexWeights, int[] ArcWeights, int TotalWeight)
{
    /// <summary>Vertices are visited in random order within runs of this length, which keeps them in the cache.</summary>
    private const int Run = 2048;

    public static WeightedGraph Of(Graph graph) =>
        new(graph, Indices.Filled(graph.Count, 1), Indices.Filled(graph.ArcCount, 1), graph.Count);

    /// <summary>Merges pairs of vertices along heavy arcs. It returns the smaller graph, and each vertex's place in it.</summary>
    public (WeightedGraph Coarse, int[] Map) Coarsen(Random random)
    {
        var (mates, map, count) = (Match(random), new int[Graph.Count], 0);
        for (var vertex = 0; vertex < map.Length; vertex++)
            if (mates[vertex] >= vertex)
                map[vertex] = map[mates[vertex]] = count++;
        return (Contract(mates, map, count), map);
    }

    /// <summary>Each vertex's partner, or itself.</summary>
    [MethodImpl(Simd.Hot)]
    private int[] Match(Random random)
    {
        var (starts, neighbours, sizes, strengths) = (Graph.Starts, Graph.Neighbours, VertexWeights, ArcWeights);
        var (mates, order, heaviest) = (Indices.Filled(Graph.Count, -1), Indices.Range(Graph.Count), Math.Max(2, TotalWeight / 40));
        for (var k = 0; k < order.Length; k++)
        {
            var other = k + random.Next(Math.Min(Run - (k % Run), order.Length - k));
            var vertex = order[other];
            order[other] = order[k];
            if (mates[vertex] >= 0)
                continue;
            var (mate, best) = (vertex, 0);
            for (var p = starts[vertex]; p < starts[vertex + 1]; p++)
                if (strengths[p] > best && mates[neighbours[p]] < 0 && sizes[vertex] + sizes[neighbours[p]] <= heaviest)
                    (mate, best) = (neighbours[p], strengths[p]);
            (mates[vertex], mates[mate]) = (mate, vertex);
        }

        return mates;
    }

    [MethodImpl(Simd.Hot)]
    private WeightedGraph Contract(int[] mates, int[] map, int count)
    {
        var (oldStarts, oldNeighbours, oldStrengths) = (Graph.Starts, Graph.Neighbours, ArcWeights);
        int[] starts = new int[count + 1], sizes = new int[count], slots = Indices.Filled(count, -1);
        int[] neighbours = Memory.Uninitialized<int>(Graph.ArcCount), strengths = Memory.Uninitialized<int>(Graph.ArcCount);
        for (int vertex = 0, end = 0; vertex < map.Length; vertex++)
        {
            if (mates[vertex] < vertex)
                continue;
            var (merged, start) = (map[vertex], end);
            for (var member = vertex; member >= 0; member = member == mates[vertex] ? -1 : mates[vertex])
            {
                sizes[merged] += VertexWeights[member];
                for (var p = oldStarts[member]; p < oldStarts[member + 1]; p++)
                {
                    var target = map[oldNeighbours[p]];
                    if (slots[target] >= start)
                        strengths[slots[target]] += oldStrengths[p];
                    else if (target != merged)
                        (neighbours[end], strengths[end], slots[target]) = (target, oldStrengths[p], end++);
                }
            }

            starts[merged + 1] = end;
        }

        return new(new(starts, neighbours), sizes, strengths, TotalWeight);
    }
}

namespace Twopar.LinearAlgebra;

/// <summary>
/// The reverse Cuthill–McKee order, which numbers a long thin graph from one end to the other and so gives a narrow band.
/// </summary>
internal static class CuthillMcKee
{
    /// <summary>The order and the largest distance in it between neighbours, or null as soon as that must pass the limit.</summary>
    public static (int[] Order, int Width)? Order(Graph graph, int limit)
    {
        var (order, position) = (new int[graph.Count], Indices.Filled(graph.Count, -1));
        var widest = 0;
        for (int seed = 0, done = 0; seed < graph.Count; seed++)
        {
            if (position[seed] >= 0)
                continue;

            // The first search finds an end of the component. From its middle, it runs both ways and is twice as wide.
            if (Search(graph, seed, order, position, done, (2 * limit) + 2) is not var (end, _))
                return null;
            foreach (var vertex in order.AsSpan(done..end))
                position[vertex] = -1;
            if (Search(graph, order[end - 1], order, position, done, limit) is not var (_, width))
                return null;
            (done, widest) = (end, Math.Max(widest, width));
        }

        Array.Reverse(order);
        return (order, widest);
    }

    /// <summary>Numbers a component breadth first, and each vertex's new neighbours by ascending degree.</summary>
    private static (int End, int Width)? Search(Graph graph, int root, int[] order, int[] position, int start, int limit)
    {
        var (end, width) = (start + 1, 0);
        (order[start], position[root]) = (root, start);
        for (var head = start; head < end; head++)
        {
            var first = end;
            foreach (var neighbour in graph[order[head]])
            {
                if (position[neighbour] >= 0)
                    continue;
                if (end - head > limit)
                    return null;
                var at = position[neighbour] = end++;
                for (; at > first && graph[order[at - 1]].Length > graph[neighbour].Length; at--)
                    order[at] = order[at - 1];
                order[at] = neighbour;
            }

            width = Math.Max(width, end - 1 - head);
        }

        return (end, width);
    }
}

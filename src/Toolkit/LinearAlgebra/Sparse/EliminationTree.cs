namespace Twopar.LinearAlgebra;

/// <summary>
/// What eliminating a graph's vertices in some order leads to, found in nearly linear time without forming the factors.
/// The order is rearranged, with the same fill, so that every subtree is a run of consecutive steps.
/// </summary>
internal sealed class EliminationTree
{
    /// <param name="graph">The graph.</param>
    /// <param name="order">The vertices in the order of their elimination.</param>
    /// <param name="kept">The number of last vertices that must stay last. They are chained, as if all were neighbours.</param>
    public EliminationTree(Graph graph, int[] order, int kept = 0)
    {
        var parents = FindParents(graph, order);
        for (var step = order.Length - kept; step < order.Length - 1; step++)
            parents[step] = step + 1;
        Kept = kept;
        var postorder = Postorder(parents);
        var renumbered = Indices.Positions(postorder, order.Length);
        Order = Array.ConvertAll(postorder, step => order[step]);
        Parents = Array.ConvertAll(postorder, step => parents[step] < 0 ? -1 : renumbered[parents[step]]);
        Borders = CountBorders(graph);
        foreach (var border in Borders)
            (Entries, Products) = (Entries + (2.0 * border) + 1, Products + ((double)border * border));
    }

    /// <summary>The number of last steps whose front is assembled but not eliminated.</summary>
    public int Kept { get; }

    /// <summary>The vertex that each step eliminates.</summary>
    public int[] Order { get; }

    /// <summary>For each step the first later one that it changes, or −1.</summary>
    public int[] Parents { get; }

    /// <summary>For each step the number of entries below the diagonal in its column of L.</summary>
    public int[] Borders { get; }

    /// <summary>The entries of L and U.</summary>
    public double Entries { get; }

    /// <summary>The multiplications of an LU factorization.</summary>
    public double Products { get; }

    /// <summary>The representative of a set in a forest of links, where a representative links to itself. It shortens the path.</summary>
    public static int Representative(int[] links, int member)
    {
        while (links[member] != member)
            member = links[member] = links[links[member]];
        return member;
    }

    /// <summary>Liu's algorithm: each step adopts the trees that hold its earlier neighbours.</summary>
    private static int[] FindParents(Graph graph, int[] order)
    {
        var n = order.Length;
        var (position, parents, links) = (Indices.Positions(order, n), Indices.Filled(n, -1), Indices.Range(n));
        for (var step = 0; step < order.Length; step++)
            foreach (var neighbour in graph[order[step]])
                if (position[neighbour] < step && Representative(links, position[neighbour]) is var root && root != step)
                    parents[root] = links[root] = step;
        return parents;
    }

    /// <summary>Children before parents, and siblings in their old order.</summary>
    private static int[] Postorder(int[] parents)
    {
        var sizes = Indices.Filled(parents.Length, 1);
        for (var step = 0; step < parents.Length; step++)
            if (parents[step] >= 0)
                sizes[parents[step]] += sizes[step];

        // From the roots down, each subtree takes the end of what is still free in its parent's run.
        var (order, free, freeForRoots) = (new int[parents.Length], new int[parents.Length], parents.Length);
        for (var step = parents.Length - 1; step >= 0; step--)
        {
            ref var end = ref parents[step] < 0 ? ref freeForRoots : ref free[parents[step]];
            order[free[step] = end - 1] = step;
            end -= sizes[step];
        }

        return order;
    }

    /// <summary>
    /// Row i of L covers the paths from its entries in A up to i. Give each entry +1, the meeting point of consecutive entries −1,
    /// and i itself −1: the sum over a subtree then counts the rows that cover its root (Gilbert, Ng and Peyton).
    /// </summary>
    private int[] CountBorders(Graph graph)
    {
        var n = Order.Length;
        var (position, links, previous, counts) = (Indices.Positions(Order, n), Indices.Range(n), Indices.Filled(n, -1), new int[n]);
        for (var step = 0; step < n; step++)
        {
            foreach (var neighbour in graph[Order[step]])
            {
                var row = position[neighbour];
                if (row < step)
                    continue;
                counts[step]++;
                counts[previous[row] < 0 ? row : Representative(links, previous[row])]--;
                previous[row] = step;
            }

            if (Parents[step] >= 0)
                counts[links[step] = Parents[step]] += counts[step];
        }

        return counts;
    }
}

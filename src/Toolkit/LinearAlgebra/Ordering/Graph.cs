using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>An undirected graph without loops, as lists of neighbours. Eliminating an unknown joins its neighbours to each other.</summary>
internal sealed class Graph(int[] starts, int[] neighbours)
{
    public int[] Starts => starts;

    public int[] Neighbours => neighbours;

    public int Count => starts.Length - 1;

    /// <summary>Twice the number of edges.</summary>
    public int ArcCount => starts[^1];

    public ReadOnlySpan<int> this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => neighbours.AsSpan(starts[vertex], starts[vertex + 1] - starts[vertex]);
    }

    /// <summary>The graph of A + Aᵀ.</summary>
    public static Graph Of(SparseCoefficient a) => Of(a, i => i);

    /// <summary>
    /// A graph whose elimination fills as that of AᵀA does: it joins each row's entries to the one that is eliminated first.
    /// </summary>
    public static Graph OfColumns(SparseCoefficient a, int[] order)
    {
        var position = Indices.Positions(order, order.Length);
        return Of(a, i => a.ColumnIndices[a.RowStarts[i]..a.RowStarts[i + 1]].DefaultIfEmpty().MinBy(j => position[j]));
    }

    /// <summary>The graph on some vertices, which are renumbered in the given order.</summary>
    public Graph Induced(ReadOnlySpan<int> vertices)
    {
        var (position, most) = (Indices.Positions(vertices, Count), 0);
        foreach (var vertex in vertices)
            most += this[vertex].Length;
        var (newStarts, newNeighbours, count) = (new int[vertices.Length + 1], Memory.Uninitialized<int>(most), 0);
        for (var k = 0; k < vertices.Length; k++)
        {
            foreach (var neighbour in this[vertices[k]])
                if (position[neighbour] >= 0)
                    newNeighbours[count++] = position[neighbour];
            newStarts[k + 1] = count;
        }

        return new(newStarts, newNeighbours);
    }

    /// <summary>Joins hub(i) to the columns of row i.</summary>
    private static Graph Of(SparseCoefficient a, Func<int, int> hubOf)
    {
        var (n, rowStarts, columns) = (a.RowCount, a.RowStarts, a.ColumnIndices);
        var (hubs, starts) = (new int[n], new int[n + 1]);
        for (var i = 0; i < n; i++)
        {
            starts[hubs[i] = hubOf(i)] += rowStarts[i + 1] - rowStarts[i];
            for (var p = rowStarts[i]; p < rowStarts[i + 1]; p++)
                starts[columns[p]]++;
        }

        Indices.Accumulate(starts);
        var neighbours = Memory.Uninitialized<int>(starts[n]);
        for (var i = n - 1; i >= 0; i--)
            for (var p = rowStarts[i + 1] - 1; p >= rowStarts[i]; p--)
            {
                neighbours[--starts[hubs[i]]] = columns[p];
                neighbours[--starts[columns[p]]] = hubs[i];
            }

        return WithoutRepeats(starts, neighbours);
    }

    private static Graph WithoutRepeats(int[] starts, int[] neighbours)
    {
        var (seenFrom, count) = (Indices.Filled(starts.Length - 1, -1), 0);
        for (int vertex = 0, p = 0; vertex < seenFrom.Length; vertex++)
        {
            for (seenFrom[vertex] = vertex; p < starts[vertex + 1]; p++)
                if (seenFrom[neighbours[p]] != vertex)
                    seenFrom[neighbours[count++] = neighbours[p]] = vertex;
            starts[vertex + 1] = count;
        }

        return new(starts, neighbours[..count]);
    }
}

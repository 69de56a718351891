namespace Twopar.LinearAlgebra;

/// <summary>A front as the analysis foresees it. Its lines are its own unknowns, then its border.</summary>
/// <param name="First">The first of its own unknowns, which are consecutive in the elimination order.</param>
/// <param name="Pivots">The number of its own unknowns.</param>
/// <param name="Border">The later unknowns that its elimination changes, ascending.</param>
/// <param name="Children">The fronts whose remainders it takes up.</param>
internal sealed record FrontShape(int First, int Pivots, int[] Border, int[] Children)
{
    public int Size => Pivots + Border.Length;

    /// <summary>The entries of L and U that it leaves.</summary>
    public double Entries => (double)Pivots * (Size + Border.Length);

    /// <summary>Where each line of the border lies among the parent's lines.</summary>
    public int[] PlacesInParent { get; } = new int[Border.Length];
}

/// <summary>
/// The symbolic multifrontal factorization: the fronts, children first, and the place in them of each entry of the matrix.
/// </summary>
internal sealed class FrontTree
{
    private readonly int[] entryStarts;
    private readonly (int Index, int Row, int Column)[] entries;

    public FrontTree(SparseCoefficient pattern, Graph graph, EliminationTree tree, bool symmetric)
    {
        IsSymmetric = symmetric;
        var (starts, steps) = Supernodes.Of(tree);
        (Order, KeepsLastFront) = (Array.ConvertAll(steps, step => tree.Order[step]), tree.Kept > 0);
        var (position, frontOf) = (Indices.Positions(Order, Order.Length), new int[Order.Length]);
        for (var front = 0; front + 1 < starts.Length; front++)
            frontOf.AsSpan(starts[front]..starts[front + 1]).Fill(front);

        Fronts = FindBorders(graph, starts, position, frontOf);
        (entryStarts, entries) = DealEntries(pattern, position, frontOf);
        FindPlaces();
        Schedule = new Schedule(Fronts, KeepsLastFront);
    }

    /// <summary>The unknown of the matrix that has each number in the fronts.</summary>
    public int[] Order { get; }

    public FrontShape[] Fronts { get; }

    /// <summary>Whether the fronts are symmetric, and hold only their lower triangles.</summary>
    public bool IsSymmetric { get; }

    public bool KeepsLastFront { get; }

    public Schedule Schedule { get; }

    /// <summary>The entries that the factors store, with a little room for delayed pivots and for the corners of strips.</summary>
    public double ExpectedEntries => ((IsSymmetric ? 0.5 : 1) * 1.05 * Schedule.Entries) + (8.0 * Order.Length);

    /// <summary>The entries that a front assembles: their index in the pattern, and their place among its lines.</summary>
    public Span<(int Index, int Row, int Column)> EntriesOf(int front) => entries.AsSpan(entryStarts[front]..entryStarts[front + 1]);

    /// <summary>An entry goes to the front of its row or of its column, whichever comes first. A symmetric one goes only once.</summary>
    private (int[] Starts, (int, int, int)[] Entries) DealEntries(SparseCoefficient pattern, int[] position, int[] frontOf)
    {
        var (rowStarts, columns, starts) = (pattern.RowStarts, pattern.ColumnIndices, new int[Fronts.Length + 1]);
        for (var i = 0; i < pattern.RowCount; i++)
            for (var p = rowStarts[i]; p < rowStarts[i + 1]; p++)
                if (Owner(position[i], position[columns[p]]) is >= 0 and var front)
                    starts[front]++;
        Indices.Accumulate(starts);
        var dealt = Memory.Uninitialized<(int, int, int)>(starts[^1]);
        for (var i = 0; i < pattern.RowCount; i++)
            for (var p = rowStarts[i]; p < rowStarts[i + 1]; p++)
                if (Owner(position[i], position[columns[p]]) is >= 0 and var front)
                    dealt[--starts[front]] = (p, position[i], position[columns[p]]);
        return (starts, dealt);

        int Owner(int row, int column) => IsSymmetric && row < column ? -1 : frontOf[Math.Min(row, column)];
    }

    /// <summary>A border is the union of the children's borders and the neighbours of the front's own unknowns.</summary>
    private FrontShape[] FindBorders(Graph graph, int[] starts, int[] position, int[] frontOf)
    {
        var fronts = new FrontShape[starts.Length - 1];
        var children = new List<int>?[fronts.Length];
        var (seenIn, found) = (Indices.Filled(Order.Length, -1), new int[Order.Length]);
        for (var front = 0; front < fronts.Length; front++)
        {
            var (end, count) = (starts[front + 1], 0);
            int[] below = [.. children[front] ?? []];
            foreach (var child in below)
                foreach (var unknown in fronts[child].Border)
                    if (unknown >= end && seenIn[unknown] != front)
                        seenIn[found[count++] = unknown] = front;
            foreach (var own in Order.AsSpan(starts[front]..end))
                foreach (var neighbour in graph[own])
                    if (position[neighbour] is var unknown && unknown >= end && seenIn[unknown] != front)
                        seenIn[found[count++] = unknown] = front;

            Array.Sort(found, 0, count);
            fronts[front] = new(starts[front], end - starts[front], found[..count], below);
            if (count > 0)
                (children[frontOf[found[0]]] ??= []).Add(front);
        }

        return fronts;
    }

    private void FindPlaces()
    {
        var place = new int[Order.Length];
        for (var front = 0; front < Fronts.Length; front++)
        {
            var (first, pivots, border, children) = Fronts[front];
            for (var k = 0; k < pivots + border.Length; k++)
                place[k < pivots ? first + k : border[k - pivots]] = k;
            foreach (var child in children)
                for (var k = 0; k < Fronts[child].Border.Length; k++)
                    Fronts[child].PlacesInParent[k] = place[Fronts[child].Border[k]];
            foreach (ref var entry in EntriesOf(front))
                (entry.Row, entry.Column) = (place[entry.Row], place[entry.Column]);
        }
    }
}

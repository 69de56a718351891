namespace Twopar.LinearAlgebra;

/// <summary>
/// Orders the two parts of a graph first, in the same way, and what separates them last. No fill then joins the parts.
/// On large meshes, above all in three dimensions, that gives far smaller factors than minimum degree.
/// </summary>
internal static class NestedDissection
{
    /// <summary>The vertices up to which minimum degree orders a part.</summary>
    private const int Leaf = 160;

    /// <summary>The modelled seconds that ordering takes.</summary>
    public static double Cost(Graph graph) => (graph.ArcCount + (4.0 * graph.Count)) * Math.Log2(2 + ((double)graph.Count / Leaf)) * 40e-9;

    public static int[] Order(Graph graph)
    {
        if (graph.Count <= Leaf || graph.ArcCount == 0)
            return MinimumDegree.Order(graph);
        var (starts, members) = Indices.Group(Separator.Find(WeightedGraph.Of(graph), new Random(graph.Count)).Labels, 3);
        if (Math.Min(starts[1], starts[2] - starts[1]) < graph.Count / 20)
            return MinimumDegree.Order(graph);

        Compute.For(2, side =>
        {
            var part = members[starts[side]..starts[side + 1]];
            var order = Order(graph.Induced(part));
            for (var k = 0; k < order.Length; k++)
                members[starts[side] + k] = part[order[k]];
        });
        return members;
    }
}

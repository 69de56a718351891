using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.SparseSamples;

namespace Twopar.Tests.LinearAlgebra;

public class OrderingTests
{
    [Fact]
    public void The_elimination_tree_counts_what_eliminating_by_hand_fills()
    {
        const int Size = 60;
        for (var seed = 0; seed < 20; seed++)
        {
            var graph = RandomGraph(Size, 10 * seed, seed);
            var tree = new EliminationTree(graph, Shuffled(Size, seed));
            var position = Indices.Positions(tree.Order, Size);
            var later = tree.Order
                .Select((vertex, step) => graph[vertex].ToArray().Select(v => position[v]).Where(p => p > step).ToHashSet()).ToArray();
            for (var step = 0; step < Size; step++)
            {
                Assert.Equal((later[step].Count, later[step].DefaultIfEmpty(-1).Min()), (tree.Borders[step], tree.Parents[step]));
                foreach (var neighbour in later[step])
                    later[neighbour].UnionWith(later[step].Where(other => other > neighbour));
            }
        }
    }

    [Fact]
    public void Dissection_needs_far_fewer_operations_than_minimum_degree_on_a_cube()
    {
        var graph = Graph.Of(Laplacian(22, 22, 22));
        var dissected = new EliminationTree(graph, NestedDissection.Order(graph));
        Assert.InRange(dissected.Products / new EliminationTree(graph, MinimumDegree.Order(graph)).Products, 0.1, 0.7);
    }

    [Fact]
    public void Every_order_is_a_permutation_whatever_the_graph()
    {
        var star = Graph.Of(Fill(900, Enumerable.Range(0, 900).Select(i => (0, i)), complex: false, seed: 0));
        var clique = Graph.Of(Fill(200, Band(200, 199, 0), complex: false, seed: 0));
        foreach (var graph in new[] { star, clique, RandomGraph(900, 0, 1), RandomGraph(900, 200, 2), RandomGraph(900, 5000, 3) })
        {
            int[][] orders = [NestedDissection.Order(graph), MinimumDegree.Order(graph), CuthillMcKee.Order(graph, 900)!.Value.Order];
            Assert.All(orders, order => Assert.Equal(Enumerable.Range(0, graph.Count), order.Order()));
        }
    }

    [Fact]
    public void Cuthill_McKee_finds_the_band_of_a_shuffled_strip()
    {
        var shuffled = Laplacian(4, 200).Permuted(Shuffled(800, 1));
        var (order, width) = CuthillMcKee.Order(Graph.Of(shuffled), 10)!.Value;
        Assert.InRange(width, 4, 5);
        Assert.Equal((width, width), shuffled.Permuted(order).Bandwidths);
        Assert.Null(CuthillMcKee.Order(Graph.Of(shuffled), 3));
    }

    private static Graph RandomGraph(int n, int edges, int seed)
    {
        var random = new Random(seed);
        return Graph.Of(Fill(n, [.. Enumerable.Range(0, edges).Select(_ => (random.Next(n), random.Next(n)))], complex: false, seed));
    }
}

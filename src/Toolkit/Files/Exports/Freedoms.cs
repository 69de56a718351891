using System.Runtime.InteropServices;

namespace Twopar.Files;

/// <summary>Gives an index to each pair of a node and one of its degrees of freedom, over all the files of a job.</summary>
internal sealed class Freedoms(Budget budget)
{
    /// <summary>The memory that a pair takes in a dictionary which has just grown.</summary>
    private const int BytesPerPair = 64;

    private readonly Dictionary<(int Node, int Freedom), int> indices = [];

    private int Count => indices.Count;

    /// <summary>Reads a pair, and returns its index in the order of appearance. Abaqus's internal nodes are negative.</summary>
    public int Read(ref Words words, TextLines lines)
    {
        var (node, freedom) = (words.Integer("the node"), words.Integer("the degree of freedom"));
        if (node != (int)node || freedom is < 0 or > int.MaxValue)
            throw lines.Error(Wording.Invariant($"there can be no degree of freedom {freedom} at a node {node}."));
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(indices, ((int)node, (int)freedom), out var isKnown);
        if (!isKnown)
        {
            index = Count - 1;
            budget.Spend(BytesPerPair);
        }

        return index;
    }

    /// <summary>Renumbers matrices by node and then by freedom, so that the order of their lines does not matter.</summary>
    public void Sort(IEnumerable<Triplets> matrices)
    {
        var places = budget.Allocate<int>(Count);
        foreach (var (place, pair) in indices.OrderBy(pair => pair.Key).Index())
            places[pair.Value] = place;
        foreach (var matrix in matrices)
            for (var k = 0; k < matrix.Count; k++)
                (matrix.Rows[k], matrix.Columns[k]) = (places[matrix.Rows[k]], places[matrix.Columns[k]]);
    }
}

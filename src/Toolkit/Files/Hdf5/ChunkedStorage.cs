using System.Collections;

namespace Twopar.Files;

/// <summary>Puts an array together from its chunks. Each is read and unpacked once.</summary>
internal sealed class ChunkedStorage
{
    private readonly long[] shape;
    private readonly int entrySize;
    private readonly ChunkIndex index;
    private readonly FilterPipeline filters;
    private readonly List<Chunk> chunks = [];

    public ChunkedStorage(Hdf5Dataset dataset, ChunkIndex index, Hdf5Block? filterMessage)
    {
        (shape, entrySize, this.index) = (dataset.Shape, dataset.Type.Size, index);
        filters = new FilterPipeline(index.File, filterMessage, index.Length);
        var found = new BitArray((int)Contents.Count(index.Grid));
        foreach (var chunk in index.Read())
        {
            if (Number(chunk.Place) is not { } number)
                continue;
            index.File.Require(chunk.Address, chunk.Length);
            found[number] = !found[number] ? true : throw index.File.Damaged(chunk.Address, "two chunks have the same place");
            chunks.Add(chunk);
        }

        // The dataset has accounted for its entries, but not for the padding of its chunks.
        index.File.Produce(Math.Max(0, ((long)chunks.Count * index.Length) - (Contents.Count(shape) * entrySize)));
        IsComplete = chunks.Count == found.Length;
    }

    /// <summary>Whether every chunk was written.</summary>
    public bool IsComplete { get; }

    public void Read(Hdf5Dataset.Receiver receive)
    {
        foreach (var chunk in chunks.OrderBy(chunk => chunk.Address))
        {
            var isUnfiltered = !index.FiltersEdges
                && Enumerable.Range(0, shape.Length).Any(axis => Extent(chunk, axis) < index.Shape[axis]);
            Scatter(filters.Read(isUnfiltered ? chunk with { SkippedFilters = uint.MaxValue } : chunk), chunk, 0, 0, receive);
        }

        filters.Release();
    }

    /// <summary>The number of a chunk in the grid, or null if it lies outside the array.</summary>
    private int? Number(long[] place)
    {
        var number = 0L;
        for (var axis = 0; axis < place.Length; axis++)
        {
            if (place[axis] >= index.Grid[axis])
                return null;
            number = (number * index.Grid[axis]) + place[axis];
        }

        return (int)number;
    }

    /// <summary>How much of a chunk lies inside the array along an axis.</summary>
    private int Extent(Chunk chunk, int axis) => (int)Math.Min(index.Shape[axis], shape[axis] - (chunk.Place[axis] * index.Shape[axis]));

    /// <summary>Hands out the lines of a chunk's slice, whose indices before an axis are fixed and make up an index in the array.</summary>
    private void Scatter(Span<byte> slice, Chunk chunk, int axis, long outer, Hdf5Dataset.Receiver receive)
    {
        var (first, extent) = ((outer * shape[axis]) + (chunk.Place[axis] * index.Shape[axis]), Extent(chunk, axis));
        if (axis == shape.Length - 1)
        {
            receive(slice[..(extent * entrySize)], (int)first);
            return;
        }

        var step = slice.Length / (int)index.Shape[axis];
        for (var k = 0; k < extent; k++)
            Scatter(slice.Slice(k * step, step), chunk, axis + 1, first + k, receive);
    }
}

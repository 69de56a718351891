namespace Twopar.Files;

/// <summary>A stored chunk of a dataset.</summary>
/// <param name="Place">Its place in the grid of chunks.</param>
/// <param name="Address">Where its bytes lie.</param>
/// <param name="Length">How many they are.</param>
/// <param name="SkippedFilters">Bit k is set if it did not pass through filter k.</param>
internal readonly record struct Chunk(long[] Place, long Address, long Length, uint SkippedFilters);

/// <summary>The shape of a dataset's chunks, and where they lie, by each of the format's six indices.</summary>
internal sealed class ChunkIndex
{
    /// <summary>A chunk is unpacked into one array, which needs some room to spare.</summary>
    private const long MaxLength = 2_000_000_000;

    private readonly Hdf5Block layout;
    private readonly Hdf5Dataset dataset;
    private readonly int flags;
    private readonly Kind kind;

    /// <summary>Reads a layout message from after its class.</summary>
    public ChunkIndex(Hdf5Block layout, int version, Hdf5Dataset dataset)
    {
        (this.layout, this.dataset, flags) = (layout, dataset, version > 3 ? layout.Byte() : 0);
        var count = layout.Byte();

        // Version 3 has the address before the sizes. The last size is that of an entry.
        var sizes = version > 3 ? layout : layout.From(layout.Position + File.AddressSize);
        var width = version > 3 ? layout.Byte() : sizeof(uint);
        long[] lengths = [.. Enumerable.Range(0, count).Select(_ => sizes.Unsigned(width))];
        if (count < 2 || count != dataset.Shape.Length + 1 || lengths.Contains(0) || lengths[^1] != dataset.Type.Size)
            throw layout.Damaged("the chunks do not fit their array");
        (Shape, kind) = (lengths[..^1], version > 3 ? (Kind)layout.Byte() : Kind.BTree1);
        Length = Contents.Count(lengths) is <= MaxLength and var bytes
            ? (int)bytes
            : throw new UnreadFeatureException("a chunk of over 2 GB");
        Grid = ChunksAlong(dataset.Shape);
    }

    private enum Kind
    {
        BTree1,
        Single,
        Implicit,
        FixedArray,
        ExtensibleArray,
        BTree2,
    }

    public Hdf5File File => layout.File;

    public long[] Shape { get; }

    /// <summary>The bytes of an unpacked chunk. One at the array's edge is padded to the same length.</summary>
    public int Length { get; }

    /// <summary>How many chunks cover each axis.</summary>
    public long[] Grid { get; }

    /// <summary>Whether chunks that reach over the array's edge went through the filters too.</summary>
    public bool FiltersEdges => (flags & 0x01) == 0;

    /// <summary>The chunks that were written, also those outside an array that has shrunk since.</summary>
    public IEnumerable<Chunk> Read()
    {
        var isFilteredSingle = kind == Kind.Single && (flags & 0x02) != 0;
        var parameters = layout.Part(kind switch
        {
            Kind.Single when isFilteredSingle => File.LengthSize + sizeof(uint),
            Kind.BTree1 or Kind.Single or Kind.Implicit => 0,
            Kind.FixedArray => 1,
            Kind.ExtensibleArray => 5,
            Kind.BTree2 => 6,
            _ => throw new UnreadFeatureException($"HDF5's chunk index of type {(int)kind}"),
        });
        var address = layout.Address();
        return address == Hdf5File.Undefined ? [] : kind switch
        {
            Kind.BTree1 => BTrees.Version1(File, address, keyLength: 8 + (8 * (Shape.Length + 1))).Select(FromKey),
            Kind.Single => [At(new long[Shape.Length], address, parameters)],
            Kind.Implicit => InRow(address),
            Kind.FixedArray => Numbered(ChunkArrays.Fixed(File, address)),
            Kind.ExtensibleArray => Numbered(ChunkArrays.Extensible(File, address)),
            _ => BTrees.Version2(File, address).Select(FromRecord),
        };
    }

    private long[] ChunksAlong(long[] shape) =>
        [.. shape.Zip(Shape, (length, step) => length == Hdf5File.Undefined ? length : (length + step - 1) / step)];

    /// <summary>A chunk whose length and filter mask are all that is left of a block, or are absent if there are no filters.</summary>
    private Chunk At(long[] place, long address, Hdf5Block rest) => rest.Remaining == 0
        ? new Chunk(place, address, Length, 0)
        : new Chunk(place, address, rest.Unsigned(rest.Remaining - sizeof(uint)), (uint)rest.UInt32());

    private Chunk FromKey((Hdf5Block Key, long Address) entry)
    {
        var (key, length, mask) = (entry.Key, entry.Key.UInt32(), (uint)entry.Key.UInt32());
        return new Chunk(Array.ConvertAll(Shape, Place), entry.Address, length, mask);

        long Place(long step) => Math.DivRem(key.Unsigned(8), step) is (var place, 0) ? place : throw key.Damaged("a chunk is out of line");
    }

    private Chunk FromRecord(Hdf5Block record)
    {
        var (address, sizes) = (record.Address(), record.Part(record.Remaining - (8 * Shape.Length)));
        return At(Array.ConvertAll(Shape, _ => record.Unsigned(8)), address, sizes);
    }

    /// <summary>Without an index, all chunks of the largest shape follow each other.</summary>
    private IEnumerable<Chunk> InRow(long address)
    {
        var (grid, count) = (ChunksAlong(dataset.LargestShape), Contents.Count(ChunksAlong(dataset.LargestShape)));
        if (!File.Holds(address, Contents.Count([count, Length])))
            throw layout.Damaged("chunks lie outside the file");
        File.Charge(count);
        for (var number = 0L; number < count; number++)
            yield return new Chunk(PlaceOf(number, grid), address + (number * Length), Length, 0);
    }

    private IEnumerable<Chunk> Numbered(IEnumerable<(long Number, Hdf5Block Entry)> entries)
    {
        var grid = ChunksAlong(dataset.LargestShape);
        if (grid.Count(length => length == Hdf5File.Undefined) != (kind == Kind.ExtensibleArray ? 1 : 0))
            throw layout.Damaged("the index of the chunks does not fit the largest shape");
        foreach (var (number, entry) in entries)
            if (entry.Address() is not Hdf5File.Undefined and var address)
                yield return At(PlaceOf(number, grid), address, entry);
    }

    /// <summary>Chunks are numbered over the largest shape, not the present one. An unlimited axis is always the slowest.</summary>
    private static long[] PlaceOf(long number, long[] grid)
    {
        var (place, slowest) = (new long[grid.Length], Math.Max(0, Array.IndexOf(grid, Hdf5File.Undefined)));
        for (var axis = grid.Length - 1; axis >= 0; axis--)
            if (axis != slowest)
                (number, place[axis]) = Math.DivRem(number, grid[axis]);
        place[slowest] = number;
        return place;
    }
}

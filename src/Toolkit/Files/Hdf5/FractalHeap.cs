namespace Twopar.Files;

/// <summary>
/// The heap in which an object with many links or attributes keeps them. Its blocks form a table whose rows double in size.
/// A block that would be too large is a table of its own.
/// </summary>
internal sealed class FractalHeap
{
    private const int Managed = 0, Huge = 1;

    private readonly Hdf5File file;
    private readonly bool hasChecksums;
    private readonly int width;
    private readonly long firstSize;
    private readonly long largestSize;
    private readonly int offsetWidth;
    private readonly int lengthWidth;

    /// <summary>The blocks that hold objects, and the offset in the heap at which each starts.</summary>
    private readonly List<Hdf5Block> blocks = [];
    private readonly List<long> starts = [];

    private FractalHeap(Hdf5File file, long address)
    {
        this.file = file;
        if (file.Read(address, 9).Expect("FRHP"u8).Skip(3).UInt16() != 0)
            throw new UnreadFeatureException("a compressed fractal heap");
        var header = file.ReadSummed(address, 22 + (12 * file.LengthSize) + (3 * file.AddressSize)).Skip(9);
        (hasChecksums, var largestObject) = ((header.Byte() & 0x02) != 0, header.UInt32());
        header.Skip((10 * file.LengthSize) + (2 * file.AddressSize));
        (width, firstSize, largestSize, offsetWidth) = (header.UInt16(), header.Length(), header.Length(), (header.UInt16() + 7) / 8);
        if (!int.IsPow2(width) || !long.IsPow2(firstSize) || firstSize > largestSize || largestSize > int.MaxValue)
            throw header.Damaged("the sizes of a heap are impossible");
        lengthWidth = Math.Min(((int)long.Log2(largestSize) + 7) / 8, Hdf5Block.WidthFor(largestObject));
        var (root, rows) = (header.Skip(2).Address(), header.UInt16());
        if (rows > 0)
            ReadTable(root, 0, rows);
        else if (root != Hdf5File.Undefined)
            ReadBlock(root, 0, firstSize);
    }

    /// <summary>The signature, version, heap and offset with which each block starts.</summary>
    private int BlockPrefix => 5 + file.AddressSize + offsetWidth;

    /// <summary>Whether an ID is that of an object which lies outside the heap's blocks.</summary>
    public static bool IsHuge(Hdf5Block id) => id.From(id.Position).Byte() >> 4 == Huge;

    /// <summary>The objects of a heap.</summary>
    /// <param name="addresses">The address of the heap, if there is one, and that of the B-tree which lists its objects.</param>
    /// <param name="idOf">Finds the object's ID in a record of the tree, or gives null to pass it over.</param>
    public static IEnumerable<Hdf5Block> Objects(Hdf5Block addresses, Func<Hdf5Block, Hdf5Block?> idOf)
    {
        var (file, heap, tree) = (addresses.File, addresses.Address(), addresses.Address());
        return heap == Hdf5File.Undefined
            ? []
            : BTrees.Version2(file, tree).Select(idOf).OfType<Hdf5Block>().Select(new FractalHeap(file, heap).Find);
    }

    private Hdf5Block Find(Hdf5Block id)
    {
        if (id.Byte() >> 4 != Managed)
            throw new UnreadFeatureException("a tiny or huge object of a fractal heap");
        var (offset, length) = (id.Unsigned(offsetWidth), id.Unsigned(lengthWidth));
        var index = starts.BinarySearch(offset) is < 0 and var after ? ~after - 1 : -1;
        file.Charge(length);
        return index >= 0 ? blocks[index].From(offset - starts[index]).Part(length) : throw id.Damaged("an object lies outside its heap");
    }

    private void ReadTable(long address, long offset, int rows)
    {
        var firstRowBits = (int)long.Log2(firstSize * width);
        if (rows < 1 || firstRowBits + rows > long.Log2(Hdf5Block.Huge))
            throw file.Damaged(address, "the size of a heap's table is impossible");
        var table = file.ReadSummed(address, BlockPrefix + (rows * width * file.AddressSize)).Expect("FHIB"u8).From(BlockPrefix);
        for (var k = 0; k < rows * width; k++)
        {
            var (child, size) = (table.Address(), firstSize << Math.Max(0, (k / width) - 1));
            if (child != Hdf5File.Undefined && size <= largestSize)
                ReadBlock(child, offset, size);
            else if (child != Hdf5File.Undefined)
                ReadTable(child, offset, (int)long.Log2(size) - firstRowBits + 1);
            offset += size;
        }
    }

    private void ReadBlock(long address, long offset, long size)
    {
        var block = file.Read(address, size).Expect("FHDB"u8).From(0);
        if (hasChecksums)
        {
            // The checksum lies inside the block, and counts as zero in it.
            var (stored, bytes) = (block.From(BlockPrefix).UInt32(), block.Rest.ToArray());
            bytes.AsSpan(BlockPrefix, sizeof(uint)).Clear();
            if (Hdf5Checksums.Lookup3(bytes) != stored)
                throw block.Damaged("a checksum is wrong");
        }

        blocks.Add(block);
        starts.Add(offset);
    }
}

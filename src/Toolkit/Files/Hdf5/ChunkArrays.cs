namespace Twopar.Files;

/// <summary>
/// Walks over the fixed and the extensible array, which index chunks by their number. A long block of either is cut into pages,
/// and a bitmap says which pages were ever written.
/// </summary>
internal sealed class ChunkArrays(Hdf5File file, int entryLength, int pageBits)
{
    /// <summary>A block starts with a signature, a version, a type and the address of the array's header.</summary>
    private int Prefix => 6 + file.AddressSize;

    private long PageCapacity => 1L << pageBits;

    public static IEnumerable<(long Number, Hdf5Block Entry)> Fixed(Hdf5File file, long address)
    {
        var header = file.ReadSummed(address, 8 + file.LengthSize + file.AddressSize).Expect("FAHD"u8).Skip(2);
        var (entryLength, pageBits, count, block) = (header.Byte(), header.Byte(), header.Length(), header.Address());
        return block == Hdf5File.Undefined ? [] : Checked(header, entryLength, pageBits).ReadFixed(block, count);
    }

    public static IEnumerable<(long Number, Hdf5Block Entry)> Extensible(Hdf5File file, long address)
    {
        var header = file.ReadSummed(address, 12 + (6 * file.LengthSize) + file.AddressSize).Expect("EAHD"u8).Skip(2);
        var (entryLength, numberBits, inIndex) = (header.Byte(), header.Byte(), header.Byte());
        var (leastEntries, leastBlocks, pageBits) = (header.Byte(), header.Byte(), header.Byte());
        var index = header.Skip(6 * file.LengthSize).Address();
        if (!int.IsPow2(leastEntries) || !int.IsPow2(leastBlocks) || numberBits > long.Log2(Hdf5Block.Huge))
            throw header.Damaged("the sizes of an extensible array are impossible");
        return index == Hdf5File.Undefined
            ? []
            : Checked(header, entryLength, pageBits).ReadExtensible(index, numberBits, inIndex, leastEntries, leastBlocks);
    }

    /// <summary>An entry holds an address, and with filters also a length and a mask.</summary>
    private static ChunkArrays Checked(Hdf5Block header, int entryLength, int pageBits) =>
        entryLength >= header.File.AddressSize && entryLength <= header.File.AddressSize + 12 && pageBits is > 0 and <= 32
            ? new ChunkArrays(header.File, entryLength, pageBits)
            : throw header.Damaged("the sizes of an array of chunks are impossible");

    private IEnumerable<(long, Hdf5Block)> ReadFixed(long address, long count)
    {
        var length = count > PageCapacity ? BitmapLength(count) : count * entryLength;
        var block = Block(address, "FADB"u8, Prefix, length);
        return count > PageCapacity ? Pages(address + Prefix + length, 0, count, block, 0) : Entries(block, 0, count);
    }

    /// <summary>
    /// The first entries lie in the index block. Groups of data blocks follow, which double in number and in length by turns.
    /// The index block points to the blocks of the first groups, and to a secondary block for each later group.
    /// </summary>
    private IEnumerable<(long, Hdf5Block)> ReadExtensible(long address, int numberBits, int inIndex, int leastEntries, int leastBlocks)
    {
        var (groups, directGroups) = (1 + numberBits - int.Log2(leastEntries), 2 * int.Log2(leastBlocks));
        var pointers = (2 * (leastBlocks - 1)) + groups - directGroups;
        var index = Block(address, "EAIB"u8, Prefix, (inIndex * entryLength) + (pointers * file.AddressSize));
        foreach (var entry in Entries(index, 0, inIndex))
            yield return entry;

        // Secondary and data blocks add the number of their first entry to the prefix.
        var (first, prefix) = ((long)inIndex, Prefix + ((numberBits + 7) / 8));
        for (var group = 0; group < groups; group++)
        {
            var (blocks, count) = (1L << (group / 2), (long)leastEntries << ((group + 1) / 2));
            var bitmapLength = count > PageCapacity && group >= directGroups ? blocks * BitmapLength(count) : 0;
            var owner = group < directGroups ? index
                : index.Address() is not Hdf5File.Undefined and var secondary
                    ? Block(secondary, "EASB"u8, prefix, bitmapLength + (blocks * file.AddressSize))
                : null;
            var bitmap = owner?.Part(bitmapLength);
            for (var k = 0L; k < blocks && owner is not null; k++)
            {
                var block = owner.Address();
                if (block == Hdf5File.Undefined)
                    continue;
                var entries = count > PageCapacity
                    ? Pages(block + prefix, first + (k * count), count, bitmap!, k * (count >> pageBits))
                    : Entries(Block(block, "EADB"u8, prefix, count * entryLength), first + (k * count), count);
                foreach (var entry in entries)
                    yield return entry;
            }

            first += blocks * count;
        }
    }

    /// <summary>What follows the prefix of a block.</summary>
    private Hdf5Block Block(long address, ReadOnlySpan<byte> signature, int prefix, long length) =>
        file.ReadSummed(address, prefix + length).Expect(signature).From(prefix);

    private long BitmapLength(long count) => (((count + PageCapacity - 1) >> pageBits) + 7) / 8;

    /// <summary>The entries of the pages that follow a block's checksum. Each page has a checksum of its own.</summary>
    private IEnumerable<(long, Hdf5Block)> Pages(long blockEnd, long first, long count, Hdf5Block bitmap, long firstBit)
    {
        var address = blockEnd + sizeof(uint);
        for (long done = 0, bit = firstBit; done < count; done += PageCapacity, bit++)
        {
            var inPage = Math.Min(PageCapacity, count - done);
            if ((bitmap.From(bitmap.Position + (bit / 8)).Byte() & (0x80 >> (int)(bit % 8))) != 0)
                foreach (var entry in Entries(file.ReadSummed(address, inPage * entryLength), first + done, inPage))
                    yield return entry;
            address += (inPage * entryLength) + sizeof(uint);
        }
    }

    private IEnumerable<(long, Hdf5Block)> Entries(Hdf5Block block, long first, long count)
    {
        for (var k = 0L; k < count; k++)
            yield return (first + k, block.Part(entryLength));
    }
}

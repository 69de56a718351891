namespace Twopar.Files;

/// <summary>Walks over HDF5's two kinds of B-tree, in no particular order.</summary>
internal static class BTrees
{
    /// <summary>The signature, version and type of a node of version 2.</summary>
    private const int NodePrefix = 6;

    /// <summary>What the leaves of a tree of version 1 point to, each with the key before it.</summary>
    public static IEnumerable<(Hdf5Block Key, long Address)> Version1(Hdf5File file, long root, int keyLength)
    {
        var (pending, seen) = (new Stack<long>([root]), new HashSet<long>());
        while (pending.TryPop(out var address))
        {
            var head = seen.Add(address) ? file.Read(address, 8).Expect("TREE"u8) : throw file.Damaged(address, "a tree has a loop");
            var (level, count) = (head.Skip(1).Byte(), head.UInt16());
            var entries = file.Read(address + 8 + (2 * file.AddressSize), (long)count * (keyLength + file.AddressSize));
            while (entries.Remaining > 0)
            {
                var (key, child) = (entries.Part(keyLength), entries.Address());
                if (level == 0)
                    yield return (key, child);
                else
                    pending.Push(child);
            }
        }
    }

    /// <summary>The records of a tree of version 2, whose inner nodes hold records too.</summary>
    public static IEnumerable<Hdf5Block> Version2(Hdf5File file, long address)
    {
        var header = file.ReadSummed(address, 18 + file.AddressSize + file.LengthSize).Expect("BTHD"u8).Skip(2);
        var (nodeLength, recordLength, height) = (header.UInt32(), header.UInt16(), header.UInt16());
        if (recordLength == 0)
            throw header.Damaged("the records of a tree are empty");
        var (countWidth, totalWidths) = CountWidths(file, nodeLength - NodePrefix - sizeof(uint), recordLength, height);
        var pending = new Stack<(long Address, long Count, int Level)>([(header.Skip(2).Address(), header.UInt16(), height)]);
        while (pending.TryPop(out var next) && next.Address != Hdf5File.Undefined)
        {
            var (count, level) = (next.Count, next.Level);
            var pointerLength = level == 0 ? 0 : file.AddressSize + countWidth + totalWidths[level - 1];
            var node = file.ReadSummed(next.Address, NodePrefix + (count * recordLength) + ((count + 1) * pointerLength));
            node.Expect(level == 0 ? "BTLF"u8 : "BTIN"u8).Skip(2);
            for (var k = 0; k < count; k++)
                yield return node.Part(recordLength);
            while (node.Remaining > 0)
            {
                var pointer = node.Part(pointerLength);
                pending.Push((pointer.Address(), pointer.Unsigned(countWidth), level - 1));
            }
        }
    }

    /// <summary>
    /// A pointer counts the records in its child and, above the leaves, in the child's whole subtree. Both counts are just as wide as
    /// full nodes would need.
    /// </summary>
    private static (int Child, int[] Subtree) CountWidths(Hdf5File file, long room, int recordLength, int height)
    {
        var most = Math.Max(0, room / recordLength);
        var (child, subtree) = (Hdf5Block.WidthFor(most), new int[height + 1]);
        for (var level = 1; level <= height; level++)
        {
            var pointerLength = file.AddressSize + child + subtree[level - 1];
            var records = Math.Max(0, (room - pointerLength) / (recordLength + pointerLength));
            most = Math.Min(Contents.Count([records + 1, most]), Hdf5Block.Huge) + records;
            subtree[level] = Hdf5Block.WidthFor(most);
        }

        return (child, subtree);
    }
}

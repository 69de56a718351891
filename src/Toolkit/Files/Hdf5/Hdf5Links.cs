namespace Twopar.Files;

/// <summary>Lists the members of a group, which are kept in a symbol table, in its header or in a fractal heap.</summary>
internal static class Hdf5Links
{
    /// <summary>The address of each member, which is undefined for a soft or external link.</summary>
    public static SortedDictionary<string, long> Of(Hdf5Object group)
    {
        var links = new SortedDictionary<string, long>(StringComparer.Ordinal);
        var all = group.Message(Hdf5Message.SymbolTable) is { } table
            ? FromSymbolTable(table)
            : group.Messages(Hdf5Message.Link).Concat(FromHeap(group.Required(Hdf5Message.LinkInfo))).Select(Parse);
        foreach (var (name, address) in all)
            if (!links.TryAdd(name, address))
                throw group.Damaged($"a group holds {Wording.Quote(name)} twice");
        return links;
    }

    private static IEnumerable<(string, long)> FromSymbolTable(Hdf5Block table)
    {
        const int SoftLink = 2;
        var (file, tree) = (table.File, table.Address());
        var heap = file.Read(table.Address(), 8 + (2 * file.LengthSize) + file.AddressSize).Expect("HEAP"u8).Skip(4);
        var heapLength = heap.Length();
        var names = file.Read(heap.Skip(file.LengthSize).Address(), heapLength);
        var (entryLength, unnamed) = (file.LengthSize + file.AddressSize + 24, heapLength);
        foreach (var (_, node) in BTrees.Version1(file, tree, keyLength: file.LengthSize))
        {
            var count = file.Read(node, 8).Expect("SNOD"u8).Skip(2).UInt16();
            for (var entries = file.Read(node + 8, count * entryLength); entries.Remaining > 0;)
            {
                var entry = entries.Part(entryLength);
                var (name, address) = (names.From(entry.Length()).Text(), entry.Address());

                // Names that overlap could take far more memory than the heap has bytes.
                if ((unnamed -= name.Length) < 0)
                    throw entry.Damaged("the names of a group overlap");
                yield return (name, entry.UInt32() == SoftLink ? Hdf5File.Undefined : address);
            }
        }
    }

    private static IEnumerable<Hdf5Block> FromHeap(Hdf5Block info)
    {
        info.Version("link information", 0, 0);
        var hasCreationOrder = (info.Byte() & 0x01) != 0;

        // A record starts with the hash of the name.
        return FractalHeap.Objects(info.Skip(hasCreationOrder ? 8 : 0), record => record.Skip(sizeof(uint)));
    }

    /// <summary>The flags say whether a type, a creation order and a character set are there, and how wide the name's length is.</summary>
    private static (string, long) Parse(Hdf5Block link)
    {
        link.Version("link", 1, 1);
        var flags = link.Byte();
        var isHard = (flags & 0x08) == 0 || link.Byte() == 0;
        link.Skip(((flags & 0x04) != 0 ? 8 : 0) + ((flags & 0x10) != 0 ? 1 : 0));
        var name = Wording.Decode(link.Take(link.Unsigned(1 << (flags & 0x03))));
        return (name, isHard ? link.Address() : Hdf5File.Undefined);
    }
}

namespace Twopar.Files;

/// <summary>The collections in which an HDF5 file keeps texts of variable length. Each is read once.</summary>
internal sealed class GlobalHeap(Hdf5File file)
{
    private const int Alignment = 8;

    private readonly Dictionary<long, Dictionary<long, Hdf5Block>> collections = [];

    /// <summary>The bytes that a length, the address of a collection and an index stand for.</summary>
    public ReadOnlySpan<byte> Find(Hdf5Block reference)
    {
        var (length, address, index) = (reference.UInt32(), reference.Address(), reference.UInt32());
        if (length == 0)
            return [];
        if (!collections.TryGetValue(address, out var objects))
            collections[address] = objects = Read(address);
        file.Charge(length);
        return objects.TryGetValue(index, out var found) ? found.From(0).Take(length) : throw reference.Damaged("a text is missing");
    }

    /// <summary>The collection and each object start with eight bytes and a length. The index 0 marks the free space at the end.</summary>
    private Dictionary<long, Hdf5Block> Read(long address)
    {
        var (objects, headLength) = (new Dictionary<long, Hdf5Block>(), 8 + file.LengthSize);
        var collection = file.Read(address, file.Read(address, headLength).Expect("GCOL"u8).Skip(4).Length());
        collection.Part(headLength, Alignment);
        while (collection.Remaining >= 2 * Alignment)
        {
            var head = collection.Part(headLength, Alignment);
            var index = head.UInt16();
            if (index == 0)
                break;
            objects[index] = collection.Part(head.Skip(6).Length(), Alignment);
        }

        return objects;
    }
}

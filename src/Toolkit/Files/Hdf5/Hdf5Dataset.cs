namespace Twopar.Files;

/// <summary>An array in an HDF5 file. Its entries lie in its header, in one block or in chunks, with the last axis the fastest.</summary>
internal sealed class Hdf5Dataset
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2;

    /// <summary>The bytes that are read and converted at a time, which stay in the cache.</summary>
    private const int PieceLength = 1 << 16;

    /// <summary>The room for an entry that is read whole, such as the name of a type. A longer one is no part of a matrix.</summary>
    private const int MaxEntrySize = 1024;

    private readonly Hdf5Object header;

    public Hdf5Dataset(Hdf5Object header)
    {
        const int NoEntries = 2;
        (this.header, Type) = (header, Hdf5Type.Parse(header.Required(Hdf5Message.Datatype)));
        var space = header.Required(Hdf5Message.Dataspace);
        var (version, rank, hasLargest) = (space.Version("dataspace", 1, 2), space.Byte(), (space.Byte() & 0x01) != 0);
        var isNull = space.Part(version == 1 ? 5 : 1).Byte() == NoEntries && version == 2;
        Shape = isNull ? [0] : [.. Enumerable.Range(0, rank).Select(_ => space.Length())];
        LargestShape = hasLargest && !isNull ? [.. Shape.Select(_ => space.OrUndefined(File.LengthSize))] : Shape;
        if (Shape.Zip(LargestShape).Any(axis => axis.Second != Hdf5File.Undefined && axis.First > axis.Second))
            throw space.Damaged("an array is larger than its largest shape");
    }

    /// <summary>Takes consecutive entries, and the index of the first. It may change the bytes.</summary>
    public delegate void Receiver(Span<byte> entries, int index);

    public Hdf5Type Type { get; }

    public long[] Shape { get; }

    /// <summary>The shape to which it may grow. An unlimited axis has <see cref="Hdf5File.Undefined"/>.</summary>
    public long[] LargestShape { get; }

    private Hdf5File File => header.File;

    private int Count => Budget.Length(Contents.Count(Shape), "entries");

    /// <summary>Adds the matrix, or says why it is none. MATLAB and Octave list its axes backwards, which keeps columns together.</summary>
    public void AddTo(Contents contents, string name, bool byRows)
    {
        if (Type.Number is null)
            contents.Skip(name, Type.Description);
        else
            contents.AddDense(name, byRows ? Shape : [.. Enumerable.Reverse(Shape)], byRows, _ => ReadValues());
    }

    public Values ReadValues()
    {
        var number = Type.Number ?? throw header.Damaged("an array does not hold numbers");
        var read = Open(bytesPerEntry: number.IsComplex ? 16 : 8);
        var values = new Values(File.Budget.Allocate<double>(Count), number.IsComplex ? File.Budget.Allocate<double>(Count) : null);
        read((entries, index) => Type.Decode(entries, values, index));
        return values;
    }

    /// <summary>The addresses of the objects that its entries refer to.</summary>
    public long[] ReadReferences()
    {
        var read = Type.IsReference ? Open(bytesPerEntry: sizeof(long)) : throw header.Damaged("a cell does not hold references");
        var addresses = File.Budget.Allocate<long>(Count);
        read((entries, index) =>
        {
            for (var block = header.Block(entries); block.Remaining > 0;)
                addresses[index++] = block.Address();
        });
        return addresses;
    }

    public string ReadText() => Type.ReadText(ReadEntry());

    /// <summary>Its only entry, or a member of that.</summary>
    public double ReadNumber(string? member = null) => Type.ReadNumber(ReadEntry(), member);

    private Hdf5Block ReadEntry()
    {
        var entry = Count == 1 ? header.Block([]) : throw header.Damaged("an array stands for a single value");
        Open(bytesPerEntry: 0)((entries, _) => entry = header.Block(entries));
        return entry;
    }

    /// <summary>Checks the storage and accounts for it, so that the caller may then allocate. The result hands out every entry.</summary>
    private Action<Receiver> Open(int bytesPerEntry)
    {
        if (Type.Size > MaxEntrySize)
            throw new UnreadFeatureException($"entries of {Type.Size} bytes");
        if (Count == 0)
            return _ => { };
        var layout = header.Required(Hdf5Message.Layout);
        var (version, kind) = (layout.Version("data layout", 3, 5), layout.Byte());
        if (kind > Chunked || header.Has(Hdf5Message.ExternalFiles))
            throw new UnreadFeatureException($"data in other {(kind > Chunked ? "datasets (a virtual layout)" : "files")}");
        File.Produce((long)Count * Math.Max(bytesPerEntry, Type.Size));
        if (kind == Chunked)
        {
            var storage = new ChunkedStorage(this, new ChunkIndex(layout, version, this), header.Message(Hdf5Message.Filters));
            return receive =>
            {
                if (!storage.IsComplete)
                    Fill(receive);
                storage.Read(receive);
            };
        }

        var (address, length) = kind == Contiguous ? (layout.Address(), layout.Length()) : (0, layout.UInt16());
        if (length != (long)Count * Type.Size || (address != Hdf5File.Undefined && kind == Contiguous && !File.Holds(address, length)))
            throw layout.Damaged("an array and its storage differ in size");
        return kind == Compact ? receive => receive(layout.Take(length).ToArray(), 0)
            : address == Hdf5File.Undefined ? Fill
            : receive => InPieces(receive, (piece, index) => File.Read(address + ((long)index * Type.Size), piece));
    }

    /// <summary>Hands out the value that stands for entries which were never written.</summary>
    private void Fill(Receiver receive)
    {
        var value = FillValue();
        InPieces(receive, (piece, _) =>
        {
            piece.Clear();
            for (var at = 0; at < piece.Length && value.Length > 0; at += value.Length)
                value.CopyTo(piece[at..]);
        });
    }

    /// <summary>The bytes of the fill value, or none for zero.</summary>
    private byte[] FillValue()
    {
        var message = header.Message(Hdf5Message.FillValue);
        var isGiven = message is null
            ? (message = header.Message(Hdf5Message.OldFillValue)) is not null
            : message.Version("fill value", 1, 3) < 3 ? message.Skip(2).Byte() != 0 : (message.Byte() & 0x20) != 0;
        var length = isGiven ? message!.UInt32() : 0;
        return length == 0 ? [] : length == Type.Size ? message!.Take(length).ToArray() : throw header.Damaged("a fill value does not fit");
    }

    private void InPieces(Receiver receive, Receiver produce)
    {
        var count = Count;
        var most = Math.Min(count, PieceLength / Type.Size);
        var buffer = new byte[most * Type.Size];
        for (int index = 0, next; index < count; index += next)
        {
            next = Math.Min(most, count - index);
            var piece = buffer.AsSpan(0, next * Type.Size);
            produce(piece, index);
            receive(piece, index);
        }
    }
}

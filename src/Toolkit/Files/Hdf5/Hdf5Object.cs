namespace Twopar.Files;

/// <summary>The messages of an object header that bear on reading.</summary>
internal enum Hdf5Message
{
    Dataspace = 0x01,
    LinkInfo = 0x02,
    Datatype = 0x03,
    OldFillValue = 0x04,
    FillValue = 0x05,
    Link = 0x06,
    ExternalFiles = 0x07,
    Layout = 0x08,
    Filters = 0x0B,
    Attribute = 0x0C,
    Continuation = 0x10,
    SymbolTable = 0x11,
    AttributeInfo = 0x15,
}

/// <summary>A group, a dataset or a named type. Its header is a list of messages that say what it is.</summary>
internal sealed class Hdf5Object
{
    private const int SharedFlag = 0x02;

    private readonly long address;
    private readonly List<(Hdf5Message Type, bool IsShared, Hdf5Block Body)> messages = [];
    private SortedDictionary<string, long>? links;
    private Dictionary<string, Hdf5Attribute>? attributes;

    public Hdf5Object(Hdf5File file, long address)
    {
        (File, this.address) = (file, address);
        var start = file.Read(address, 6);
        var isOld = !start.Rest.StartsWith("OHDR"u8);
        var flags = isOld ? 0 : start.Skip(5).Byte();
        var hasCreationOrder = (flags & 0x04) != 0;
        var blocks = new Queue<Hdf5Block>([isOld ? FirstOldBlock() : FirstBlock(flags)]);
        var seen = new HashSet<long>();
        while (blocks.TryDequeue(out var block))
        {
            while (block.Remaining >= (isOld ? 8 : hasCreationOrder ? 6 : 4))
            {
                var (type, size, isShared) = ((Hdf5Message)block.Unsigned(isOld ? 2 : 1), block.UInt16(), (block.Byte() & SharedFlag) != 0);
                var body = block.Skip(isOld ? 3 : hasCreationOrder ? 2 : 0).Part(size);
                if (type == Hdf5Message.Continuation)
                    blocks.Enqueue(NextBlock(body.Address(), body.Length()));
                else if (Enum.IsDefined(type))
                    messages.Add((type, isShared, body));
            }
        }

        Hdf5Block NextBlock(long at, long length) => !seen.Add(at) ? throw Damaged("a header continues in a loop")
            : isOld ? file.Read(at, length)
            : file.ReadSummed(at, length - sizeof(uint)).Expect("OCHK"u8);
    }

    public Hdf5File File { get; }

    public bool IsDataset => Has(Hdf5Message.Layout);

    public bool IsGroup => Has(Hdf5Message.SymbolTable) || Has(Hdf5Message.LinkInfo);

    /// <summary>The names of a group's members, in ordinal order.</summary>
    public IEnumerable<string> Names => Links.Keys;

    private SortedDictionary<string, long> Links => links ??= Hdf5Links.Of(this);

    /// <summary>A group's member that the format calls for.</summary>
    public Hdf5Object this[string name] => !Links.TryGetValue(name, out var target) ? throw Damaged($"a group lacks its member {name}")
        : target == Hdf5File.Undefined ? throw new UnreadFeatureException("a soft or external link")
        : File.ObjectAt(target);

    /// <summary>The message that a shared one refers to, such as a named type.</summary>
    public static Hdf5Block Shared(Hdf5Block reference, Hdf5Message type)
    {
        const int InHeap = 1;
        var (version, place) = (reference.Version("shared message", 2, 3), reference.Byte());
        if (version == 3 && place == InHeap)
            throw new UnreadFeatureException("a table of shared messages");
        var owner = reference.File.ObjectAt(reference.Address());
        return owner.messages.Find(message => message.Type == type && !message.IsShared).Body?.From(0)
            ?? throw reference.Damaged("a shared message is missing");
    }

    public bool Has(Hdf5Message type) => messages.Exists(message => message.Type == type);

    public IEnumerable<Hdf5Block> Messages(Hdf5Message type) => messages
        .Where(message => message.Type == type)
        .Select(message => message.IsShared ? Shared(message.Body.From(0), type) : message.Body.From(0));

    public Hdf5Block? Message(Hdf5Message type) => Messages(type).FirstOrDefault();

    public Hdf5Block Required(Hdf5Message type) => Message(type) ?? throw Damaged($"an object lacks its message \"{type}\"");

    public Hdf5Attribute? Attribute(string name) => (attributes ??= Hdf5Attribute.Of(this)).GetValueOrDefault(name);

    /// <summary>A copy of some of its data, to be read field by field.</summary>
    public Hdf5Block Block(ReadOnlySpan<byte> data) => new(File, address, data.ToArray());

    public TwoparException Damaged(string cause) => File.Damaged(address, cause);

    private Hdf5Block FirstOldBlock()
    {
        const int PrefixLength = 16;
        var prefix = File.Read(address, PrefixLength);
        return prefix.Byte() == 1 ? File.Read(address + PrefixLength, prefix.Skip(7).UInt32()) : throw Damaged("an object has no header");
    }

    /// <summary>The flags say whether four times and two thresholds come first, and how wide the length is.</summary>
    private Hdf5Block FirstBlock(int flags)
    {
        var (prefix, width) = (6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0), 1 << (flags & 0x03));
        var length = File.Read(address + prefix, width).Unsigned(width);
        return File.ReadSummed(address, prefix + width + length).Skip(prefix + width);
    }
}

namespace Twopar.Files;

/// <summary>
/// An HDF5 file, after version 3 of the HDF5 File Format Specification: its superblock, and the blocks at its addresses.
/// Every block is checked against the file's length before it is read.
/// </summary>
internal sealed class Hdf5File
{
    /// <summary>The address of something that was never written, and the length of an unlimited axis.</summary>
    public const long Undefined = -1;

    /// <summary>A sound file is read about once. Pointers that form a loop would have it read without end.</summary>
    private const int MaxPasses = 64;

    /// <summary>What a read counts for beside its bytes, so that empty ones add up too.</summary>
    private const int ReadCost = 16;

    /// <summary>The superblock lies at 0, or after a header of the user's with this length times a power of two.</summary>
    private const int LeastUserBlock = 512;

    private readonly Stream stream;
    private readonly long length;
    private readonly long rootAddress;
    private readonly Dictionary<long, Hdf5Object> objects = [];
    private long readable;

    /// <summary>How many more bytes may be produced before they count as not held by the file.</summary>
    private long allowance;

    public Hdf5File(Stream stream, long origin, Budget budget)
    {
        (this.stream, length, Origin, Budget) = (stream, stream.Length - origin, origin, budget);
        (readable, allowance, GlobalHeap) = (MaxPasses * length, Budget.OrdinaryRatio * length, new GlobalHeap(this));
        var start = Read(0, 16).Skip(Signature.Length);
        var version = start.Byte();
        if (version > 3)
            throw new TwoparException($"It has an HDF5 superblock of version {version}, which is not read.");
        start.Skip(version < 2 ? 4 : 0);
        (AddressSize, LengthSize) = (start.Byte(), start.Byte());
        if (AddressSize is not (4 or 8) || LengthSize is not (4 or 8))
            throw new TwoparException($"Its HDF5 addresses have {AddressSize} bytes and its lengths {LengthSize}. Only 4 and 8 are read.");

        var superblock = version < 2
            ? Read(24 + (4 * version), (5 * AddressSize) + LengthSize)
            : ReadSummed(0, 12 + (4 * AddressSize)).Skip(12);
        var (recordedOrigin, _, end) = (superblock.Address(), superblock.Address(), superblock.Address());
        if (end - recordedOrigin > length)
            throw new EndOfStreamException();
        rootAddress = superblock.Skip(version < 2 ? AddressSize + LengthSize : 0).Address();
    }

    /// <summary>Where the superblock lies, from which addresses count.</summary>
    public long Origin { get; }

    public int AddressSize { get; }

    public int LengthSize { get; }

    public Budget Budget { get; }

    public GlobalHeap GlobalHeap { get; }

    public Hdf5Object Root => ObjectAt(rootAddress);

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    /// <summary>Where the superblock lies, if this is an HDF5 file.</summary>
    public static long? FindOrigin(Source source)
    {
        for (var at = 0L; source.Peek(at, Signature.Length) is { } bytes; at = Math.Max(2 * at, LeastUserBlock))
            if (Signature.SequenceEqual(bytes))
                return at;
        return null;
    }

    public Hdf5Object ObjectAt(long address) =>
        objects.TryGetValue(address, out var known) ? known : objects[address] = new Hdf5Object(this, address);

    public Hdf5Block Read(long address, long count)
    {
        var bytes = new byte[Require(address, count)];
        Read(address, bytes);
        return new Hdf5Block(this, address, bytes);
    }

    /// <summary>Reads a block that is followed by its checksum.</summary>
    public Hdf5Block ReadSummed(long address, long count)
    {
        var whole = Read(address, count + sizeof(uint));
        var block = whole.Part(count);
        return whole.Unsigned(sizeof(uint)) == Hdf5Checksums.Lookup3(block.Rest) ? block : throw Damaged(address, "a checksum is wrong");
    }

    public void Read(long address, Span<byte> target)
    {
        Charge(Require(address, target.Length));
        stream.Position = Origin + address;
        stream.ReadExactly(target);
    }

    /// <summary>The length of a block that fits into an array, after a check that the file holds it.</summary>
    public int Require(long address, long count) =>
        Holds(address, count) && count < Array.MaxLength ? (int)count : throw Damaged(address, "a block lies outside the file");

    public bool Holds(long address, long count) => address >= 0 && count >= 0 && count <= length - address;

    /// <summary>Accounts for the work of looking at some bytes.</summary>
    public void Charge(long bytes)
    {
        Budget.CancellationToken.ThrowIfCancellationRequested();
        if ((readable -= bytes + ReadCost) < 0)
            throw Damaged(Undefined, "it refers to itself past any limit");
    }

    /// <summary>Accounts for the bytes that a dataset unpacks to.</summary>
    public void Produce(long bytes)
    {
        Budget.SpendUnbacked(bytes - allowance, Budget.Bomb);
        allowance = Math.Max(0, allowance - bytes);
    }

    public TwoparException Damaged(long address, string cause) =>
        new($"Its HDF5 structure is damaged{(Holds(address, 0) ? $" at byte {Origin + address}" : "")}: {cause}. Copy or save it again.");
}

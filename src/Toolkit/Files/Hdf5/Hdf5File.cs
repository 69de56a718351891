using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Twopar.Files;

/// <summary>
/// An HDF5 file as MATLAB's -v7.3 and Octave's -hdf5 write it. PureHDF finds the data; sizes are checked here before it reads.
/// </summary>
internal sealed class Hdf5File
{
    private const int TileLength = 1 << 22;

    private readonly NativeFile file;
    private readonly Budget budget;

    /// <summary>How many more bytes may be produced before they count as not held by the file.</summary>
    private long allowance;

    private Hdf5File(NativeFile file, long length, Budget budget) =>
        (this.file, allowance, this.budget) = (file, length * Budget.OrdinaryRatio, budget);

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    /// <summary>MATLAB puts its own header of 512 bytes first.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head.StartsWith(Signature) || (head.Length > 512 && head[512..].StartsWith(Signature));

    public static void Read(Stream stream, Contents contents)
    {
        try
        {
            using var guarded = new GuardedStream(stream, contents.Budget.CancellationToken);
            using var native = H5File.Open(guarded, leaveOpen: true);
            var file = new Hdf5File(native, stream.Length, contents.Budget);
            foreach (var variable in native.Children().Where(child => !child.Name.StartsWith('#')))
            {
                if (variable.AttributeExists("OCTAVE_NEW_FORMAT"))
                    new OctaveHdf5Reader(file, contents).Read(variable, variable.Name, 0);
                else
                    new Mat73Reader(file, contents).Read(variable, variable.Name, 0);
            }
        }
        catch (Exception error) when (error is not (TwoparException or OperationCanceledException or EndOfStreamException))
        {
            // PureHDF meets damage with exceptions of every type, the base type among them.
            throw new TwoparException("Its HDF5 structure is damaged, or uses a filter that is not read. Copy or save it again.", error);
        }
    }

    /// <summary>The size as MATLAB sees it: HDF5 lists dimensions from the slowest to the fastest.</summary>
    public static long[] Shape(IH5Dataset dataset) => [.. Enumerable.Reverse(dataset.Space.Dimensions).Select(length => (long)length)];

    /// <summary>The type of a dataset's entries, unless they are not numbers. A complex one is a compound of real and imag.</summary>
    public static NumberType? TypeOf(IH5DataType type)
    {
        if (type.Class == H5DataTypeClass.Compound)
        {
            if (type.Compound.Members is not [{ Name: "real" or "r", Offset: 0 } real, { Name: "imag" or "i" } imaginary]
                || TypeOf(real.Type) is not { IsComplex: false } part)
                return null;
            var isPair = TypeOf(imaginary.Type) == part && imaginary.Offset == part.Size && type.Size == 2 * part.Size;
            return isPair ? part with { IsComplex = true } : null;
        }

        if (type.Class is not (H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint))
            return null;
        var kind = type.Class == H5DataTypeClass.FloatingPoint ? NumberKind.Float
            : type.FixedPoint.IsSigned ? NumberKind.Signed
            : NumberKind.Unsigned;
        return new NumberType(kind, type.Size, PureHdfInternals.IsBigEndian(type)) is { IsSupported: true } number ? number : null;
    }

    /// <summary>A short text or a single number that describes an object.</summary>
    public static T? Attribute<T>(IH5Object owner, string name) => !owner.AttributeExists(name) ? default
        : owner.Attribute(name) is { Type.Size: <= 1024, Space.Dimensions: [] or [1] } attribute ? attribute.Read<T>()
        : throw new InvalidDataException();

    public void AddDense(Contents contents, string name, IH5Dataset dataset) =>
        contents.AddDense(name, Shape(dataset), byRows: false, _ => ReadValues(dataset));

    /// <summary>Reads the entries of a scalar, a vector or a matrix.</summary>
    public Values ReadValues(IH5Dataset dataset)
    {
        var type = TypeOf(dataset.Type) is { } known && Shape(dataset).Skip(2).All(length => length == 1)
            ? known
            : throw new InvalidDataException();
        var count = Admit(dataset, type.IsComplex ? 16 : 8);
        var values = new Values(budget.Allocate<double>(count), type.IsComplex ? budget.Allocate<double>(count) : null);
        if (dataset.Space.Rank == 0 && count > 0)
            type.Decode(dataset.Read<byte[]>(), values, 0);
        else if (count > 0)
            ReadTiles((NativeDataset)dataset, type, values);
        return values;
    }

    /// <summary>A matrix in compressed columns. Without entries, a group may lack the datasets for them.</summary>
    public Coefficient ReadSparse(IH5Group group, long rows, string startsName, string rowsName)
    {
        var starts = ReadValues(group.Dataset(startsName)).ToIndices(budget);
        var (indices, values) = starts[^1] == 0
            ? ([], new Values([]))
            : (ReadValues(group.Dataset(rowsName)).ToIndices(budget), ReadValues(group.Dataset("data")));
        return Triplets.FromColumns(rows, starts.Length - 1, starts, indices, values, budget);
    }

    /// <summary>The objects that a dataset of references points to.</summary>
    public IEnumerable<IH5Object> Follow(IH5Dataset references) => Admit(references, 8) == 0
        ? []
        : references.Read<NativeObjectReference1[]>().Select(reference => PureHdfInternals.Dereference(file, reference));

    /// <summary>
    /// Reads in tiles of whole chunks, with a cache that holds a tile. MATLAB's chunks are tall and narrow, and PureHDF goes line by line,
    /// so that its own small cache would have each chunk unpacked once for every line.
    /// </summary>
    private static void ReadTiles(NativeDataset dataset, NumberType type, Values values)
    {
        var rank = dataset.Space.Rank;
        var (lines, length) = LastTwo(dataset.Space.Dimensions);
        var chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? LastTwo(dataset.Layout.Chunks) : (Lines: 1, Length: 1);
        var width = chunk.Length * Math.Max(1, TileLength / (chunk.Lines * chunk.Length * type.Stride));
        var height = chunk.Lines * Math.Max(1, TileLength / (chunk.Lines * Math.Min(width, length) * type.Stride));
        for (var top = 0L; top < lines; top += height)
        {
            for (var left = 0L; left < length; left += width)
            {
                var (tall, wide) = (Math.Min(height, lines - top), Math.Min(width, length - left));
                var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(int.MaxValue, ulong.MaxValue));
                var bytes = dataset.Read<byte[]>(access, new HyperslabSelection(rank, OfRank(0, top, left), OfRank(1, tall, wide)));
                var lineBytes = (int)wide * type.Stride;
                for (var line = 0; line < tall; line++)
                    type.Decode(bytes.AsSpan(line * lineBytes, lineBytes), values, (int)(((top + line) * length) + left));
            }
        }

        static (long Lines, long Length) LastTwo(ulong[] sizes) => (sizes.Length > 1 ? (long)sizes[^2] : 1, (long)sizes[^1]);

        ulong[] OfRank(ulong before, long first, long second) =>
            [.. Enumerable.Repeat(before, rank).Append((ulong)first).Append((ulong)second).TakeLast(rank)];
    }

    /// <summary>Accounts for a dataset, with the padding of its chunks, and returns the number of its entries.</summary>
    private int Admit(IH5Dataset dataset, int entrySize)
    {
        if (PureHdfInternals.IsExternal(dataset))
            throw new TwoparException("It keeps data in other files, which are not read. Save the matrices in one file.");
        var dimensions = dataset.Space.Dimensions.Select(length => (long)length).ToList();
        var count = Budget.Length(Contents.Count(dimensions), "entries");
        if (PureHdfInternals.StoredBytes(dataset) is { } stored && stored != (long)count * dataset.Type.Size)
            throw new InvalidDataException();
        var padded = dataset.Layout.Class == H5DataLayoutClass.Chunked && count > 0
            ? Contents.Count(dimensions.Zip(dataset.Layout.Chunks, RoundUp))
            : count;
        var bytes = Math.Min(padded, 1L << 50) * Math.Max(entrySize, dataset.Type.Size);
        budget.SpendUnbacked(bytes - allowance, Budget.Bomb);
        allowance = Math.Max(0, allowance - bytes);
        return count;

        static long RoundUp(long length, ulong chunk) => (length + (long)chunk - 1) / (long)chunk * (long)chunk;
    }
}

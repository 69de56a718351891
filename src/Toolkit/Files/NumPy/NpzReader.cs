using System.IO.Compression;
using System.IO.Hashing;

namespace Twopar.Files;

/// <summary>
/// Reads a .npz archive: dense arrays by name, and sparse matrices from SciPy's arrays, with a prefix "NAME." or without.
/// </summary>
internal sealed class NpzReader(OrderedDictionary<string, ZipArchiveEntry> members, Contents contents)
{
    private static readonly string[] SparseParts =
        ["format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"];

    private static readonly string[] Layouts = ["csr", "csc", "bsr", "coo", "dia"];

    public static void Read(Stream stream, Contents contents)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var members = new OrderedDictionary<string, ZipArchiveEntry>();
        var packed = 0L;
        foreach (var entry in archive.Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.OrdinalIgnoreCase)))
        {
            // Members that overlap, as in some decompression bombs, add up to more than the archive.
            contents.Budget.Visit(0);
            if (entry.CompressedLength < 0 || entry.CompressedLength > stream.Length - packed)
                throw new EndOfStreamException();
            packed += entry.CompressedLength;
            if (!members.TryAdd(entry.FullName[..^4], entry))
                throw new TwoparException($"It holds {Wording.Quote(entry.FullName)} twice. Save it again.");
        }

        if (members.Count == 0)
        {
            throw new TwoparException(archive.Entries.Any(entry => entry.FullName is "xl/workbook.xml" or "content.xml")
                ? "It is a spreadsheet's workbook, which is not read. Save each sheet as CSV."
                : "It is a zip archive without NumPy arrays. If it holds matrix files, unpack it and give the folder.");
        }

        new NpzReader(members, contents).ReadAll();
    }

    private void ReadAll()
    {
        var sparse = members.Keys
            .Where(key => key == "format" || key.EndsWith(".format", StringComparison.Ordinal))
            .Select(key => (Prefix: key[..^"format".Length], Layout: Read(key, array => array.ReadText())))
            .Where(matrix => Layouts.Contains(matrix.Layout))
            .ToDictionary(matrix => matrix.Prefix, matrix => matrix.Layout);
        foreach (var key in members.Keys)
        {
            var prefix = key[..(key.LastIndexOf('.') + 1)];
            var part = key[prefix.Length..];
            if (!sparse.TryGetValue(prefix, out var layout) || !SparseParts.Contains(part))
                Read(key, array => array.AddTo(contents, key));
            else if (part == "format")
                contents.Add(prefix.Length == 0 ? contents.Stem : prefix[..^1],
                    SciPySparse.Read(layout, name => Part(prefix + name), contents.Budget));
        }
    }

    private SciPySparse.Part? Part(string key) =>
        members.ContainsKey(key) ? Read(key, array => new SciPySparse.Part(array, array.ReadValues())) : null;

    /// <summary>Reads a member, and compares its checksum if it was read to the end, which <see cref="ZipArchive"/> does not do.</summary>
    private T Read<T>(string key, Func<NpyArray, T> read)
    {
        var entry = members[key];
        using var member = entry.Open();
        using var summed = new Summed(member);
        var input = BinaryInput.Inflating(summed, entry.CompressedLength, entry.Length, contents.Budget);
        var result = read(NpyArray.Open(input));
        return input.Remaining > 0 || summed.Crc.GetCurrentHashAsUInt32() == entry.Crc32
            ? result
            : throw new TwoparException($"The checksum of {Wording.Quote(key)} is wrong: the file is damaged. Copy or save it again.");
    }

    private sealed class Summed(Stream stream) : ForwardStream
    {
        public Crc32 Crc { get; } = new();

        public override int Read(Span<byte> buffer)
        {
            var read = stream.Read(buffer);
            Crc.Append(buffer[..read]);
            return read;
        }
    }
}

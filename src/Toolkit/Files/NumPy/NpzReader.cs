using System.IO.Compression;

namespace Twopar.Files;

/// <summary>
/// Reads a .npz archive: dense arrays by name, and sparse matrices from SciPy's arrays, with a prefix "NAME." or without.
/// </summary>
internal sealed class NpzReader(OrderedDictionary<string, ZipArchiveEntry> members, Contents contents)
{
    private static readonly string[] SparseParts =
        ["format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"];

    private static readonly string[] Layouts = ["csr", "csc", "bsr", "coo", "dia"];

    public static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);

    public static void Read(ZipArchive archive, Contents contents)
    {
        var members = new OrderedDictionary<string, ZipArchiveEntry>();
        foreach (var entry in archive.Entries.Where(IsArray))
            if (!members.TryAdd(entry.FullName[..^4], entry))
                throw new TwoparException($"It holds {Wording.Quote(entry.FullName)} twice. Save it again.");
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

    private T Read<T>(string key, Func<NpyArray, T> read) =>
        Archive.Read(members[key], contents.Budget, input => read(NpyArray.Open(input)));
}

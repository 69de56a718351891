using System.IO.Compression;
using System.Text;
using Twopar.Files;

namespace Twopar.Tests.Files;

/// <summary>The files in Samples, the matrices in them, and ways to read bytes as if they were a file.</summary>
internal static class Sample
{
    public static readonly Complex[][] D = [[1.5, -2, 0], [0, 0.25, 3]];
    public static readonly Complex[][] Z = [[new(1, 2), new(0, -0.5)], [3, new(0, -4)]];

    /// <summary>What each name stands for, in every sample that has it.</summary>
    public static readonly Dictionary<string, Complex[][]> Matrices = new()
    {
        ["D"] = D,
        ["Z"] = Z,
        ["S"] = D,
        ["SZ"] = Z,
        ["F"] = D,
        ["O"] = [[0, 0], [0, 0]],
        ["r"] = [[0, 0.1, 0.2, 0.3]],
        ["down"] = [[5, 3, 1]],
        ["E"] = [[2, 0, 0], [0, 2, 0]],
        ["P"] = [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
        ["b"] = [[1, 0], [1, 1]],
        ["sb"] = [[1, 0], [1, 1]],
        ["k"] = [[2.5]],
        ["kz"] = [[new(1, -2)]],
        ["N"] = [[1, -2], [3, 4]],
        ["U"] = [[200, 1]],
        ["v"] = [[9], [8]],
        ["model.K"] = D,
        ["model.sub.M"] = Z,
        ["R_1"] = D,
        ["R_2"] = Z,
        ["R_4"] = [[2.5]],
        ["one"] = D,
        ["pair_1.A"] = [[1]],
        ["pair_2.A"] = [[1, 2]],
        ["last"] = [[9, 8]],
    };

    public static string PathOf(string name) => Path.Join(AppContext.BaseDirectory, "Files", "Samples", name);

    /// <summary>The bytes of a sample, unpacked.</summary>
    public static byte[] Bytes(string name)
    {
        using var file = File.OpenRead(PathOf(name));
        using var content = name.EndsWith(".gz", StringComparison.Ordinal)
            ? new GZipStream(file, CompressionMode.Decompress)
            : (Stream)file;
        return Written(content.CopyTo);
    }

    public static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    public static byte[] Gzip(byte[] bytes) => Written(stream =>
    {
        using var gzip = new GZipStream(stream, CompressionLevel.SmallestSize);
        gzip.Write(bytes);
    });

    public static Contents Read(string name, byte[] bytes, long memory = 1 << 26) =>
        MatrixFile.Read(name, () => new MemoryStream(bytes), new Budget(memory, CancellationToken.None));

    public static Contents Read(string name, string text) => Read(name, Encoding.UTF8.GetBytes(text));

    public static string Refusal(string name, byte[] bytes, long memory = 1 << 26)
    {
        var message = Assert.Throws<TwoparException>(() => Read(name, bytes, memory)).Message;
        Assert.StartsWith(name + ": ", message);
        return message;
    }

    public static string Refusal(string name, string text) => Refusal(name, Encoding.UTF8.GetBytes(text));

    public static Complex[][] Rows(Coefficient matrix) =>
        [.. Enumerable.Range(0, matrix.RowCount).Select(i => Enumerable.Range(0, matrix.ColumnCount).Select(j => matrix[i, j]).ToArray())];

    /// <summary>The rows of the only matrix.</summary>
    public static Complex[][] Rows(Contents contents) => Rows(Assert.Single(contents.Variables).Matrix!);

    /// <summary>Rows written as "1 2; 3 4", with a complex entry as "re:im".</summary>
    public static Complex[][] Rows(string text) =>
    [
        .. text.Split("; ").Select(row => row.Split(' ')
            .Select(
                entry => entry.Split(':').Select(part => double.Parse(part, System.Globalization.CultureInfo.InvariantCulture)).ToArray())
            .Select(parts => new Complex(parts[0], parts.ElementAtOrDefault(1)))
            .ToArray()),
    ];
}

/// <summary>A folder for one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("twopar-tests-").FullName;

    public string this[string name] => System.IO.Path.Join(Path, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}

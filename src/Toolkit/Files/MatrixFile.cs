namespace Twopar.Files;

/// <summary>Reads one file with the reader that its content calls for, and puts its path into every error.</summary>
internal static class MatrixFile
{
    private static readonly string[] Containers = [".mat", ".npz", ".h5", ".hdf5", ".oct"];
    private static readonly string[] Singles = [".mtx", ".mm", ".npy", ".csv", ".tsv"];
    private static readonly string[] Uncertain = [".txt", ".dat", ""];

    /// <summary>The extension in small letters, before any .gz.</summary>
    public static string Extension(string path) => Path.GetExtension(WithoutGz(path)).ToLowerInvariant();

    public static string Stem(string path) => Path.GetFileNameWithoutExtension(WithoutGz(path));

    /// <summary>Whether the name is that of a file with named variables.</summary>
    public static bool IsContainer(string path) => Containers.Contains(Extension(path));

    /// <summary>Whether the name is as common for notes as for matrices.</summary>
    public static bool IsUncertain(string path) => Uncertain.Contains(Extension(path));

    public static bool MayHoldMatrices(string path) => IsContainer(path) || IsUncertain(path) || Singles.Contains(Extension(path));

    public static Contents Read(string path, CancellationToken cancellationToken) => Read(
        path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16), new Budget(cancellationToken));

    public static Contents Read(string path, Func<Stream> open, Budget budget)
    {
        try
        {
            using var stream = open();
            using var source = new Source(stream, budget);
            var contents = new Contents(Stem(path), budget);
            Read(source, Extension(path), contents);
            return contents;
        }
        catch (Exception error) when (Explain(error) is { } message)
        {
            throw new TwoparException($"{Wording.Printable(path)}: {message}", error);
        }
    }

    private static void Read(Source source, string extension, Contents contents)
    {
        MatrixMarketReader.Read(new TextLines(source.Open(), source.Head, contents.Budget.CancellationToken), source.KnownLength, contents);
    }

    private static string? Explain(Exception error) => error switch
    {
        TwoparException => error.Message,
        EndOfStreamException => "It ends in the middle of its data: the file is cut short. Copy or save it again.",
        InvalidDataException => "Its compressed data is damaged or cut short. Copy or save it again.",
        UnauthorizedAccessException => "Permission to read it is denied.",
        IOException => $"It cannot be read: {error.Message}",
        OutOfMemoryException => "Reading it takes more memory than this machine has free.",
        _ => null,
    };

    private static string WithoutGz(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
}

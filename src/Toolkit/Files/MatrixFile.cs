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
        var head = source.Head.AsSpan();
        if (head.IsEmpty)
            throw new TwoparException("The file is empty.");
        if (head.StartsWith(NpyArray.Magic))
            NpyArray.Open(Binary()).AddTo(contents, contents.Stem);
        else if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..])
            NpzReader.Read(source.OpenSeekable(), contents);
        else if (Hdf5File.Recognizes(head))
            Hdf5File.Read(source.OpenSeekable(), contents);
        else if (Mat5Reader.Recognizes(head))
            Mat5Reader.Read(source.OpenSeekable(), contents);
        else if (head.StartsWith(OctaveBinaryReader.Magic))
            OctaveBinaryReader.Read(Binary(), contents);
        else if (Mat4Reader.Recognizes(head))
            Mat4Reader.Read(Binary(), contents);
        else
            ReadText(source, extension, contents);

        BinaryInput Binary()
        {
            var stream = source.OpenSeekable();
            return new BinaryInput(stream, stream.Length, contents.Budget);
        }
    }

    private static void ReadText(Source source, string extension, Contents contents)
    {
        var preview = TextLines.Preview(source.Head);
        if (source.Head is [0x80, >= 2 and <= 5, ..])
            throw new TwoparException($"It is {NpyArray.Pickled}.");
        if (preview.StartsWith("MATLAB ", StringComparison.Ordinal) && preview.Contains("MAT-file", StringComparison.Ordinal))
            throw new EndOfStreamException();
        if (extension is ".npy" or ".npz" || preview.Any(c => c is < '\a' or (> '\r' and < '\x1A')))
        {
            throw new TwoparException("It is damaged, or in a format that is not read. The formats are Matrix Market, MAT, Octave, "
                + "NumPy's .npy and .npz, and delimited text, each also gzipped.");
        }

        var lines = preview.Split('\n', '\r');
        if (extension is ".mtx" or ".mm" || lines.Any(MatrixMarketHeader.IsBanner))
            MatrixMarketReader.Read(Lines(), source.KnownLength, contents);
        else if (OctaveTextReader.Recognizes(lines))
            OctaveTextReader.Read(Lines(), contents);
        else
            DelimitedReader.Read(Lines, contents);

        TextLines Lines() => new(source.Open(), source.Head, contents.Budget.CancellationToken);
    }

    private static string? Explain(Exception error) => error switch
    {
        TwoparException => error.Message,
        EndOfStreamException => "It announces more data than it holds: the file is cut short or damaged. Copy or save it again.",
        InvalidDataException => "Its compressed data is damaged or cut short. Copy or save it again.",
        UnauthorizedAccessException => "Permission to read it is denied.",
        IOException => $"It cannot be read: {error.Message}",
        OutOfMemoryException => "Reading it takes more memory than this machine has free.",
        _ => null,
    };

    private static string WithoutGz(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
}

namespace Twopar.Files;

/// <summary>Reads one file with the reader that its content calls for, and puts its path into every error.</summary>
internal static class MatrixFile
{
    private static readonly string[] Containers = [".mat", ".npz", ".h5", ".hdf5", ".oct", ".xlsx"];
    private static readonly string[] Singles = [".mtx", ".mm", ".npy", ".csv", ".tsv"];
    private static readonly string[] Uncertain = [".txt", ".dat", ".bin", ""];
    private static readonly string[] Originals = [".xlsx", ".petsc", ".bin", ".sti", ".mas"];

    /// <summary>The extension in small letters, before any .gz.</summary>
    public static string Extension(string path) => Path.GetExtension(WithoutGz(path)).ToLowerInvariant();

    public static string Stem(string path) => Path.GetFileNameWithoutExtension(WithoutGz(path));

    /// <summary>Whether the name is that of a file with named variables.</summary>
    public static bool IsContainer(string path) => Containers.Contains(Extension(path));

    /// <summary>Whether the name is as common for notes as for matrices.</summary>
    public static bool IsUncertain(string path) => Uncertain.Contains(Extension(path));

    /// <summary>Whether the name is that of a format which users often convert, and then keep beside the converted file.</summary>
    public static bool IsOriginal(string path) => Originals.Contains(Extension(path)) || HarwellBoeingReader.HasExtension(Extension(path));

    public static bool MayHoldMatrices(string path) =>
        IsContainer(path) || IsUncertain(path) || IsOriginal(path) || Singles.Contains(Extension(path));

    /// <summary>Whether a file starts as Matrix Market does. A pipe has no length, and is not looked at, which would drain it.</summary>
    public static bool HasBanner(string path)
    {
        try
        {
            return new FileInfo(path).Length > 0 && Read(path, () => Open(path), new Budget(CancellationToken.None), source =>
                FirstLines(source).Any(MatrixMarketHeader.IsBanner));
        }
        catch (Exception error) when (error is TwoparException or IOException)
        {
            // Whoever reads the file will say what is wrong with it.
            return false;
        }
    }

    public static Contents Read(string path, CancellationToken cancellationToken) => Read(path, () => Open(path), new(cancellationToken));

    public static Contents Read(string path, Func<Stream> open, Budget budget) => Read(path, open, budget, source =>
    {
        var contents = new Contents(Stem(path), budget);
        Read(source, Extension(path), contents);
        return contents;
    });

    /// <summary>Reads a text whose format is known.</summary>
    public static T ReadLines<T>(string path, Budget budget, Func<TextLines, T> read) =>
        Read(path, () => Open(path), budget, source => read(Lines(source, budget)));

    /// <summary>Does work on a file, and turns what goes wrong into an error that starts with its path.</summary>
    public static T Explained<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (Explain(error) is { } message)
        {
            throw new TwoparException($"{Wording.Printable(path)}: {message}", error);
        }
    }

    private static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);

    private static TextLines Lines(Source source, Budget budget) => new(source.Open(), source.Head, budget.CancellationToken);

    private static string[] FirstLines(Source source) =>
        TextLines.Preview(source.Head).Split(["\r\n", "\n", "\r"], StringSplitOptions.None);

    private static T Read<T>(string path, Func<Stream> open, Budget budget, Func<Source, T> read) => Explained(path, () =>
    {
        using var stream = open();
        using var source = new Source(stream, budget);
        return read(source);
    });

    private static void Read(Source source, string extension, Contents contents)
    {
        var head = source.Head.AsSpan();
        if (head.IsEmpty)
            throw new TwoparException("The file is empty.");
        if (head.StartsWith(NpyArray.Magic))
            NpyArray.Open(Binary()).AddTo(contents, contents.Stem);
        else if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..])
            Archive.Read(source.OpenSeekable(), contents);
        else if (Hdf5File.FindOrigin(source) is { } origin)
            Hdf5Reader.Read(source, origin, contents);
        else if (Mat5Reader.Recognizes(head))
            Mat5Reader.Read(source.OpenSeekable(), contents);
        else if (head.StartsWith(OctaveBinaryReader.Magic))
            OctaveBinaryReader.Read(Binary(), contents);
        else if (PetscReader.IndexSize(head) is { } indexSize)
            PetscReader.Read(source.OpenSeekable(), indexSize, contents);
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
        if (source.Head is [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new TwoparException($"{WorkbookReader.OtherKind} If it has a password, remove that.");

        // Only a string of Octave's has control characters in a sound text.
        var lines = FirstLines(source);
        var isOctave = OctaveTextReader.Recognizes(lines);
        if (extension is ".npy" or ".npz" or ".petsc" || (!isOctave && preview.Any(c => c is < '\a' or (> '\r' and < '\x1A'))))
        {
            throw new TwoparException("It is damaged, or in a format that is not read. The formats are Matrix Market, Harwell–Boeing, "
                + "MAT, Octave, HDF5, PETSc, NumPy's .npy and .npz, .xlsx and delimited text, each also gzipped.");
        }

        if (extension is ".mtx" or ".mm" || (!isOctave && lines.Any(MatrixMarketHeader.IsBanner)))
            MatrixMarketReader.Read(Open(), source.KnownLength, contents);
        else if (isOctave)
            OctaveTextReader.Read(Open(), contents);
        else if (HarwellBoeingReader.Recognizes(lines) || HarwellBoeingReader.HasExtension(extension))
            new HarwellBoeingReader(Open(), contents).Read();
        else
            DelimitedReader.Read(Open, contents);

        TextLines Open() => Lines(source, contents.Budget);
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

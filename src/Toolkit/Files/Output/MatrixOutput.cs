namespace Twopar.Files;

/// <summary>The kind of file that each matrix of a folder goes to.</summary>
internal enum MatrixFormat
{
    /// <summary>Matrix Market.</summary>
    Mtx,

    /// <summary>SciPy's .npz for a sparse matrix, and NumPy's .npy for a dense one.</summary>
    Npz,

    /// <summary>A MAT file of version 5.</summary>
    Mat,
}

/// <summary>Writes named matrices to one file, or to a folder with a file for each.</summary>
internal static class MatrixOutput
{
    public static void Save(string path, IReadOnlyDictionary<string, Coefficient> matrices, CancellationToken cancellationToken)
    {
        CheckNames(matrices);
        Action<Stream>? write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".npz" => stream => NumPyWriter.WriteArchive(stream, matrices.Select(OutputArray.Of), cancellationToken),
            ".mat" => stream => Mat5Writer.Write(stream, matrices.Select(OutputArray.Of), cancellationToken),
            ".mtx" when matrices.Count == 1 => stream => MatrixMarketWriter.Write(stream, matrices.Values.Single(), cancellationToken),
            ".mtx" => throw new TwoparException(
                $"Cannot write {path}: a .mtx file holds one matrix. Name a folder, a .npz or a .mat file."),
            _ => null,
        };
        if (write is null)
            SaveFolder(path, matrices, MatrixFormat.Mtx, cancellationToken);
        else
            AtomicFile.Write(path, write, cancellationToken);
    }

    /// <summary>Writes a file for each matrix, named after it, and returns their paths.</summary>
    public static IReadOnlyList<string> SaveFolder(
        string folder, IReadOnlyDictionary<string, Coefficient> matrices, MatrixFormat format, CancellationToken cancellationToken =
            default)
    {
        CheckNames(matrices);
        AtomicFile.CreateFolder(folder);
        var files = matrices.Select(OutputArray.Of).Select(FileOf).ToList();
        AtomicFile.Write(files, cancellationToken);
        return files.ConvertAll(file => file.Path);

        (string Path, Action<Stream> Write) FileOf(OutputArray array)
        {
            var stem = Path.Join(folder, array.Name);
            return format switch
            {
                MatrixFormat.Mtx => (stem + ".mtx", stream => MatrixMarketWriter.Write(stream, matrices[array.Name], cancellationToken)),
                MatrixFormat.Mat => (stem + ".mat", stream => Mat5Writer.Write(stream, [array], cancellationToken)),
                _ when array is OutputArray.Sparse =>
                    (stem + ".npz", stream => NumPyWriter.WriteArchive(stream, [array with { Name = "" }], cancellationToken)),
                _ => (stem + ".npy", stream => NumPyWriter.WriteArray(stream, array, cancellationToken)),
            };
        }
    }

    private static void CheckNames(IReadOnlyDictionary<string, Coefficient> matrices)
    {
        foreach (var (name, matrix) in matrices)
        {
            ArgumentNullException.ThrowIfNull(matrix, nameof(matrices));
            if (name.Length == 0 || !char.IsLetter(name[0]) || !name.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.'))
            {
                throw new TwoparException(
                    $"{Wording.Quote(name)} cannot name a saved matrix. Use a letter, and then letters, digits or _.");
            }
        }
    }
}

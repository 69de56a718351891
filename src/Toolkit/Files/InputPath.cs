namespace Twopar.Files;

/// <summary>Finds input on the disk.</summary>
internal static class InputPath
{
    /// <summary>The path itself if it exists, or else the one beside it that differs only in letter case.</summary>
    public static string Resolve(string path)
    {
        if (Path.Exists(path))
            return path;
        var trimmed = Path.TrimEndingDirectorySeparator(path);
        var (folder, name) = (Path.GetDirectoryName(trimmed), Path.GetFileName(trimmed));
        var place = string.IsNullOrEmpty(folder) ? "." : folder;
        var similar = Directory.Exists(place) ? Names(place).FindAll(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) : [];
        return similar switch
        {
            [var only] => Path.Join(folder, only),
            [] => throw new TwoparException($"There is no file or folder \"{Wording.Printable(path)}\". Check the path."),
            _ => throw new TwoparException(
                $"The name {path} is ambiguous: it fits {Wording.List(similar, " and ")}. Spell it as one of them."),
        };
    }

    /// <summary>The files of a folder that may hold matrices, without hidden ones and office programs' lock files.</summary>
    public static IEnumerable<string> MatrixFiles(string folder) => Names(folder)
        .Where(name => name[0] is not ('.' or '~') && MatrixFile.MayHoldMatrices(name))
        .Select(name => Path.Join(folder, name))
        .Where(path => File.Exists(path) && (!MatrixFile.IsUncertain(path) || new FileInfo(path).Length > 0));

    private static List<string> Names(string folder)
    {
        try
        {
            return [.. Directory.EnumerateFileSystemEntries(folder).Select(entry => Path.GetFileName(entry)).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new TwoparException($"The folder {folder} cannot be read: {error.Message}", error);
        }
    }
}

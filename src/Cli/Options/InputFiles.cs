using Twopar.Files;

namespace Twopar.Cli;

/// <summary>Tells whether a file that is about to be written is one that the problem is read from.</summary>
internal static class InputFiles
{
    /// <param name="input">The file or folder that is read.</param>
    /// <param name="names">The names that the problem may look up in it.</param>
    /// <param name="target">The file that would be replaced.</param>
    public static bool Include(string input, IEnumerable<string> names, string target)
    {
        if (!File.Exists(target))
            return false;
        var (source, replaced) = (InputPath.Resolve(input), WithoutLinks(target));
        return Directory.Exists(source)
            ? InputPath.MatrixFiles(source).Any(file => WithoutLinks(file) == replaced && HoldsAny(file, names))
            : WithoutLinks(source) == replaced;
    }

    /// <summary>A folder may also hold earlier results, and those may be replaced.</summary>
    private static bool HoldsAny(string file, IEnumerable<string> names)
    {
        if (names.Contains(MatrixFile.Stem(file), StringComparer.OrdinalIgnoreCase))
            return true;
        try
        {
            return MatrixFile.IsContainer(file) && names.Any(MatrixSet.Load(file).Contains);
        }
        catch (TwoparException)
        {
            // A file that cannot be read gives the problem nothing.
            return false;
        }
    }

    private static string WithoutLinks(string path)
    {
        var entry = new FileInfo(path);
        var target = entry.LinkTarget is null ? entry.FullName : entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        var resolved = Path.TrimEndingDirectorySeparator(target);
        return Path.GetDirectoryName(resolved) is { } folder ? Path.Join(WithoutLinks(folder), Path.GetFileName(resolved)) : resolved;
    }
}

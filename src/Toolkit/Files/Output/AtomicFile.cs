using System.Diagnostics;
using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace Twopar.Files;

/// <summary>
/// Writes a file beside its target and then renames it, so that a failed or interrupted write leaves the target untouched.
/// </summary>
internal static class AtomicFile
{
    /// <summary>
    /// A draft's name starts with this and its writer's process. It stands for the machine, since a folder may be shared by several.
    /// </summary>
    public static string DraftPrefix { get; } = $".twopar-{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(Environment.MachineName)):x8}-";

    /// <summary>Throws unless <see cref="Write(string, Action{Stream}, CancellationToken)"/> could create or replace the file.</summary>
    public static void EnsureWritable(string path) => Explaining(path, () =>
    {
        var draft = DraftOf(TargetOf(path));
        File.Create(draft).Dispose();
        File.Delete(draft);
    });

    public static void Write(string path, Action<Stream> write, CancellationToken cancellationToken = default) =>
        Write([(path, write)], cancellationToken);

    /// <summary>Writes several files, and replaces none before all are complete.</summary>
    public static void Write(IReadOnlyList<(string Path, Action<Stream> Write)> files, CancellationToken cancellationToken)
    {
        var drafts = new List<(string Path, string Draft, string Target)>();
        try
        {
            foreach (var (path, write) in files)
            {
                Explaining(path, () =>
                {
                    var target = TargetOf(path);
                    var draft = DraftOf(target);
                    RemoveAbandonedDrafts(Path.GetDirectoryName(target)!);
                    using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
                    drafts.Add((path, draft, target));
                    if (!OperatingSystem.IsWindows() && File.Exists(target))
                        File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                    write(stream);
                    stream.Flush(flushToDisk: true);
                });
                cancellationToken.ThrowIfCancellationRequested();
            }

            foreach (var (path, draft, target) in drafts)
                Explaining(path, () => File.Move(draft, target, overwrite: true));
        }
        finally
        {
            foreach (var (_, draft, _) in drafts.Where(file => File.Exists(file.Draft)))
                File.Delete(draft);
        }
    }

    /// <summary>Creates a folder to write into, with its parents.</summary>
    public static void CreateFolder(string path) => Explaining(path, () =>
    {
        if (File.Exists(path))
            throw new IOException("it is a file, and a folder is needed. Choose another name.");
        Directory.CreateDirectory(path);
    });

    /// <summary>The file to replace: a symbolic link stays, and what it points to is written.</summary>
    private static string TargetOf(string path)
    {
        var file = new FileInfo(path);
        var target = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        if (Directory.Exists(target))
            throw new IOException("it is a folder. Give the name of a file.");
        if (!Directory.Exists(Path.GetDirectoryName(target)))
            throw new IOException($"the folder {Path.GetDirectoryName(target)} does not exist. Create it first.");
        if (File.Exists(target))
            File.Open(target, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
        else
            Probe(target);
        return target;
    }

    /// <summary>Lets the file system judge the name, which may be too long, without creating the file.</summary>
    private static void Probe(string target)
    {
        try
        {
            File.OpenRead(target).Dispose();
        }
        catch (FileNotFoundException)
        {
            // The name is valid, and free.
        }
    }

    private static string DraftOf(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, $"{DraftPrefix}{Environment.ProcessId}-{Guid.NewGuid():N}.tmp");

    /// <summary>Removes what killed writers left. A draft that is still open, as in another container, refuses the lock.</summary>
    private static void RemoveAbandonedDrafts(string folder)
    {
        foreach (var draft in Directory.GetFiles(folder, DraftPrefix + "*.tmp", new EnumerationOptions { AttributesToSkip = 0 }))
        {
            var writer = Path.GetFileName(draft)[DraftPrefix.Length..].Split('-')[0];
            if (!int.TryParse(writer, CultureInfo.InvariantCulture, out var process) || IsRunning(process))
                continue;
            try
            {
                File.OpenHandle(draft, FileMode.Open, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose).Dispose();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is in use, gone, or another user's, and this write does not depend on it.
            }
        }
    }

    private static bool IsRunning(int process)
    {
        try
        {
            Process.GetProcessById(process).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static void Explaining(string path, Action action)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0', StringComparison.Ordinal))
            throw new TwoparException("The path to write to is empty or invalid. Give the name of a file.");
        try
        {
            action();
        }
        catch (UnauthorizedAccessException error)
        {
            throw new TwoparException($"Cannot write {path}: permission is denied. Choose another place.", error);
        }
        catch (FileNotFoundException error)
        {
            throw new TwoparException($"Cannot write {path}: no file can be created in that folder. Choose another place.", error);
        }
        catch (IOException error)
        {
            throw new TwoparException($"Cannot write {path}: {error.Message}", error);
        }
    }
}

using System.Text.Json;
using Twopar.Files;

namespace Twopar;

/// <summary>Writes sweeps to files that other programs load.</summary>
public static class SweepFile
{
    /// <summary>
    /// Writes a sweep as .json, .csv, .mat or .npz, by the path's extension. The last three have a row for each mode at each point.
    /// The last two also hold the eigenvectors, as the columns of X and Y, if <see cref="SweepOptions.KeepVectors"/> was set.
    /// A failed or cancelled call leaves an existing file untouched.
    /// </summary>
    /// <exception cref="TwoparException">The extension is another, or the path cannot be written.</exception>
    public static void Save(this Sweep sweep, string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(sweep);
        Save(new SweepTable(sweep), path, cancellationToken);
    }

    internal static void Save(SweepTable table, string path, CancellationToken cancellationToken) => AtomicFile.Write(
        path,
        Extension(path) switch
        {
            ".json" => stream => SweepJson.Write(table, stream),
            ".csv" => table.WriteCsv,
            ".mat" => stream => Mat5Writer.Write(stream, table.Arrays(), cancellationToken),
            _ => stream => NumPyWriter.WriteArchive(stream, table.Arrays(), cancellationToken),
        },
        cancellationToken);

    /// <summary>Throws if a sweep could not be saved there, so that this shows before the work.</summary>
    internal static void EnsureWritable(string path)
    {
        Extension(path);
        AtomicFile.EnsureWritable(path);
    }

    /// <summary>Whether a file of this name holds the eigenvectors.</summary>
    internal static bool HasVectors(string path) => Extension(path) is ".mat" or ".npz";

    /// <summary>The fingerprint of the sweep that a file holds; null if it has none, as a CSV file never has.</summary>
    internal static long? FingerprintOf(string path)
    {
        try
        {
            if (HasVectors(path))
                return MatrixSet.Load(path).TryGetScalar(SweepTable.FingerprintName, out var stored) ? (long)stored.Real : null;
            using var stream = File.OpenRead(path);
            using var json = JsonDocument.Parse(stream);
            return json.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty(SweepTable.FingerprintName, out var field)
                && field.ValueKind == JsonValueKind.Number && field.TryGetInt64(out var fingerprint) ? fingerprint : null;
        }
        catch (Exception failure) when (failure is TwoparException or JsonException)
        {
            return null;
        }
    }

    private static string Extension(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var extension = Path.GetExtension(path).ToLowerInvariant();
        return extension is ".json" or ".csv" or ".mat" or ".npz" ? extension : throw new TwoparException(
            $"Cannot write {Wording.Quote(path)}: a sweep is saved as .json, .csv, .mat or .npz. End the name in one of them.");
    }
}

using System.Text.Json;
using Twopar.Files;
using Twopar.Results;

namespace Twopar;

/// <summary>Writes solutions to files that other programs load.</summary>
public static class SolutionFile
{
    /// <summary>
    /// Writes a solution as .json, .csv, .mat or .npz, by the path's extension. The last two also hold the eigenvectors, as the columns
    /// of X, V, Y and W. A failed or cancelled call leaves an existing file untouched.
    /// </summary>
    /// <exception cref="TwoparException">The extension is another, or the path cannot be written.</exception>
    public static void Save(this Solution solution, string path, CancellationToken cancellationToken = default) =>
        Save(solution, path, readSeconds: null, cancellationToken);

    /// <summary>Saves a solution, with the time that reading its problem took.</summary>
    internal static void Save(Solution solution, string path, double? readSeconds, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(solution);
        AtomicFile.Write(
            path,
            Extension(path) switch
            {
                ".json" => stream => WriteJson(solution, stream, readSeconds),
                ".csv" => stream => SolutionTable.WriteCsv(solution, stream),
                ".mat" => stream => Mat5Writer.Write(stream, SolutionTable.Arrays(solution), cancellationToken),
                _ => stream => NumPyWriter.WriteArchive(stream, SolutionTable.Arrays(solution), cancellationToken),
            },
            cancellationToken);
    }

    /// <summary>Throws if a solution could not be saved there, so that this shows before the solve.</summary>
    internal static void EnsureWritable(string path)
    {
        Extension(path);
        AtomicFile.EnsureWritable(path);
    }

    /// <summary>Writes the JSON of <c>twopar solve</c>, and a line end.</summary>
    internal static void WriteJson(Solution solution, Stream stream, double? readSeconds)
    {
        using (var json = new Utf8JsonWriter(stream, JsonOutput.Options))
            WriteJson(solution, json, readSeconds);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Writes the object of <c>twopar solve</c>.</summary>
    internal static void WriteJson(Solution solution, Utf8JsonWriter json, double? readSeconds)
    {
        json.WriteStartObject();
        json.WriteString("status", SolutionTable.Status(solution));
        if (solution.Reason is { } reason)
            json.WriteString("reason", reason);
        if (solution.ReasonCode is { } code)
            json.WriteString("reasonCode", JsonNamingPolicy.KebabCaseLower.ConvertName(code.ToString()));
        if (solution.Missing is { } missing)
            json.WriteNumber("missing", missing);
        json.WriteString("method", solution.Method);
        json.WriteString("backend", solution.Backend.ToString().ToLowerInvariant());
        if (solution.Provenance is { } provenance)
            WriteProvenance(provenance, json);
        json.WriteStartObject("seconds");
        if (readSeconds is { } read)
            json.WriteNumber("read", read);
        json.WriteNumber("solve", solution.Elapsed.TotalSeconds);
        json.WriteEndObject();
        json.WriteStartObject("work");
        json.WriteNumber("factorizations", solution.Factorizations);
        json.WriteNumber("solves", solution.Solves);
        json.WriteEndObject();
        json.WriteLine("history", solution.History.Select(step => JsonOutput.Number(step.BackwardError)));
        if (solution.CountChecked is { } isChecked)
            json.WriteBoolean("countChecked", isChecked);
        if (solution.CountRadius is { } radius)
            json.WriteValue("countRadius", radius);
        json.WriteLine("route", solution.Route.Select(step => $"\"{step}\""));
        json.WriteArray("remarks", solution.Remarks, json.WriteStringValue);
        json.WriteArray("eigenvalues", solution.Eigenpairs, pair => WritePair(pair, solution.Columns, json));
        json.WriteArray("unconverged", solution.Unconverged, pair => WritePair(pair, solution.Columns, json));
        json.WriteEndObject();
    }

    private static void WriteProvenance(Provenance provenance, Utf8JsonWriter json)
    {
        json.WriteString("version", Provenance.Version);
        json.WriteArray("equations", provenance.Equations, json.WriteStringValue);
        json.WriteStartObject("scalars");
        foreach (var (name, value) in provenance.Scalars)
            json.WriteValue(name, value);
        json.WriteEndObject();
        json.WriteString("query", provenance.Query);
    }

    private static void WritePair(Eigenpair pair, IReadOnlyList<PairColumn> columns, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteValue("lambda", pair.Lambda);
        json.WriteValue("mu", pair.Mu);
        if (pair.Parameters.Count > 0)
            json.WriteArray("parameters", pair.Parameters, parameter => WriteParameter(parameter, json));
        else if (pair.TermValues.Count > 1)
            json.WriteLine("termValues", pair.TermValues.Select(JsonOutput.Pair));
        if (pair.Sheets.Any(sheet => sheet != 0))
            json.WriteLine("sheets", pair.Sheets.Select(sheet => JsonOutput.Number(sheet)));
        json.WriteValue("backwardError", pair.BackwardError);
        json.WriteValue("condition", pair.Condition);
        json.WriteValue("errorBound", pair.ErrorBound);
        if (pair.IsDefective)
            json.WriteBoolean("defective", true);
        if (pair.Digits is [var lambda, ..])
        {
            json.WriteLine("digits", Quoted(lambda));
            json.WriteNumber("digitCount", lambda.Count);
        }

        if (pair.Digits.Count > 1)
            json.WriteLine("parameterDigits", pair.Digits.Select(value => JsonOutput.List(Quoted(value))));
        if (pair.Certificate is { } certificate)
            WriteCertificate(certificate, json);
        if (columns.Count > 0)
            WriteColumns(pair, columns, json);
        json.WriteEndObject();
    }

    private static void WriteColumns(Eigenpair pair, IReadOnlyList<PairColumn> columns, Utf8JsonWriter json)
    {
        json.WriteStartObject("columns");
        foreach (var (name, isReal, value) in columns)
        {
            if (isReal)
                json.WriteValue(name, value(pair).Real);
            else
                json.WriteValue(name, value(pair));
        }

        json.WriteEndObject();
    }

    private static void WriteCertificate(Certificate certificate, Utf8JsonWriter json)
    {
        if (!certificate.IsProved)
        {
            json.WriteString("reason", certificate.Reason);
            return;
        }

        json.WritePropertyName("enclosure");
        WriteDisc(certificate.Enclosure);
        if (certificate.Enclosures.Count > 1)
            json.WriteArray("parameterEnclosures", certificate.Enclosures, WriteDisc);

        void WriteDisc(Enclosure disc)
        {
            json.WriteStartObject();
            json.WriteLine("center", Quoted(disc.PreciseCenter));
            json.WriteValue("radius", disc.PreciseRadius);
            json.WriteEndObject();
        }
    }

    private static string[] Quoted(DecimalComplex value) => [$"\"{value.Real}\"", $"\"{value.Imaginary}\""];

    private static void WriteParameter(ParameterValue parameter, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("name", parameter.Name);
        json.WriteValue("value", parameter.Value);
        json.WriteValue("condition", parameter.Condition);
        json.WriteValue("errorBound", parameter.ErrorBound);
        json.WriteEndObject();
    }

    private static string Extension(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Path.GetExtension(path).ToLowerInvariant() is (".json" or ".csv" or ".mat" or ".npz") and var extension
            ? extension
            : throw new TwoparException(
                $"Cannot write {Wording.Quote(path)}: a solution is saved as .json, .csv, .mat or .npz. End the name in one of them.");
    }
}

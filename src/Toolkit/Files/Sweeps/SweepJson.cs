using System.Text.Json;

namespace Twopar.Files;

/// <summary>The JSON of <c>twopar sweep</c>.</summary>
internal static class SweepJson
{
    /// <summary>Writes the object and a line end, point by point, so that the text is never held whole.</summary>
    public static void Write(SweepTable table, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, JsonOutput.Options))
            Write(table, json);
        stream.WriteByte((byte)'\n');
    }

    private static void Write(SweepTable table, Utf8JsonWriter json)
    {
        var sweep = table.Sweep;
        json.WriteStartObject();
        json.WriteString("status", SweepTable.Status(sweep.Status));
        json.WriteString("parameter", sweep.Parameter);
        if (table.Seconds is var (read, solve))
        {
            json.WriteStartObject("seconds");
            json.WriteValue("read", read);
            json.WriteValue("solve", solve);
            json.WriteEndObject();
        }

        if (table.Fingerprint is { } fingerprint)
            json.WriteNumber(SweepTable.FingerprintName, fingerprint);
        WriteObjects(json, "points", sweep.Points, point => WritePoint(point, table, json));
        WriteObjects(json, "marks", sweep.Marks, mark =>
        {
            json.WriteString("expression", mark.Name);
            json.WriteValue("value", mark.Point.Value);
            WriteMode(mark.Point, table, json);
        });
        WriteObjects(json, "exceptionalPoints", sweep.ExceptionalPoints, point =>
        {
            json.WriteValue("value", point.Value);
            json.WriteValue("lambda", point.Lambda);
            json.WriteLine("modes", point.Modes.Select(mode => JsonOutput.Number(mode)));
        });
        json.WriteEndObject();
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        });

    private static void WritePoint(SweepPoint point, SweepTable table, Utf8JsonWriter json)
    {
        json.WriteValue("value", point.Value);
        json.WriteString("status", SweepTable.Status(point.Status));
        if (point is { Reason: { } reason, ReasonCode: { } code })
        {
            json.WriteString("reason", reason);
            json.WriteString("reasonCode", JsonNamingPolicy.KebabCaseLower.ConvertName(code.ToString()));
        }

        if (point.Missing is { } missing)
            json.WriteNumber("missing", missing);
        json.WriteBoolean("countChecked", point.CountChecked);
        if (point.CountRadius is { } radius)
            json.WriteValue("countRadius", radius);
        json.WriteLine("route", point.Route.Select(step => $"\"{step}\""));
        json.WriteArray("remarks", point.Remarks, json.WriteStringValue);
        WriteObjects(json, "eigenvalues", point.Eigenvalues, row => WriteMode(row, table, json));
        json.Flush();
    }

    private static void WriteMode(ModePoint row, SweepTable table, Utf8JsonWriter json)
    {
        json.WriteNumber("mode", row.Mode);
        json.WriteValue("lambda", row.Lambda);
        json.WriteValue("slope", row.Slope);
        json.WriteValue("mu", row.Mu);
        if (row.TermValues.Count > 1)
            json.WriteLine("termValues", row.TermValues.Select(JsonOutput.Pair));
        if (row.Sheets.Any(sheet => sheet != 0))
            json.WriteLine("sheets", row.Sheets.Select(sheet => JsonOutput.Number(sheet)));
        json.WriteValue("backwardError", row.BackwardError);
        json.WriteValue("condition", row.Condition);
        json.WriteValue("errorBound", row.ErrorBound);
        if (row.IsDefective)
            json.WriteBoolean("defective", true);
        if (table.Computed.Count == 0)
            return;

        json.WriteStartObject("columns");
        foreach (var column in table.Computed)
        {
            if (column.IsReal)
                json.WriteValue(column.Name, column.Value(row).Real);
            else
                json.WriteValue(column.Name, column.Value(row));
        }

        json.WriteEndObject();
    }
}

using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Twopar.Files;

/// <summary>The conventions of Twopar's JSON: a complex number is [re, im] on one line, and what is not finite is null.</summary>
internal static class JsonOutput
{
    public static JsonWriterOptions Options =>
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Number(double value) => double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "null";

    public static string Pair(Complex value) => List([Number(value.Real), Number(value.Imaginary)]);

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    public static void WriteValue(this Utf8JsonWriter json, string name, double value) => json.WriteRaw(name, Number(value));

    public static void WriteValue(this Utf8JsonWriter json, string name, Complex value) => json.WriteRaw(name, Pair(value));

    /// <summary>Writes an array on one line, from items that are JSON already.</summary>
    public static void WriteLine(this Utf8JsonWriter json, string name, IEnumerable<string> items) => json.WriteRaw(name, List(items));

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    private static void WriteRaw(this Utf8JsonWriter json, string name, string text)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(text);
    }
}

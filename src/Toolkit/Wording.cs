using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Twopar;

/// <summary>Puts counts, lists and users' text into messages: short, on one line, and free of control characters.</summary>
internal static class Wording
{
    public static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>Text in UTF-8, or else in a legacy code page, for which Latin-1 stands.</summary>
    public static string Decode(ReadOnlySpan<byte> text) => (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    public static string Printable(string text) =>
        string.Concat(
            text.Select(c => c == '\t' ? ' ' : char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format ? '?' : c));

    public static string Quote(string text) => $"\"{Printable(text.Length > 60 ? text[..57] + "..." : text)}\"";

    public static string Quote(ReadOnlySpan<byte> text) => Quote(Decode(text[..Math.Min(text.Length, 1024)]).Trim());

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, string separator = ", ", int most = 20)
    {
        var all = items.ToList();
        return string.Join(separator, all.Take(most)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }

    public static string Count(long count, string one, string? many = null) =>
        Invariant($"{count} {(count == 1 ? one : many ?? one + "s")}");
}

using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Twopar.Generators.Reporting;

/// <summary>Maps the characters of a string's value back to the source, across escapes and a raw string's indentation.</summary>
internal static class StringLiteral
{
    private const string LineBreak = @"(?:\r\n|[\r\n\u0085\u2028\u2029])";

    /// <summary>The source of some characters of the value. Past its end, that is the closing quote.</summary>
    public static TextSpan Span(SyntaxToken literal, int start, int length)
    {
        var characters = Characters(literal).Take(literal.ValueText.Length).Skip(start).Take(Math.Max(length, 1)).ToList();
        return characters.Count == 0
            ? new TextSpan(literal.Span.End - 1, 1)
            : TextSpan.FromBounds(literal.SpanStart + characters[0].Start, literal.SpanStart + characters.Last().End);
    }

    private static IEnumerable<TextSpan> Characters(SyntaxToken literal)
    {
        var text = literal.Text;
        return literal.Kind() switch
        {
            SyntaxKind.MultiLineRawStringLiteralToken => RawLines(text),
            SyntaxKind.SingleLineRawStringLiteralToken => Matches(text, text.TakeWhile(c => c == '"').Count(), "."),
            _ when text[0] == '@' => Matches(text, 2, "\"\"|."),
            _ => Matches(text, 1, @"\\U[0-9a-fA-F]{8}|\\u[0-9a-fA-F]{4}|\\x[0-9a-fA-F]{1,4}|\\.|.")
                .SelectMany(span => Enumerable.Repeat(span, IsSurrogatePair(text, span) ? 2 : 1)),
        };
    }

    private static bool IsSurrogatePair(string text, TextSpan escape) =>
        escape.Length == 10 && text.Substring(escape.Start + 2, 4) != "0000";

    /// <summary>Each line loses as much indentation as the closing quotes have.</summary>
    private static IEnumerable<TextSpan> RawLines(string text)
    {
        var lines = Matches(text, 0, $".*?{LineBreak}").ToList();
        var indentation = lines.Count == 0 ? 0 : text.Skip(lines.Last().End).TakeWhile(char.IsWhiteSpace).Count();
        return
            from line in lines.Skip(1)
            let content = Regex.Replace(text.Substring(line.Start, line.Length), LineBreak, "").Length
            let skipped = Math.Min(indentation, content)
            from position in Enumerable.Range(line.Start + skipped, line.Length - skipped)
            select new TextSpan(position, 1);
    }

    private static IEnumerable<TextSpan> Matches(string text, int from, string pattern) =>
        new Regex(pattern, RegexOptions.Singleline).Matches(text, from).Cast<Match>()
            .Select(match => new TextSpan(match.Index, match.Length));
}

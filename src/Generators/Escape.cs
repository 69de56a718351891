using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Twopar.Generators;

/// <summary>The only ways in which a user's text enters generated code.</summary>
internal static class Escape
{
    public static string Identifier(string name) => IsKeyword(name) ? "@" + name : name;

    public static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>Text for a doc comment.</summary>
    public static string Xml(string text) => OneLine(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static string OneLine(string text) => Regex.Replace(text, @"[\s\p{Cc}]+", " ").Trim();

    private static bool IsKeyword(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None || SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None;
}

using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Twopar.Generators.Tests.Manual;

/// <summary>
/// Joins a page's C# blocks into one program. Each is a local function inside the one before, whose variables it may use or hide.
/// </summary>
internal static class CSharpProgram
{
    public static string Of(Snippet[] snippets)
    {
        StringBuilder usings = new(), statements = new(), types = new();
        foreach (var snippet in snippets)
        {
            var root = (CompilationUnitSyntax)Build.Parse(snippet.Code).GetRoot();
            Assert.False(root.ContainsSkippedText, $"{snippet.Page}({snippet.Line}): the block is not C#.");
            usings.AppendJoin("", root.Usings.Select(directive => Located(directive, snippet)));
            statements.Append(CultureInfo.InvariantCulture, $"await Line{snippet.Line}(); async Task Line{snippet.Line}() {{\n");
            foreach (var member in root.Members)
                (member is GlobalStatementSyntax ? statements : types).Append(Located(member, snippet));
            statements.AppendJoin("", root.DescendantNodes().Select(CallIfTest));
        }

        // A page may repeat a using directive, and an example may leave its result unused.
        return $"#pragma warning disable CS0105, CS8933, CS0219\n{usings}{statements}{new string('}', snippets.Length)}\n{types}";
    }

    /// <summary>Errors and stack traces name the page's own lines.</summary>
    private static string Located(SyntaxNode node, Snippet snippet) =>
        $"#line {snippet.Line + node.GetLocation().GetLineSpan().StartLinePosition.Line} \"{snippet.Page}\"\n{WithoutAccess(node)}\n";

    /// <summary>A test method that is shown without its class becomes a local function, which cannot be public.</summary>
    private static SyntaxNode WithoutAccess(SyntaxNode node) =>
        node is GlobalStatementSyntax { Statement: LocalFunctionStatementSyntax method }
            ? method.WithModifiers([.. method.Modifiers.Where(modifier => !modifier.IsKind(SyntaxKind.PublicKeyword))])
            : node;

    private static string CallIfTest(SyntaxNode node) => node is AttributeSyntax { Name: IdentifierNameSyntax { Identifier.Text: "Fact" } }
        ? node.Parent!.Parent switch
        {
            LocalFunctionStatementSyntax method => $"{method.Identifier}();\n",
            MethodDeclarationSyntax { Parent: TypeDeclarationSyntax type } method => $"new {type.Identifier}().{method.Identifier}();\n",
            _ => "",
        }
        : "";
}

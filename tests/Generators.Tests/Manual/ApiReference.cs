using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;

namespace Twopar.Generators.Tests.Manual;

/// <summary>Makes docs/api.md from the libraries' public types and their doc comments.</summary>
internal static class ApiReference
{
    private static readonly string[] Libraries = ["Twopar.Toolkit", "Twopar.Symbolic"];

    private static readonly SymbolDisplayFormat Signature = SymbolDisplayFormat.MinimallyQualifiedFormat
        .WithMemberOptions(SymbolDisplayMemberOptions.IncludeParameters | SymbolDisplayMemberOptions.IncludeType)
        .AddParameterOptions(SymbolDisplayParameterOptions.IncludeExtensionThis)
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.AllowDefaultLiteral);

    public static string Page()
    {
        var paths = Array.ConvertAll(Libraries, name => Path.Combine(AppContext.BaseDirectory, $"{name}.dll"));
        var libraries = Array.ConvertAll(paths, path => MetadataReference.CreateFromFile(
            path, documentation: XmlDocumentationProvider.CreateFromFile(Path.ChangeExtension(path, "xml"))));
        var empty = Build.Compile(OutputKind.DynamicallyLinkedLibrary, "");
        var compilation = empty.WithReferences(empty.References.Where(other => !paths.Contains(other.Display)).Concat(libraries));
        var types = libraries
            .SelectMany(library => Types(((IAssemblySymbol)compilation.GetAssemblyOrModuleSymbol(library)!).GlobalNamespace))
            .OrderBy(Name, StringComparer.Ordinal).ToList();
        string[] lines =
        [
            "# API reference",
            "",
            "Made from the doc comments, which an editor shows too. The types are in the namespace `Twopar` unless their name has another.",
            "[Declaring problems](generator.md) has the members of generated classes.",
            "",
            string.Join(" ·\n", types.Select(type => $"[{Name(type)}](#{Name(type).Replace(".", "").ToLowerInvariant()})")),
            .. types.SelectMany(Section),
            "",
        ];
        return string.Join('\n', lines);
    }

    private static IEnumerable<INamedTypeSymbol> Types(INamespaceOrTypeSymbol holder) =>
        holder.GetMembers().OfType<INamespaceOrTypeSymbol>().Where(member => member is INamespaceSymbol || IsListed(member))
            .SelectMany(member => member is INamedTypeSymbol type ? Types(type).Prepend(type) : Types(member));

    /// <summary>What has no summary was written by the compiler, or overrides a member of the base library.</summary>
    private static bool IsListed(ISymbol symbol) =>
        symbol.DeclaredAccessibility == Accessibility.Public && Comment(symbol).Element("summary") is not null;

    private static string Name(INamedTypeSymbol type) => Regex.Replace(type.ToDisplayString(), @"^Twopar\.|<.*", "");

    private static IEnumerable<string> Section(INamedTypeSymbol type)
    {
        var parent = Libraries.Contains(type.BaseType?.ContainingAssembly.Name) ? $" Derives from `{type.BaseType!.Name}`." : "";
        var rows = type.GetMembers().Where(member => member is not ITypeSymbol && IsListed(member))
            .OrderBy(member => member is not IMethodSymbol { MethodKind: MethodKind.Constructor })
            .ThenBy(member => member.Name, StringComparer.Ordinal)
            .Select(member => $"| `{(member.IsStatic && member is not IFieldSymbol ? "static " : "")}{member.ToDisplayString(Signature)}` "
                + $"| {Description(member).Replace("|", @"\|")} |")
            .ToArray();
        string[] table = rows is [] ? [] : ["", "| member | what it is |", "| --- | --- |", .. rows];
        return ["", $"## {Name(type)}", "", Description(type) + parent, .. table];
    }

    private static XElement Comment(ISymbol symbol) =>
        XElement.Parse($"<doc>{symbol.GetDocumentationCommentXml()}</doc>", LoadOptions.PreserveWhitespace) is var comment
            && comment.Element("member") is { } member ? member : comment;

    private static string Description(ISymbol symbol) => string.Join("<br>", Comment(symbol).Elements().SelectMany(Lines));

    private static string[] Lines(XElement part) =>
        part.Name.LocalName switch
        {
            "summary" or "remarks" or "returns" => [Text(part)],
            "param" => [$"`{part.Attribute("name")!.Value}`: {Text(part)}"],
            "exception" => [$"Throws {Reference(part)}: {Text(part)}"],
            _ => [],
        };

    private static string Text(XElement element) => Regex.Replace(string.Concat(element.Nodes().Select(Inline)), @"\s+", " ").Trim();

    private static string Inline(XNode node) => node switch
    {
        XText text => text.Value.Replace("<", "&lt;"),
        XElement { Name.LocalName: "c" or "code" } code => $"`{code.Value.Trim()}`",
        XElement { IsEmpty: true, HasAttributes: true } reference => Reference(reference),
        XElement other => Text(other),
        _ => "",
    };

    private static string Reference(XElement element) => $"`{element.FirstAttribute!.Value.Split('(', '`')[0].Split('.', ':')[^1]}`";
}

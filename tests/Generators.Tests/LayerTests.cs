using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Twopar.Generators.Tests;

/// <summary>
/// A file of the numeric core uses only its own folder and those that docs/architecture.md lists before it.
/// Public types share one namespace and partial classes span folders, so each name is traced to the file that declares it.
/// </summary>
public class LayerTests
{
    private const string Usings = "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Numerics; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string Core = Path.Combine(Repository.Root, "src", "Toolkit");

    /// <summary>The folders in order, after the files that lie in none.</summary>
    private static readonly List<string> Layers =
    [
        "",
        .. Regex.Matches(Repository.Read("docs/architecture.md"), @"^\| `(\w+)/` \|", RegexOptions.Multiline)
            .Select(row => row.Groups[1].Value),
    ];

    [Fact]
    public void No_file_uses_a_later_layer()
    {
        var files = Directory.GetFiles(Core, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Core, path).Replace('\\', '/'))
            .Where(path => Folder(path) is not ("bin" or "obj"))
            .ToList();
        Assert.Equal(Layers.Order(), files.Select(Folder).Distinct().Order());
        var faults = Faults([.. files.Select(path => (path, File.ReadAllText(Path.Combine(Core, path))))]);
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void A_use_that_a_partial_class_hides_is_found() => Assert.Equal(
        ["Problems/A.cs uses Late of Api/A.cs"],
        Faults(
            ("Problems/A.cs", "partial class A { int Early(A other) => other.Late(); }"),
            ("Api/A.cs", "partial class A { int Late() => Early(this); }")));

    private static string Folder(string path) => path.Split('/') is [var folder, _, ..] ? folder : "";

    private static int Layer(SyntaxTree tree) => Layers.IndexOf(Folder(tree.FilePath));

    private static string[] Faults(params (string Path, string Text)[] files)
    {
        var trees = Array.ConvertAll(files, file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path));
        var libraries = Build.Compile(OutputKind.DynamicallyLinkedLibrary, "").References
            .Where(library => Path.GetFileName(library.Display) != "Twopar.Toolkit.dll");
        var compilation = CSharpCompilation.Create(
            "Core", [.. trees, CSharpSyntaxTree.ParseText(Usings)], libraries, new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        return
        [
            .. (from tree in trees.AsParallel()
                let model = compilation.GetSemanticModel(tree)
                from node in tree.GetRoot().DescendantNodes()
                where node is SimpleNameSyntax or BaseObjectCreationExpressionSyntax
                let symbol = model.GetSymbolInfo(node).Symbol
                where symbol is not (null or INamespaceSymbol)
                let home = symbol.Locations.Select(location => location.SourceTree).OfType<SyntaxTree>().MinBy(Layer)
                where home is not null && Layer(home) > Layer(tree)
                select $"{tree.FilePath} uses {symbol.Name} of {home.FilePath}").Distinct().Order(),
        ];
    }
}

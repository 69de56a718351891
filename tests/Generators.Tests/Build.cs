using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Twopar.Generators.Tests;

/// <summary>A user's program after a run of the generator, compiled with every warning on.</summary>
internal sealed class Build
{
    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) != "Generators.Tests.dll")
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static readonly SyntaxTree Usings = Parse("""
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Numerics;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using MathNet.Numerics.LinearAlgebra;
        global using Twopar;
        global using Twopar.Symbolic;
        global using Xunit;
        """);

    private readonly Compilation output;

    public Build(string source, OutputKind kind = OutputKind.DynamicallyLinkedLibrary)
    {
        var driver = Driver().RunGeneratorsAndUpdateCompilation(Compile(kind, source), out output, out var faults);
        Sources = [.. driver.GetRunResult().GeneratedTrees];
        Faults = [.. faults];
    }

    public SyntaxTree[] Sources { get; }

    /// <summary>The generator's diagnostics.</summary>
    public Diagnostic[] Faults { get; }

    public static SyntaxTree Parse(string source) => CSharpSyntaxTree.ParseText(source, ParseOptions);

    public static CSharpCompilation Compile(OutputKind kind, string source) => CSharpCompilation.Create(
        "User", [Parse(source), Usings], References, new(kind, warningLevel: 9999, nullableContextOptions: NullableContextOptions.Enable));

    public static GeneratorDriver Driver() => CSharpGeneratorDriver.Create(
        [new EigenproblemGenerator().AsSourceGenerator()],
        parseOptions: ParseOptions,
        driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    /// <summary>Fails on any error or warning, but for a missing doc comment in the user's own code.</summary>
    public Build Clean()
    {
        var complaints = Faults.Concat(output.GetDiagnostics())
            .Where(d => d.Severity >= DiagnosticSeverity.Warning && (d.Id != "CS1591" || Sources.Contains(d.Location.SourceTree)))
            .Where(d => d.Id is not ("CS1701" or "CS1702"))
            .ToList();
        Assert.True(complaints.Count == 0, string.Join('\n', complaints));
        return this;
    }

    public Assembly Load()
    {
        using var image = new MemoryStream();
        Assert.True(Clean().output.Emit(image).Success);
        image.Position = 0;
        return new AssemblyLoadContext(name: null).LoadFromStream(image);
    }
}

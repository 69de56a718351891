namespace Twopar.Generators.Tests.Manual;

/// <summary>Runs a page's F# blocks in the SDK's F# Interactive. Each is a module that the later ones open.</summary>
internal static class FSharpScript
{
    private const string RunExpectoTests = """
        for holder in System.Reflection.Assembly.GetExecutingAssembly().GetTypes() do
            for property in holder.GetProperties(System.Reflection.BindingFlags.Public ||| System.Reflection.BindingFlags.Static) do
                if property.PropertyType = typeof<Expecto.Test> then
                    if Expecto.Tests.runTestsWithCLIArgs [] [| "--no-spinner" |] (unbox (property.GetValue null)) <> 0 then exit 1
        """;

    private static readonly string[] Libraries = ["Twopar.Toolkit", "Twopar.Symbolic", "MathNet.Numerics", "Expecto"];
    private static readonly string[] Namespaces =
        ["System.Numerics", "MathNet.Numerics.LinearAlgebra", "Expecto", "Twopar", "Twopar.Symbolic"];

    public static async Task RunAsync(Snippet[] snippets)
    {
        var references = Libraries.Select(name => $"#r @\"{Path.Combine(AppContext.BaseDirectory, name)}.dll\"");
        var opens = Namespaces.Select(name => $"open {name}");
        await File.WriteAllLinesAsync("page.fsx", [.. references, .. opens, .. snippets.Select(Module), RunExpectoTests]);

        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var (exit, output) = await Shell.RunAsync(dotnet, "fsi", "--exec", "--warnaserror", "page.fsx");
        Assert.True(exit == 0, output);
    }

    private static string Module(Snippet snippet)
    {
        // The libraries of this build are used instead of the package.
        var (name, body) = ($"Line{snippet.Line}", snippet.Code.Replace("#r \"nuget: Twopar\"", "").Replace("\n", "\n    "));
        return $"module {name} =\n# {snippet.Line} @\"{snippet.Page}\"\n    {body}\nopen {name}";
    }
}

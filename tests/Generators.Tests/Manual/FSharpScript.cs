using System.Diagnostics;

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
        var start = new ProcessStartInfo(dotnet, "fsi --exec --warnaserror page.fsx")
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Concat(output));
    }

    private static string Module(Snippet snippet)
    {
        var (name, body) = ($"Line{snippet.Line}", snippet.Code.Replace("\n", "\n    "));
        return $"module {name} =\n# {snippet.Line} @\"{snippet.Page}\"\n    {body}\nopen {name}";
    }
}

using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Twopar.Generators.Tests.Manual;

/// <summary>Runs the code and commands of the README and the docs. It runs alone, because it changes the current folder.</summary>
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
[Collection(nameof(ManualTests))]
public sealed class ManualTests : IDisposable
{
    private readonly string original = Environment.CurrentDirectory;
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public ManualTests() => Environment.CurrentDirectory = folder.FullName;

    public static TheoryData<string> PagesWithCode =>
        [.. Snippet.Pages().Where(page => Snippet.In(page, [.. Snippet.CSharp, .. Snippet.FSharp, .. Snippet.Console]).Length > 0)];

    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public async Task A_pages_examples_run(string page)
    {
        foreach (var transcript in Snippet.In(page, Snippet.Console))
            await Transcript.RunAsync(transcript);
        await RunAsync(Snippet.In(page, Snippet.CSharp), Snippet.In(page, Snippet.FSharp));
    }

    [Theory]
    [InlineData("$ echo 3.14159\n3.14259\n")]
    [InlineData("$ echo 3.14159\n-3.14159\n")]
    [InlineData("$ twopar solve --no-such-flag\n")]
    public Task A_wrong_transcript_fails(string text) =>
        Assert.ThrowsAsync<Xunit.Sdk.TrueException>(() => Transcript.RunAsync(new("page", 1, text)));

    [Theory]
    [InlineData("python", "python3", "-c", "import scipy")]
    [InlineData("octave", "octave-cli", "--eval", "1;")]
    public async Task Examples_in_other_languages_run_where_those_are_installed(string language, string program, string flag, string probe)
    {
        var snippets = Snippet.In("docs/other-tools.md", [language]);
        Assert.NotEmpty(snippets);
        foreach (var path in (string[])[program, $"/usr/bin/{program}"])
        {
            if ((await Shell.RunAsync("env", path, flag, probe)).Exit != 0)
                continue;
            var (exit, output) = await Shell.RunAsync("env", path, flag, string.Concat(snippets.Select(snippet => snippet.Code)));
            Assert.True(exit == 0, output);
            return;
        }
    }

    [Fact]
    public void Every_reason_code_has_its_advice() => Assert.All(Enum.GetNames<ReasonCode>(), code => Assert.Contains(
        $"### `{JsonNamingPolicy.KebabCaseLower.ConvertName(code)}`", Repository.Read("docs/troubleshooting.md")));

    [Fact]
    public void The_API_reference_is_that_of_the_doc_comments()
    {
        var page = ApiReference.Page();
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
            File.WriteAllText(Path.Combine(Repository.Root, "docs", "api.md"), page);
        Assert.True(page == Repository.Read("docs/api.md"), "docs/api.md is out of date. Run this test with UPDATE_SNAPSHOTS=1.");
    }

    [Theory]
    [InlineData("Assert.Equal(2, x);")]
    [InlineData("[Fact] public void Test() => Assert.Equal(2, x);")]
    [InlineData("public class Tests { [Fact] public void Test() => Assert.Equal(2, 1); }")]
    public Task A_wrong_example_fails(string code) =>
        Assert.ThrowsAsync<Xunit.Sdk.EqualException>(() => RunAsync([new("page", 1, "var x = 1;"), new("page", 2, code)], []));

    [Fact]
    public async Task A_wrong_Expecto_example_fails()
    {
        const string Wrong = "open Expecto\nlet tests = test \"wrong\" { Expect.equal x 2 \"is two\" }";
        Snippet[] blocks = [new("page", 1, "let x = 1"), new("page", 2, Wrong)];
        Assert.Contains("is two", (await Assert.ThrowsAsync<Xunit.Sdk.TrueException>(() => RunAsync([], blocks))).Message);
    }

    [Fact]
    public void Links_between_pages_lead_to_files() => Assert.Empty(
        from page in Snippet.Pages()
        from link in Regex.Matches(Repository.Read(page), @"\]\(([\w./-]+\.(?:md|svg))[#)]")
        where !File.Exists(Path.Combine(Repository.Root, Path.GetDirectoryName(page)!, link.Groups[1].Value))
        select $"{page}: {link.Groups[1]}");

    public void Dispose()
    {
        Environment.CurrentDirectory = original;
        folder.Delete(recursive: true);
    }

    private static async Task RunAsync(Snippet[] csharp, Snippet[] fsharp)
    {
        foreach (var faulty in csharp.Where(snippet => snippet.Errors.Length > 0))
        {
            var drawn = new Build(faulty.Code).Faults.Select(fault => (fault.Location.GetLineSpan().StartLinePosition.Line, fault.Id));
            Assert.Equal(faulty.Errors, drawn.Order());
        }

        if (Array.FindAll(csharp, snippet => snippet.Errors.Length == 0) is [_, ..] sound)
        {
            var main = new Build(CSharpProgram.Of(sound), OutputKind.ConsoleApplication).Load().EntryPoint!;
            await Task.Run(() => main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null));
        }

        if (fsharp.Length > 0)
            await FSharpScript.RunAsync(fsharp);
    }
}

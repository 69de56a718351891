using System.Text.RegularExpressions;

namespace Twopar.Generators.Tests.Manual;

/// <summary>A fenced block of code in a page, seen or inside an HTML comment.</summary>
/// <param name="Page">The path from the repository's root.</param>
/// <param name="Line">The page's line where the code starts.</param>
/// <param name="Code">The text between the fences.</param>
internal sealed partial record Snippet(string Page, int Line, string Code)
{
    public static readonly string[] CSharp = ["csharp", "cs", "c#"];
    public static readonly string[] FSharp = ["fsharp", "fs", "f#"];
    public static readonly string[] Console = ["console"];

    /// <summary>The errors that comments such as "// error TP004" announce, with their lines counted from 0.</summary>
    public (int Line, string Id)[] Errors =>
        [.. Code.Split('\n').SelectMany((text, line) => Announcement().Matches(text).Select(match => (line, match.Groups[1].Value)))];

    public static IEnumerable<string> Pages() =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path)).Order().Prepend("README.md");

    public static Snippet[] In(string page, string[] language)
    {
        var text = Repository.Read(page);
        return
        [
            .. from block in Fence().Matches(text)
               where language.Contains(block.Groups["language"].Value, StringComparer.OrdinalIgnoreCase)
               let code = block.Groups["code"]
               select new Snippet(page, text.AsSpan(0, code.Index).Count('\n') + 1, code.Value),
        ];
    }

    [GeneratedRegex(@"^ *```(?<language>\S*)[^\n]*\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"// error (TP\d+)")]
    private static partial Regex Announcement();
}

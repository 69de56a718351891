using System.Text.Json;

namespace Twopar.Cli.Tests;

/// <summary>What one run of the tool, in this process, gave.</summary>
internal sealed record Outcome(int Exit, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public Complex[] Eigenvalues =>
        [.. Json.GetProperty("eigenvalues").EnumerateArray().Select(pair => ComplexOf(pair.GetProperty("lambda")))];

    public static Complex ComplexOf(JsonElement pair) => new(pair[0].GetDouble(), pair[1].GetDouble());

    /// <summary>Runs the words of a line, followed by arguments that may hold spaces.</summary>
    public static Outcome Of(string line, params string[] more) => Of(terminal => terminal, line, more);

    public static Outcome Of(Func<Terminal, Terminal> adjust, string line, params string[] more)
    {
        using StringWriter output = new(), error = new();
        var exit = Tool.Run([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more], adjust(new Terminal(output, error)));
        return new(exit, output.ToString(), error.ToString());
    }

    public Outcome Succeeded()
    {
        Assert.True(Exit == 0, $"Exit {Exit}: {Error}");
        return this;
    }

    /// <summary>Asserts exit 2 with nothing printed but a message that has these words.</summary>
    public void Refused(params string[] words)
    {
        Assert.Equal((2, ""), (Exit, Out));
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
        Assert.DoesNotContain("Exception", Error, StringComparison.Ordinal);
        Assert.DoesNotContain("fault in Twopar", Error, StringComparison.Ordinal);
    }
}

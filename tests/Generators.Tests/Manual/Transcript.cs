using System.Globalization;
using System.Text.RegularExpressions;

namespace Twopar.Generators.Tests.Manual;

/// <summary>
/// Runs the commands of a <c>console</c> block. Each must succeed, and print every number that the page shows below it with five digits
/// or more. Shorter ones are times, counts of work and rounding errors, which differ between machines.
/// </summary>
internal static partial class Transcript
{
    private const int LeastDigits = 5;

    /// <summary>The relative difference that the last of those digits allows.</summary>
    private const double Agreement = 1e-4;

    public static async Task RunAsync(Snippet transcript)
    {
        foreach (Match step in Step().Matches(transcript.Code))
        {
            var command = step.Groups["command"].Value;
            var (exit, output) = await Shell.RunAsync("bash", "-ec", command);
            var printed = Numbers(output, leastDigits: 1);
            var absent = Numbers(step.Groups["shown"].Value, LeastDigits)
                .FindAll(shown => !printed.Exists(number => Math.Abs(number - shown) <= Agreement * Math.Abs(shown)));
            Assert.True(
                exit == 0 && absent is [],
                $"{transcript.Page}({transcript.Line}): {command}\nexit {exit}; not printed: {string.Join(", ", absent)}\n{output}");
        }
    }

    private static List<double> Numbers(string text, int leastDigits) =>
    [
        .. Number().Matches(text).Where(number => number.Groups["digits"].Value.TrimStart('0', '.').Count(char.IsDigit) >= leastDigits)
            .Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture)),
    ];

    /// <summary>A command after "$ ", whose lines may end in a backslash, and the lines up to the next.</summary>
    [GeneratedRegex(@"^\$ (?<command>(?:.*\\\n)*.*)\n(?<shown>(?:(?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Step();

    [GeneratedRegex(@"-?(?<digits>\d+(?:\.\d+)?)(?:[eE][-+]?\d+)?")]
    private static partial Regex Number();
}

using System.CommandLine;

namespace Twopar.Cli;

/// <summary>The options that say which scalar a sweep varies, and over which values.</summary>
internal sealed class RangeOptions
{
    private readonly Option<string?> vary = Flags.Text(
        "--vary", "NAME=FIRST:LAST:POINTS", "The scalar to vary, over evenly spaced values. NAME=V1,V2,… lists the values instead.");
    private readonly Option<bool> logarithmic = Flags.Switch("--log", "Space the values evenly in their logarithm.");

    public RangeOptions() => vary.Required = true;

    public Option[] All => [vary, logarithmic];

    public bool IsLogarithmic(ParseResult parsed) => parsed.Has(logarithmic);

    public (string Scalar, Grid Grid) Read(ParseResult parsed)
    {
        var text = parsed.GetRequiredValue(vary)!;
        if (text.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } range]
            || range.Split(':') is not ({ Length: 1 or 3 } and var parts))
        {
            throw new TwoparException($"--vary needs a scalar and its values, such as p=0:2:11 or p=1,2,5, not {Wording.Quote(text)}.");
        }

        if (parts is not [var first, var last, var count])
        {
            parsed.Refuse("spaces a range FIRST:LAST:POINTS, and --vary lists the values. Leave it out.", logarithmic);
            return (name, Grid.Of(range.Split(',').Select(Real)));
        }

        var points = NumberArgument.ParseWhole(count, least: 0) ?? throw new TwoparException(
            $"In --vary, FIRST:LAST:POINTS ends in the number of points, from 1 to {Grid.MostPoints}, not {Wording.Quote(count)}.");
        var (from, to) = (Real(first), Real(last));
        return (name, IsLogarithmic(parsed) ? Grid.Logarithmic(from, to, points) : Grid.Linear(from, to, points));
    }

    private static double Real(string text) => NumberArgument.ParseComplex(text) is { Imaginary: 0 } value
        ? value.Real
        : throw new TwoparException($"--vary needs finite real values, not {Wording.Quote(text)}.");
}

using System.CommandLine;
using Twopar.Solvers;

namespace Twopar.Cli;

/// <summary>The options that say which eigenvalues are wanted, and by which method.</summary>
internal sealed class SearchOptions
{
    private const int DefaultCount = 6;

    private readonly Option<Complex?> near = Flags.Complex("--near", "The target for λ, such as 18 or 0.15+0.1i.");
    private readonly Option<int?> count = Flags.Whole("--count", "K", "Find the K nearest eigenvalues: 6 by default, or 1 with a method that follows a branch.");
    private readonly Option<double?> radius = Flags.Positive("--radius", "R", "Find all eigenvalues with |λ − Z| < R.");
    private readonly Option<bool> all = Flags.Switch("--all", "Find every finite eigenvalue of a small problem.");

    public Option[] All => [near, count, radius, all];

    /// <param name="parsed">The command line.</param>
    /// <param name="suggestion">A target to propose if none is given.</param>
    public (Method Method, Region Region) Read(ParseResult parsed, string suggestion) => (DefaultMethod.Instance, ReadRegion(parsed, DefaultCount, suggestion));

    private Region ReadRegion(ParseResult parsed, int defaultCount, string suggestion)
    {
        if (parsed.Has(all))
        {
            parsed.Refuse("and --all ask for different eigenvalues. Give one of them.", near, count, radius);
            return Region.Everywhere;
        }

        var target = parsed.GetValue(near) ?? throw new TwoparException(
            $"Say which eigenvalues to find: those near a target, as in --near {suggestion}, or --all of a small problem.");
        if (parsed.GetValue(radius) is not { } reach)
            return Region.Nearest(target, parsed.GetValue(count) ?? defaultCount);
        parsed.Refuse("and --radius ask for different eigenvalues. Give one of them.", count);
        return Region.Disc(target, reach);
    }
}

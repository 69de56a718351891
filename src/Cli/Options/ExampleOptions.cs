using System.CommandLine;
using Twopar.Examples;
using Twopar.LinearAlgebra;

namespace Twopar.Cli;

/// <summary>The sizes and the seed of a problem from the gallery.</summary>
internal sealed class ExampleOptions
{
    private readonly Option<int?> n = Flags.Whole("--n", "N", "The example's size.");
    private readonly Option<int?> m = Flags.Whole("--m", "M", "The size of the example's second equation.");
    private readonly Option<int?> seed = Flags.Whole("--seed", "S", "The random example's seed.", least: 0);

    public static string Names => string.Join(", ", Example.All.Select(example => example.Name));

    public Option[] All => [n, m, seed];

    public static Example Find(string name) =>
        Example.All.FirstOrDefault(example => example.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new TwoparException($"The gallery has no example {Wording.Quote(name)}. It has {Names}.");

    public Dictionary<string, Coefficient> Build(Example example, ParseResult parsed, CancellationToken cancellation)
    {
        if (example.M is null)
            parsed.Refuse($"means nothing for {example.Name}, whose only size is --n.", m);
        if (example.Seed is null)
            parsed.Refuse($"means nothing for {example.Name}, which is not random. Leave it out.", seed);
        using var scope = Compute.Use(Backend.Managed, cancellation);
        return example.Matrices(parsed.GetValue(n), parsed.GetValue(m), parsed.GetValue(seed));
    }
}

using System.CommandLine;
using Twopar.Files;
using Twopar.LinearAlgebra;

namespace Twopar.Cli;

/// <summary><c>twopar paper</c>: the simulations of Ringh and Jarlebring's paper, with its figures and a ruling on each claim.</summary>
internal sealed class PaperCommand(Terminal terminal)
{
    private static readonly Sizes Quick = new(Random: 400, Helmholtz: 10_000), Full = new(Random: 5000, Helmholtz: 1_000_000);

    private readonly Option<string?> output = Flags.Text("--out", "FOLDER", "Where the figures go.");
    private readonly Option<bool> full =
        Flags.Switch("--full", "Use the paper's sizes, n = 5000 and n = 1,000,000. That takes minutes and gigabytes.");
    private readonly Option<int?> randomSize = Flags.Whole("--random-n", "N", "The size of the random example.", least: 100);
    private readonly Option<int?> helmholtzSize = Flags.Whole("--helmholtz-n", "N", "The size of the Helmholtz example.", least: 100);
    private readonly Option<Backend?> backend = Flags.Backend();
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new PaperCommand(terminal).Define();

    private Command Define()
    {
        output.Required = true;
        var command = new Command("paper", "Repeat the paper's simulations, draw its figures, and see which of its claims hold.")
        {
            output, full, randomSize, helmholtzSize, backend, json,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var sizes = ReadSizes(parsed);
        var folder = parsed.GetRequiredValue(output)!;
        AtomicFile.CreateFolder(folder);

        var report = terminal.WithProgress("Making the matrices", progress =>
        {
            var options = new SolveOptions { Backend = parsed.GetValue(backend) ?? Backend.Auto, Progress = progress };
            return Simulate(new Study(folder, options, terminal.Cancellation), sizes);
        });
        if (parsed.Has(json))
            terminal.WriteJson(report.WriteJson);
        else
            report.Print(terminal);
        return ExitCode.Done;
    }

    private Sizes ReadSizes(ParseResult parsed)
    {
        if (!parsed.Has(full))
            return new(parsed.GetValue(randomSize) ?? Quick.Random, parsed.GetValue(helmholtzSize) ?? Quick.Helmholtz);
        parsed.Refuse("and --full both give a size. Give one of them.", randomSize, helmholtzSize);
        return Full;
    }

    private PaperReport Simulate(Study study, Sizes sizes)
    {
        // Both problems come first, so that a size is refused before any work. Making them is long enough to want cancelling.
        using var scope = Compute.Use(Backend.Managed, terminal.Cancellation);
        var (helmholtz, random) = (Gallery.Helmholtz(sizes.Helmholtz), Gallery.Random(sizes.Random));
        SquareRootStudy.Run(study);
        new RandomStudy(study, random).Run();
        new HelmholtzStudy(study, helmholtz).Run();
        return new(study, sizes.Random, sizes.Helmholtz);
    }

    private sealed record Sizes(int Random, int Helmholtz);
}

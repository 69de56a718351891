using System.CommandLine;
using Spectre.Console;
using Twopar.Files;
using Twopar.LinearAlgebra;

namespace Twopar.Cli;

/// <summary><c>twopar paper</c>: the simulations of Ringh and Jarlebring's paper, with its figures and a ruling on each claim.</summary>
internal sealed class PaperCommand(Terminal terminal)
{
    private static readonly (int Random, int Helmholtz) QuickSizes = (400, 10_000), FullSizes = (5000, 1_000_000);

    private readonly Option<string?> output = Flags.Text("--out", "FOLDER", "Where the figures go.");
    private readonly Option<bool> full = Flags.Switch("--full", "Use the paper's sizes, n = 5000 and n = 1,000,000. That takes minutes and gigabytes.");
    private readonly Option<int?> randomSize = Flags.Whole("--random-n", "N", "The size of the random example.", least: 100);
    private readonly Option<int?> helmholtzSize = Flags.Whole("--helmholtz-n", "N", "The size of the Helmholtz example.", least: 100);
    private readonly Option<Backend?> backend = Flags.Backend();
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new PaperCommand(terminal).Define();

    private static string Word(Ruling ruling) => ruling switch
    {
        Ruling.Held => "held",
        Ruling.Failed => "did not hold",
        _ => "undecided",
    };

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
        if (parsed.Has(full))
            parsed.Refuse("and --full both give a size. Give one of them.", randomSize, helmholtzSize);
        var sizes = parsed.Has(full) ? FullSizes : (parsed.GetValue(randomSize) ?? QuickSizes.Random, parsed.GetValue(helmholtzSize) ?? QuickSizes.Helmholtz);
        var folder = parsed.GetRequiredValue(output)!;
        AtomicFile.CreateFolder(folder);

        var study = terminal.WithProgress("Simulating", progress => Simulate(folder, sizes, new() { Backend = parsed.GetValue(backend) ?? Backend.Auto, Progress = progress }));
        if (parsed.Has(json))
            PrintJson(study, sizes);
        else
            PrintTable(study, sizes, folder);
        return ExitCode.Done;
    }

    private Study Simulate(string folder, (int Random, int Helmholtz) sizes, SolveOptions options)
    {
        // Making the random matrices is long enough to want cancelling.
        using var scope = Compute.Use(Backend.Managed, terminal.Cancellation);
        var study = new Study(folder, options, terminal.Cancellation);
        SquareRootStudy.Run(study);
        RandomStudy.Run(study, sizes.Random);
        HelmholtzStudy.Run(study, sizes.Helmholtz);
        return study;
    }

    private void PrintTable(Study study, (int Random, int Helmholtz) sizes, string folder)
    {
        terminal.Out.WriteLine($"The random example at n = {sizes.Random} and Helmholtz at n = {sizes.Helmholtz}, on the {Flags.Name(study.Backend)} back end.");
        foreach (var example in study.Claims.GroupBy(claim => claim.Example))
        {
            terminal.Out.WriteLine();
            var rows = example.SelectMany(claim => new string[][] { [Word(claim.Ruling), claim.Statement + ":"], ["", "  " + claim.Measured] });
            Tables.Print(terminal, [example.Key.PadRight(Word(Ruling.Failed).Length), "claim, and what was measured"], rows, Justify.Left);
        }

        terminal.Out.WriteLine();
        terminal.Out.WriteLine(Wording.Printable($"Drew {study.Figures.Count} figures in {folder}."));
    }

    private void PrintJson(Study study, (int Random, int Helmholtz) sizes) => terminal.WriteJson(writer =>
    {
        writer.WriteStartObject();
        writer.WriteNumber("randomSize", sizes.Random);
        writer.WriteNumber("helmholtzSize", sizes.Helmholtz);
        writer.WriteString("backend", Flags.Name(study.Backend));
        writer.WriteArray("figures", study.Figures, writer.WriteStringValue);
        writer.WriteArray("claims", study.Claims, claim =>
        {
            writer.WriteStartObject();
            writer.WriteString("example", claim.Example);
            writer.WriteString("statement", claim.Statement);
            writer.WriteString("status", Word(claim.Ruling));
            writer.WriteString("measured", claim.Measured);
            writer.WriteEndObject();
        });
        writer.WriteEndObject();
    });
}

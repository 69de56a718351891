using System.CommandLine;

namespace Twopar.Cli;

/// <summary><c>twopar branches</c>: the functions μ = g_i(λ) at a point, with their derivatives and singularities.</summary>
internal sealed class BranchesCommand(Terminal terminal)
{
    private const int DefaultOrder = 2;

    private readonly ProblemOptions source = new();
    private readonly Option<Complex?> at =
        Flags.Complex("--at", "The λ at which the branches are taken, such as 18 or 0.15+0.1i.");
    private readonly Option<int?> order =
        Flags.Whole("--order", "K", $"The highest derivative to show; {DefaultOrder} by default.", least: 0);
    private readonly Option<string?> plot =
        Flags.Text("--plot", "FILE.svg", "Draw the smallest branches and the singularities around the point.");
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new BranchesCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command(
            "branches", "Show the branches μ = g(λ) at a point: derivatives, poles, branch points and convergence radii.");
        source.AddTo(command);
        foreach (var option in (Option[])[at, order, plot, json])
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var lambda = parsed.GetValue(at)
            ?? throw new TwoparException($"Say at which λ to take the branches, as in --at {source.ExampleOf(parsed)?.Target ?? "0"}.");
        var picture = parsed.GetValue(plot);
        if (picture is not null)
            Figure.EnsureWritable(picture);

        var input = terminal.WithProgress("Reading the matrices", _ => source.Read(parsed, terminal.Cancellation));
        input.TellRemarks(terminal);
        var highest = parsed.GetValue(order) ?? DefaultOrder;
        var report = terminal.WithProgress(
            "Finding the singularities", _ => new BranchesReport(input, lambda, highest, terminal.Cancellation));
        if (parsed.Has(json))
            terminal.WriteJson(report.WriteJson);
        else
            BranchesTable.Print(report, terminal);
        terminal.Out.Flush();
        if (picture is not null)
            BranchPlot.Save(picture, report.Problem, lambda, terminal);
        return ExitCode.Done;
    }
}

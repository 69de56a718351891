using System.CommandLine;
using System.Diagnostics;

namespace Twopar.Cli;

/// <summary><c>twopar solve</c>: eigenvalues with their bounds.</summary>
internal sealed class SolveCommand(Terminal terminal)
{
    private readonly ProblemOptions source = new();
    private readonly SearchOptions search = new();
    private readonly Option<bool> allSheets = Flags.Switch("--all-sheets", "Also find the eigenvalues on the other sheets of an equation's roots.");
    private readonly Option<Backend?> backend = Flags.Backend();
    private readonly Option<string?> output = Flags.Text("--out", "FILE", "Save the result as .json or .csv, or with the eigenvectors as .mat or .npz.");
    private readonly Option<string?> plot = Flags.Text("--plot", "FILE.svg", "Draw the spectrum and the convergence history.");
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new SolveCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command("solve", "Find eigenvalues, each with its backward error, condition number and error bound.");
        source.AddTo(command);
        foreach (var option in (Option[])[.. search.All, allSheets, backend, output, plot, json])
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        if (!source.IsEquation(parsed))
            parsed.Refuse("belongs to an --equation with roots. A two-parameter problem has no sheets.", allSheets);
        var (file, picture) = (parsed.GetValue(output), parsed.GetValue(plot));
        if (file is not null)
            SolutionFile.EnsureWritable(file);
        if (file is not null && source.IsInput(parsed, file))
            throw new TwoparException($"--out would replace {file}, which holds the matrices. Choose another name.");
        if (picture is not null)
            Figure.EnsureWritable(picture);

        var report = Solve(parsed);
        if (parsed.Has(json))
            terminal.WriteJson(writer => SolutionFile.WriteJson(report.ForFiles(), writer, report.Reading.TotalSeconds));
        else
            SolveTable.Print(report, terminal);
        terminal.Out.Flush();
        if (file is not null)
            SolutionFile.Save(report.ForFiles(), file, report.Reading.TotalSeconds, terminal.Cancellation);
        if (picture is not null)
            SolvePlot.Save(picture, report, terminal);

        if (report.Solution.Reason is not { } reason)
            return ExitCode.Done;
        terminal.Tell($"Not converged. {reason}");
        return ExitCode.Failed;
    }

    private SolveReport Solve(ParseResult parsed)
    {
        var (method, region) = search.Read(parsed, source.ExampleOf(parsed)?.Target ?? "0");
        var (input, reading) = terminal.WithProgress("Reading the matrices", _ => Timed(() => source.Read(parsed, terminal.Cancellation)));
        input.TellRemarks(terminal);
        var ((problem, solution), solving) = terminal.WithProgress("Solving", progress => Timed(() =>
        {
            var problem = input.Build();
            var options = new SolveOptions { Backend = parsed.GetValue(backend) ?? Backend.Auto, AllSheets = parsed.Has(allSheets), Progress = progress };
            return (problem, problem.Solve(method, region, options, terminal.Cancellation));
        }));
        return new SolveReport(input, problem, region, solution, reading, solving) { LabelsSheets = parsed.Has(allSheets) };
    }

    private static (T Result, TimeSpan Time) Timed<T>(Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        return (work(), Stopwatch.GetElapsedTime(start));
    }
}

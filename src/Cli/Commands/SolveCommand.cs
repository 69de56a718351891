using System.CommandLine;
using System.Diagnostics;
using Twopar.Files;
using Twopar.Results;

namespace Twopar.Cli;

/// <summary><c>twopar solve</c>: eigenvalues with their bounds.</summary>
internal sealed class SolveCommand(Terminal terminal)
{
    private readonly ProblemOptions source = new();
    private readonly SearchOptions search = new();
    private readonly SolverOptions solver = new();
    private readonly Option<string[]> columns =
        Flags.Texts("--column", "NAME=EXPR", "A further column, such as hz=im(lambda)/(2*pi).");
    private readonly Option<string?> output =
        Flags.Text("--out", "FILE", "Save the result as .json or .csv, or with the eigenvectors as .mat or .npz.");
    private readonly Option<string?> plot = Flags.Text("--plot", "FILE.svg", "Draw the spectrum and the convergence history.");
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new SolveCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command("solve", "Find eigenvalues, each with its backward error, condition number and error bound.");
        source.AddTo(command);
        foreach (var option in (Option[])[.. search.All, .. solver.All, .. solver.ForResults, columns, output, plot, json])
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        solver.Check(parsed, source.IsEquation(parsed));
        var (method, query) = search.Read(parsed, suggestion: source.ExampleOf(parsed)?.Target ?? "0");
        CheckTargets(parsed);

        var (input, reading) = terminal.WithProgress("Reading the matrices", _ => Read(parsed));
        input.TellRemarks(terminal);
        var report = terminal.WithProgress("Solving", progress => Solve(input, method, query, parsed, progress));
        Deliver(report with { Reading = reading }, parsed);

        if (report.Solution.Reason is not { } reason)
            return ExitCode.Done;
        terminal.Tell(SolveTable.HasAll(report.Solution) ? reason : $"Not converged. {reason}");
        return ExitCode.Failed;
    }

    private void CheckTargets(ParseResult parsed)
    {
        if (parsed.GetValue(output) is { } file)
        {
            SolutionFile.EnsureWritable(file);
            if (source.IsReadFrom(parsed, file))
                throw new TwoparException($"--out would replace {file}, which holds the matrices. Choose another name.");
        }

        if (parsed.GetValue(plot) is { } picture)
            Figure.EnsureWritable(picture);
    }

    private (ProblemInput Input, TimeSpan Time) Read(ParseResult parsed)
    {
        var clock = Stopwatch.StartNew();
        return (source.Read(parsed, terminal.Cancellation), clock.Elapsed);
    }

    private SolveReport Solve(ProblemInput input, Method method, Query query, ParseResult parsed, IProgress<SolveProgress>? progress)
    {
        var clock = Stopwatch.StartNew();
        var problem = input.Build();
        clock.Stop();
        var options = solver.Read(parsed, progress, terminal.Cancellation, solver.NormalizationOf(parsed, input, problem));
        var computed = Columns(parsed, input, problem);
        clock.Start();
        var solution = problem.Solve(method, query, options, terminal.Cancellation);
        solution.Columns = computed;
        return new SolveReport(input, problem, query, solution) { Solving = clock.Elapsed, LabelsSheets = options.AllSheets };
    }

    /// <summary>The columns of --column, which know each parameter by name. They are read before the solve.</summary>
    private PairColumn[] Columns(ParseResult parsed, ProblemInput input, Problem problem)
    {
        if (parsed.GetValue(columns) is not [_, ..] texts)
            return [];
        var expressions = new PairExpressions(
            input.Eigenvalue, Provenance.ScalarsOf(problem.Form), texts, [.. problem.Form.Coordinates.Names.Select(name => (name, false))]);
        if (expressions.Columns.FirstOrDefault(column => SolutionTable.IsTaken(column.Name)) is { } taken)
            throw new TwoparException($"--column cannot use the name {taken.Name}, which saved results have already. Choose another.");
        return [.. expressions.Columns.Select(own => new PairColumn(own.Name, own.Expression.IsReal, pair => At(pair)[own.Name]))];

        Dictionary<string, Complex> At(Eigenpair pair) => expressions.ValuesAt(
            new(pair.Lambda, pair.Mu, pair.Sheets, pair.ErrorBound), [.. pair.Parameters.Select(own => (own.Name, own.Value))]);
    }

    /// <summary>Prints first, so that the answer is not lost if a file cannot be written.</summary>
    private void Deliver(SolveReport report, ParseResult parsed)
    {
        var (solution, readSeconds) = (report.ForFiles(), report.Reading.TotalSeconds);
        if (parsed.Has(json))
            terminal.WriteJson(writer => SolutionFile.WriteJson(solution, writer, readSeconds));
        else
            SolveTable.Print(report, terminal);
        terminal.Out.Flush();

        if (parsed.GetValue(output) is { } file)
            terminal.WithProgress("Writing", () => SolutionFile.Save(solution, file, readSeconds, terminal.Cancellation));
        if (parsed.GetValue(plot) is { } picture)
            SolvePlot.Save(picture, report, terminal);
    }
}

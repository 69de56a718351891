using System.CommandLine;
using System.Diagnostics;
using Twopar.Files;
using Twopar.Sweeps;

namespace Twopar.Cli;

/// <summary><c>twopar sweep</c>: every mode over the values of a scalar.</summary>
internal sealed class SweepCommand(Terminal terminal)
{
    private readonly ProblemOptions source = new();
    private readonly RangeOptions range = new();
    private readonly MovingSearch search = new();
    private readonly SolverOptions solver = new();
    private readonly SweepViewOptions view = new();
    private readonly Option<string?> plot = Flags.Text("--plot", "FILE.svg", "Draw each mode as a curve, with its marks.");
    private readonly Option<string?> output = Flags.Text(
        "--out", "FILE", "Save the sweep as .json or .csv, or with the eigenvectors as .mat or .npz. Finished points are kept.");
    private readonly Option<bool> resume = Flags.Switch("--resume", "Go on with the unfinished sweep of the same command and --out.");
    private readonly Option<bool> mpi = Flags.Switch("--mpi", "Share the points between the ranks that mpirun has started.");
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new SweepCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command("sweep", "Follow every mode over the values of a scalar, with slopes, bounds and changes of sign.");
        source.AddTo(command);
        foreach (var option in (Option[])[.. range.All, .. search.All, .. solver.All, .. view.All, plot, output, resume, mpi, json])
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var ranks = parsed.Has(mpi) ? new Ranks() : null;
        if (ranks is { Own: > 0 })
        {
            SharedSweep.Work(ranks, () => Prepare(parsed), terminal.Cancellation);
            return ExitCode.Done;
        }

        var (job, opened) = Begin(parsed, ranks);
        using var store = opened;
        var clock = Stopwatch.StartNew();
        var table = new SweepTable(Compute(job, store, ranks))
        {
            Computed = job.View.Columns,
            Shows = job.View.Shows,
            Seconds = (job.Reading.TotalSeconds, clock.Elapsed.TotalSeconds),
            Fingerprint = job.IsSaved ? job.Fingerprint : null,
        };
        Deliver(table, job, store, parsed);

        if (table.Sweep.Points.Where(point => point.Reason is not null).ToList() is not [var first, ..] failed)
            return ExitCode.Done;
        terminal.Tell($"Not converged at {failed.Count} of {Wording.Count(job.Points, "point")}. "
            + $"At {table.Sweep.Parameter} = {Digits.Exact(first.Value)}: {first.Reason}");
        return ExitCode.Failed;
    }

    private (SweepJob Job, SweepStore Store) Begin(ParseResult parsed, Ranks? ranks)
    {
        try
        {
            CheckTargets(parsed);
            var job = terminal.WithProgress("Reading the matrices", _ => Prepare(parsed));
            job.Input.TellRemarks(terminal);
            return (job, SweepStore.Open(job, parsed.GetValue(output), parsed.Has(resume)));
        }
        catch when (ranks is not null)
        {
            SharedSweep.Dismiss(ranks);
            throw;
        }
    }

    private void CheckTargets(ParseResult parsed)
    {
        if (parsed.GetValue(plot) is { } picture)
            Figure.EnsureWritable(picture);
        else
            parsed.Refuse("is an axis of the plot. Ask for that with --plot FILE.svg.", view.Axes);

        if (parsed.GetValue(output) is not { } file)
        {
            parsed.Refuse("goes on with the points that --out has saved. Give the same --out as before.", resume);
            return;
        }

        SweepFile.EnsureWritable(file);
        if (source.IsReadFrom(parsed, file))
            throw new TwoparException($"--out would replace {file}, which holds the matrices. Choose another name.");
    }

    private SweepJob Prepare(ParseResult parsed)
    {
        var (scalar, grid) = range.Read(parsed);
        solver.Check(parsed, source.IsEquation(parsed));
        var query = search.Read(parsed, scalar, grid.Values, suggestion: source.ExampleOf(parsed)?.Target ?? "0");

        var (input, problem, reading) = Read(parsed, scalar, grid);
        var family = problem.Varying(scalar);
        var shown = view.Read(parsed, problem, input.Eigenvalue, scalar);
        var file = parsed.GetValue(output);
        var options = new SweepOptions
        {
            Solve = solver.Read(parsed, progress: null, terminal.Cancellation),
            Marks = shown.Marks,
            KeepVectors = file is not null && SweepFile.HasVectors(file),
        };
        long? fingerprint = file is null && !parsed.Has(mpi) ? null : Fingerprint.Of(problem, Settings(parsed, input, problem, options));
        return new(input, problem, new Sweeper(family, grid, query, options), shown, fingerprint, IsSaved: file is not null)
        {
            Reading = reading,
        };
    }

    /// <summary>The problem at the first value. If it has none there, as where a factor divides by zero, the last one serves.</summary>
    private (ProblemInput Input, Problem Problem, TimeSpan Reading) Read(ParseResult parsed, string scalar, Grid grid)
    {
        var clock = Stopwatch.StartNew();
        var input = source.Read(parsed, terminal.Cancellation, (scalar, grid.Values[0]));
        var reading = clock.Elapsed;
        try
        {
            return (input, input.Build(), reading);
        }
        catch (TwoparException) when (grid.Values.Count > 1)
        {
            return (input, source.Read(parsed, terminal.Cancellation, (scalar, grid.Values[^1])).Build(), reading);
        }
    }

    /// <summary>All that decides the result beside the matrices.</summary>
    private IEnumerable<string> Settings(ParseResult parsed, ProblemInput input, Problem problem, SweepOptions options) =>
    [
        .. parsed.CommandResult.Command.Options.Where(option => option.Name is "--equation" or "--parameters")
            .Concat([.. range.All, .. search.All, .. solver.All]).Where(parsed.Has)
            .SelectMany(option => parsed.Words(option).Prepend(option.Name)),
        .. problem.Binding!.Scalars.OrderBy(scalar => scalar.Key, StringComparer.Ordinal).Select(scalar => Digits.Exact(scalar.Value)),
        .. view.Settings(parsed),
        $"{input.Eigenvalue} {options.KeepVectors}",
    ];

    private Sweep Compute(SweepJob job, SweepStore store, Ranks? ranks)
    {
        if (store.Resumed.Count > 0)
            terminal.Tell($"Resuming after {store.Resumed.Count} of {Wording.Count(job.Points, "point")}.");
        try
        {
            return terminal.WithProgress("Sweeping", bar =>
            {
                var progress = new TimeLeft(bar, job.Points, store.Resumed.Count, TimeProvider.System);
                if (ranks is null)
                {
                    job.Run(job.Sweeper.Stretches, store.Resumed, Take, terminal.Cancellation);
                }
                else
                {
                    SharedSweep.Lead(ranks, job, store.Resumed, Take, terminal.Cancellation);
                    SharedSweep.Dismiss(ranks);
                }

                return job.Sweeper.Join(store.Points);

                void Take(FinishedPoint point)
                {
                    if (store.Add(point))
                        progress.Advance();
                }
            });
        }
        catch (OperationCanceledException) when (store is { Folder: { } folder, Points.Count: > 0 and var kept })
        {
            terminal.Tell($"{folder} holds {kept} of {Wording.Count(job.Points, "point")}. Add --resume to go on from there.");
            throw;
        }
    }

    /// <summary>The saved points go last, so that a failure to print or write costs no work.</summary>
    private void Deliver(SweepTable table, SweepJob job, SweepStore store, ParseResult parsed)
    {
        if (parsed.Has(json))
            terminal.WriteStream(stream => SweepJson.Write(table, stream));
        else
            SweepReport.Print(table, job, terminal, isElsewhere: parsed.Has(output) || parsed.Has(plot));
        terminal.Out.Flush();

        if (parsed.GetValue(output) is { } file)
            terminal.WithProgress("Writing", () => SweepFile.Save(table, file, terminal.Cancellation));
        if (parsed.GetValue(plot) is { } picture)
            SweepPlot.Save(picture, table.Sweep, job, range.IsLogarithmic(parsed), terminal);
        store.Discard();
    }
}

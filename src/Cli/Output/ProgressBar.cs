using Spectre.Console;

namespace Twopar.Cli;

/// <summary>One line on a terminal with the stage, a bar and the time. It is gone when the work ends, however that ends.</summary>
internal sealed class ProgressBar(ProgressTask task) : IProgress<SolveProgress>
{
    public static T Show<T>(TextWriter screen, string stage, Func<IProgress<SolveProgress>?, T> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(screen),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        var display = new Progress(console) { AutoClear = true }
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn { Width = 24 }, new ElapsedTimeColumn());
        return display.Start(context =>
        {
            var task = context.AddTask(Markup.Escape(stage), maxValue: 1).IsIndeterminate();
            return work(new ProgressBar(task));
        });
    }

    public void Report(SolveProgress value)
    {
        task.Description = Markup.Escape(value.Stage);
        task.IsIndeterminate = value.Fraction == 0;

        // A task that has once been full counts as finished, but another stage may follow.
        task.Value = Math.Min(value.Fraction, 0.99);
    }
}

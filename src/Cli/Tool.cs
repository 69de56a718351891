using System.CommandLine;

namespace Twopar.Cli;

/// <summary>The commands, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Tool
{
    public const string Interrupted = "twopar: interrupted.";

    private const string Description = "Solves two-parameter and nonlinear eigenvalue problems, with a bound on every answer.";

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        try
        {
            var code = Invoke(arguments, terminal);
            terminal.Out.Flush();
            return code;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine(Interrupted);
            return ExitCode.Interrupted;
        }
        catch (Exception failure)
        {
            terminal.Tell(Explain(failure));
            return ExitCode.BadInput;
        }
    }

    private static RootCommand Commands(Terminal terminal) => new(Description)
    {
        SolveCommand.Create(terminal),
        SweepCommand.Create(terminal),
        BranchesCommand.Create(terminal),
        VerifyCommand.Create(terminal),
        InspectCommand.Create(terminal),
        ExampleCommand.Create(terminal),
        PaperCommand.Create(terminal),
    };

    private static int Invoke(IReadOnlyList<string> arguments, Terminal terminal)
    {
        var parsed = Commands(terminal).Parse(arguments.Count > 0 ? arguments : ["--help"], Usage.Syntax);
        var faults = Usage.Faults(parsed);
        if (faults.Count == 0)
            return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });

        foreach (var fault in faults)
            terminal.Tell(fault);
        terminal.Error.WriteLine($"See {Usage.HelpCommand(parsed)}.");
        return ExitCode.BadInput;
    }

    private static string Explain(Exception failure) => failure switch
    {
        TwoparException { Remedy: Remedy.Target } => $"{failure.Message} Use --near with --count.",
        TwoparException { Remedy: Remedy.Scalar } => $"{failure.Message} A scalar gets its value with --set NAME=Z.",
        TwoparException { Remedy: Remedy.AllSheets } => $"{failure.Message} Add --all-sheets.",
        TwoparException => failure.Message,
        OutOfMemoryException => "The memory ran out. Ask for fewer eigenvalues (--near with --count), or use a smaller problem.",
        IOException or UnauthorizedAccessException => $"Reading or writing failed: {failure.Message}",
        { InnerException: { } cause } => Explain(cause),
        _ => "This is a fault in Twopar itself. Please report it, with the command and its input. "
            + $"({failure.TargetSite?.Name}: {failure.Message})",
    };
}

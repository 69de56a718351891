using System.CommandLine;

namespace Twopar.Cli;

/// <summary><c>twopar inspect</c>: the matrices of a file or folder, as they were read.</summary>
internal sealed class InspectCommand(Terminal terminal)
{
    private readonly Argument<string> input = new("INPUT") { Description = "A file with matrices, or a folder with a file for each." };
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new InspectCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command("inspect", "Show the matrices of a file or folder, as they were read.") { input, json };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var (set, matrices, ambiguities) = terminal.WithProgress("Reading", _ => Read(parsed.GetRequiredValue(input)));
        foreach (var remark in set.Remarks.Concat(ambiguities))
            terminal.Tell(remark);
        if (matrices.Count == 0)
            throw new TwoparException($"{set.Path} holds no matrix that can be read. Give a folder with a file for each, such as A1.mtx.");
        if (parsed.Has(json))
            terminal.WriteJson(writer => InspectReport.WriteJson(writer, matrices, set.Remarks));
        else
            InspectReport.Print(terminal, matrices);
        return set.HasBrokenFile || ambiguities.Count > 0 ? ExitCode.BadInput : ExitCode.Done;
    }

    private Listing Read(string path)
    {
        var listing = new Listing(MatrixSet.Load(path, terminal.Cancellation), [], []);
        foreach (var name in listing.Set.Names)
        {
            try
            {
                listing.Matrices.Add(new MatrixSummary(name, listing.Set[name]));
            }
            catch (TwoparException ambiguity)
            {
                listing.Ambiguities.Add(ambiguity.Message);
            }
        }

        return listing;
    }

    /// <summary>The matrices that answer to their names, and a message for each name that several files of a folder share.</summary>
    private sealed record Listing(MatrixSet Set, List<MatrixSummary> Matrices, List<string> Ambiguities);
}

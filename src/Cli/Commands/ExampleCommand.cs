using System.CommandLine;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary><c>twopar example</c>: a problem of the gallery as files.</summary>
internal sealed class ExampleCommand(Terminal terminal)
{
    private readonly Argument<string> name = new("NAME") { Description = $"One of {ExampleOptions.Names}." };
    private readonly ExampleOptions sizes = new();
    private readonly Option<string?> output = Flags.Text("--out", "FOLDER", "A folder, which gets a file for each matrix, or one .npz or .mat file.");
    private readonly Option<MatrixFormat?> format = Flags.Choice<MatrixFormat>("--format", "The kind of file in a folder: mtx by default. With npz, dense matrices go to .npy.");
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new ExampleCommand(terminal).Define();

    /// <summary>A word that a shell reads back as itself.</summary>
    private static string Quoted(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || c is '/' or '.' or '-' or '_') ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private Command Define()
    {
        var command = new Command("example", "Write a problem of the gallery as files.") { name };
        output.Required = true;
        foreach (var option in (Option[])[output, format, .. sizes.All, json])
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var (example, path) = (ExampleOptions.Find(parsed.GetRequiredValue(name)), parsed.GetRequiredValue(output)!);
        var isFile = Path.GetExtension(path).ToLowerInvariant() is ".npz" or ".mat" or ".mtx";
        if (isFile)
        {
            parsed.Refuse($"is for a folder, and {path} names a file, whose extension gives its format.", format);
            AtomicFile.EnsureWritable(path);
        }

        var matrices = terminal.WithProgress("Making the matrices", _ => sizes.Build(example, parsed, terminal.Cancellation));
        var files = terminal.WithProgress("Writing", _ => isFile ? SaveFile(path, matrices) : SaveFolder(path, matrices, parsed.GetValue(format)));
        if (parsed.Has(json))
        {
            terminal.WriteJson(writer =>
            {
                writer.WriteStartObject();
                writer.WriteString("example", example.Name);
                writer.WriteString("equation", example.Equation);
                writer.WriteArray("files", files, writer.WriteStringValue);
                writer.WriteEndObject();
            });
        }
        else
        {
            var equation = example.Equation is null ? "" : $" --equation \"{example.Equation}\"";
            terminal.Out.WriteLine(Wording.Printable($"Wrote {string.Join(", ", matrices.Keys)} to {path}. Solve the problem with"));
            terminal.Out.WriteLine(Wording.Printable($"  twopar solve {Quoted(path)}{equation} --near {example.Target}"));
        }

        return ExitCode.Done;
    }

    private IReadOnlyList<string> SaveFile(string path, Dictionary<string, Coefficient> matrices)
    {
        MatrixSet.Save(path, matrices, terminal.Cancellation);
        return [path];
    }

    private IReadOnlyList<string> SaveFolder(string path, Dictionary<string, Coefficient> matrices, MatrixFormat? kind) =>
        MatrixOutput.SaveFolder(path, matrices, kind ?? MatrixFormat.Mtx, terminal.Cancellation);
}

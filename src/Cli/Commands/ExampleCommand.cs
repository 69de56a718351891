using System.CommandLine;
using System.Text.Json;
using Twopar.Examples;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary><c>twopar example</c>: a problem of the gallery as files.</summary>
internal sealed class ExampleCommand(Terminal terminal)
{
    private readonly Argument<string> name = new("NAME") { Description = $"One of {ExampleOptions.Names}." };
    private readonly ExampleOptions sizes = new();
    private readonly Option<string?> output =
        Flags.Text("--out", "FOLDER", "A folder, which gets a file for each matrix, or one .npz or .mat file.");
    private readonly Option<MatrixFormat?> format =
        Flags.Choice<MatrixFormat>("--format", "The kind of file in a folder: mtx by default. With npz, dense matrices go to .npy.");
    private readonly Option<bool> json = Flags.Json();

    public static Command Create(Terminal terminal) => new ExampleCommand(terminal).Define();

    /// <summary>Whether the path names one file for all matrices, and not a folder.</summary>
    private static bool IsFile(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".npz" or ".mat" => true,
        ".mtx" or ".npy" or ".csv" or ".tsv" or ".txt" or ".json" when !Directory.Exists(path) => throw new TwoparException(
            $"Cannot write {path}: an example has several matrices. Name a folder, a .npz or a .mat file."),
        _ => false,
    };

    /// <summary>A word that a shell reads back as itself.</summary>
    private static string Quoted(string word) => word.All(c => char.IsLetterOrDigit(c) || c is '/' or '.' or '-' or '_')
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static void WriteJson(Utf8JsonWriter writer, Example example, IReadOnlyList<string> files)
    {
        writer.WriteStartObject();
        writer.WriteString("example", example.Name);
        writer.WriteString("equation", example.Equation);
        writer.WriteArray("files", files, writer.WriteStringValue);
        writer.WriteEndObject();
    }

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
        var example = ExampleOptions.Find(parsed.GetRequiredValue(name));
        var path = parsed.GetRequiredValue(output)!;
        if (IsFile(path))
        {
            parsed.Refuse($"is for a folder, and {path} names a file, whose extension gives its format.", format);
            AtomicFile.EnsureWritable(path);
        }

        var matrices = terminal.WithProgress("Making the matrices", _ => sizes.Build(example, parsed, terminal.Cancellation));
        var files = terminal.WithProgress("Writing", _ => Save(path, matrices, parsed.GetValue(format) ?? MatrixFormat.Mtx));
        if (parsed.Has(json))
            terminal.WriteJson(writer => WriteJson(writer, example, files));
        else
            Advise(example, path, matrices.Keys);
        return ExitCode.Done;
    }

    private IReadOnlyList<string> Save(string path, Dictionary<string, Coefficient> matrices, MatrixFormat kindInFolder)
    {
        if (!IsFile(path))
            return MatrixOutput.SaveFolder(path, matrices, kindInFolder, terminal.Cancellation);
        MatrixSet.Save(path, matrices, terminal.Cancellation);
        return [path];
    }

    private void Advise(Example example, string path, IEnumerable<string> matrices)
    {
        var equation = example.Equation is null ? "" : $" --equation \"{example.Equation}\"";
        var eigenvalue = example.Eigenvalue is null ? "" : $" --eigenvalue {example.Eigenvalue}";
        var scalars = string.Concat(example.Scalars.Select(scalar => $" --set {scalar.Key}={Digits.Exact(scalar.Value)}"));
        terminal.Print($"Wrote {string.Join(", ", matrices)} to {path}. Solve the problem with");
        terminal.Print($"  twopar solve {Quoted(path)}{equation}{eigenvalue}{scalars} --near {example.Target}");
    }
}

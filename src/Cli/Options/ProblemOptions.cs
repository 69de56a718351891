using System.CommandLine;
using Twopar.Examples;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>The arguments that say which problem is meant: files or an example, and perhaps an equation with its scalars.</summary>
internal sealed class ProblemOptions
{
    private static readonly string[] StandardNames = ["A1", "A2", "A3", "B1", "B2", "B3", "C1", "C2"];

    private readonly Argument<string?> input = new("INPUT")
    {
        Description = "A folder with a file for each matrix, or one file with named matrices.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> example = Flags.Text("--example", "NAME", $"A problem of the gallery, in place of INPUT: {ExampleOptions.Names}.");
    private readonly ExampleOptions sizes = new();
    private readonly Option<string?> equation = Flags.Text("--equation", "TEXT", "An equation in the matrices, such as \"K + lambda*C + lambda^2*M\".");
    private readonly Option<string[]> set = new("--set") { HelpName = "NAME=Z", Description = "A scalar of the equation. Repeat it for each." };
    private readonly Option<string?> eigenvalue = Flags.Text("--eigenvalue", "NAME", "What the equation calls λ.");

    public void AddTo(Command command)
    {
        // Without this, a misspelt flag would be taken for INPUT.
        input.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] flag }] && !Path.Exists(flag))
                result.AddError($"There is no option {Wording.Quote(flag)}.");
        });
        command.Add(input);
        foreach (var option in (Option[])[example, .. sizes.All, equation, set, eigenvalue])
            command.Add(option);
    }

    /// <summary>The gallery's problem, if one is named.</summary>
    public Example? ExampleOf(ParseResult parsed) => parsed.GetValue(example) is { } name ? ExampleOptions.Find(name) : null;

    /// <summary>Whether the problem is an equation in λ alone.</summary>
    public bool IsEquation(ParseResult parsed) => parsed.Has(equation) || ExampleOf(parsed)?.Equation is not null;

    /// <summary>Whether a path is that of INPUT.</summary>
    public bool IsInput(ParseResult parsed, string path) =>
        parsed.GetValue(input) is { } given && File.Exists(given) && Path.GetFullPath(given) == Path.GetFullPath(path);

    /// <summary>Reads or generates the matrices. Making a problem of them is left to the result, so that the two can be timed apart.</summary>
    public ProblemInput Read(ParseResult parsed, CancellationToken cancellation)
    {
        if (!parsed.Has(equation))
            parsed.Refuse("belongs to an equation of your own. Give that with --equation.", set, eigenvalue);
        return (parsed.GetValue(input), ExampleOf(parsed)) switch
        {
            ({ } path, null) => FromFiles(path, parsed, cancellation),
            (null, { } chosen) => FromGallery(chosen, parsed, cancellation),
            (null, null) => throw new TwoparException($"No problem is given. Name a file or folder, or use --example with one of {ExampleOptions.Names}."),
            var (path, _) => throw new TwoparException($"Both {Wording.Quote(path)} and --example name a problem. Give one of them."),
        };
    }

    private static IEnumerable<string> MatrixNames(string equation) => equation
        .Split([.. equation.Where(c => !char.IsLetterOrDigit(c) && c != '_')], StringSplitOptions.RemoveEmptyEntries)
        .Where(word => char.IsUpper(word[0]) && word != "I");

    private ProblemInput FromFiles(string path, ParseResult parsed, CancellationToken cancellation)
    {
        parsed.Refuse("belongs to --example. Files have their own sizes.", sizes.All);
        var (text, scalars, name) = (parsed.GetValue(equation), Scalars(parsed), parsed.GetValue(eigenvalue));
        var matrices = MatrixSet.Load(path, cancellation);

        // A folder's files are read when they are first asked for, which should count as reading.
        foreach (var matrix in text is null ? StandardNames : MatrixNames(text))
            _ = matrices.Contains(matrix);
        return new(path, text, name, () => text is null ? TwoParameterProblem.Load(matrices) : new NonlinearProblem(text, matrices, scalars, name))
        {
            Files = matrices,
        };
    }

    private ProblemInput FromGallery(Example chosen, ParseResult parsed, CancellationToken cancellation)
    {
        var (text, scalars, name) = (parsed.GetValue(equation) ?? chosen.Equation, Scalars(parsed), parsed.GetValue(eigenvalue));
        var matrices = sizes.Build(chosen, parsed, cancellation);
        return new(chosen.Name, text, name, () => text is null ? Example.Coupled(matrices) : new NonlinearProblem(text, matrices, scalars, name));
    }

    private Dictionary<string, Complex> Scalars(ParseResult parsed)
    {
        var scalars = new Dictionary<string, Complex>();
        foreach (var assignment in parsed.GetValue(set) ?? [])
        {
            if (assignment.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var text] || Flags.ParseComplex(text) is not { } value)
                throw new TwoparException($"--set needs a name and a finite number, such as c=2.5 or z=1-2i, not {Wording.Quote(assignment)}.");
            if (!scalars.TryAdd(name, value))
                throw new TwoparException($"--set gives {name} twice. Keep one.");
        }

        return scalars;
    }
}

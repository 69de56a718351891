using System.CommandLine;
using Twopar.Examples;

namespace Twopar.Cli;

/// <summary>The arguments that say which problem is meant: files or an example, and perhaps an equation with its scalars.</summary>
internal sealed class ProblemOptions
{
    private static readonly string[] StandardNames = ["A1", "A2", "A3", "B1", "B2", "B3", "C1", "C2"];
    private static readonly string[] FurtherNames = [.. "ABCDEFGH".SelectMany(letter => "12345678".Select(number => $"{letter}{number}"))];
    private static readonly string[] BuiltInNames = ["lambda", "λ", "sqrt", "i", "I"];

    private readonly Argument<string?> input = new("INPUT")
    {
        Description = "A folder with a file for each matrix, one file with named matrices, or the exports of a CalculiX or Abaqus job.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> example =
        Flags.Text("--example", "NAME", $"A problem of the gallery, in place of INPUT: {ExampleOptions.Names}.");
    private readonly ExampleOptions sizes = new();
    private readonly Option<string[]> equation = new("--equation")
    {
        HelpName = "TEXT",
        Description = "An equation in the matrices, such as \"K + lambda*C + lambda^2*M\". Repeat it for k equations in k parameters.",
    };

    private readonly Option<string?> parameters =
        Flags.Text("--parameters", "NAMES", "The parameters of several equations, such as lambda,mu,nu; lambda,mu by default.");
    private readonly Option<string[]> set =
        new("--set") { HelpName = "NAME=Z", Description = "A scalar of the equation. Repeat it for each." };
    private readonly Option<string?> eigenvalue = Flags.Text("--eigenvalue", "NAME", "What the equation calls λ.");

    public void AddTo(Command command)
    {
        command.Add(input);
        foreach (var option in (Option[])[example, .. sizes.All, equation, parameters, set, eigenvalue])
            command.Add(option);
    }

    /// <summary>The gallery's problem, if one is named.</summary>
    public Example? ExampleOf(ParseResult parsed) => parsed.GetValue(example) is { } name ? ExampleOptions.Find(name) : null;

    /// <summary>Whether the problem is an equation in λ alone.</summary>
    public bool IsEquation(ParseResult parsed) => !IsSystem(parsed) && (parsed.Has(equation) || ExampleOf(parsed)?.Equation is not null);

    /// <summary>Whether a file is INPUT, or a file in it that the problem needs.</summary>
    public bool IsReadFrom(ParseResult parsed, string file) =>
        parsed.GetValue(input) is { } path && InputFiles.Include(path, parsed.Has(equation) ? NamesInUse(parsed) : FurtherNames, file);

    /// <summary>Reads or generates the matrices. The result makes the problem of them, so that the two can be timed apart.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <param name="varied">The scalar that a sweep varies, with its first value.</param>
    public ProblemInput Read(ParseResult parsed, CancellationToken cancellation, (string Name, double First)? varied = null)
    {
        const string NeedsEquation = "belongs to an equation of your own. Give that with --equation.";
        if (!parsed.Has(equation))
            parsed.Refuse(NeedsEquation, ExampleOf(parsed)?.Scalars.Count > 0 ? [eigenvalue] : [set, eigenvalue]);
        var scalars = Scalars(parsed);
        if (varied is var (name, first) && !scalars.TryAdd(name, first))
            throw new TwoparException($"--set and --vary both give {name}. Keep one.");
        if (IsSystem(parsed))
            parsed.Refuse("belongs to a single equation. Name the parameters of several with --parameters.", eigenvalue);
        return (parsed.GetValue(input), ExampleOf(parsed)) switch
        {
            ({ } path, null) => FromFiles(path, scalars, parsed, cancellation),
            (null, { } chosen) => FromGallery(chosen, scalars, parsed, cancellation),
            (null, null) => throw new TwoparException(
                $"No problem is given. Name a file or folder, or use --example with one of {ExampleOptions.Names}."),
            var (path, _) => throw new TwoparException($"Both {Wording.Quote(path)} and --example name a problem. Give one of them."),
        };
    }

    private static (string Name, Complex Value) Assignment(string text)
    {
        if (text.Split('=', StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var number]
            && NumberArgument.ParseComplex(number) is { } value)
        {
            return (name, value);
        }

        throw new TwoparException($"--set needs a name and a finite number, such as c=2.5 or z=1-2i, not {Wording.Quote(text)}.");
    }

    /// <summary>The names that the problem may look up in INPUT. An equation is only split into words here, not parsed.</summary>
    private IEnumerable<string> NamesInUse(ParseResult parsed)
    {
        if (!parsed.Has(equation))
            return StandardNames;
        var text = string.Join(' ', Texts(parsed));
        char[] separators = [.. text.Where(c => !char.IsLetterOrDigit(c) && c != '_')];
        var words = text.Split(separators, StringSplitOptions.RemoveEmptyEntries);
        return words.Where(word => char.IsLetter(word[0])).Except(BuiltInNames);
    }

    private ProblemInput FromFiles(string path, Dictionary<string, Complex> scalars, ParseResult parsed, CancellationToken cancellation)
    {
        parsed.Refuse("belongs to --example. Files have their own sizes.", sizes.All);
        var (text, lambda) = (OnlyText(parsed), parsed.GetValue(eigenvalue));
        var matrices = MatrixSet.Load(path, cancellation);

        // A folder's files are read when they are first asked for, which should count as reading.
        foreach (var name in NamesInUse(parsed).Where(name => char.IsUpper(name[0])))
            _ = matrices.Contains(name);
        return new(path, text, lambda, Build) { Files = matrices, System = Texts(parsed) };

        Problem Build() => text is not null ? new NonlinearProblem(text, matrices, scalars, lambda)
            : parsed.Has(equation) ? new MultiparameterProblem(Texts(parsed), matrices, Parameters(parsed), scalars)
            : parsed.Has(parameters) || MultiparameterProblem.CountIn(matrices) > 2
                ? MultiparameterProblem.Load(matrices, Parameters(parsed))
            : TwoParameterProblem.Load(matrices);
    }

    private ProblemInput FromGallery(
        Example chosen, Dictionary<string, Complex> scalars, ParseResult parsed, CancellationToken cancellation)
    {
        var (text, lambda) = parsed.Has(equation)
            ? (OnlyText(parsed), parsed.GetValue(eigenvalue))
            : (chosen.Equation, chosen.Eigenvalue);
        foreach (var (name, value) in parsed.Has(equation) ? [] : chosen.Scalars)
            scalars.TryAdd(name, value);
        if (!parsed.Has(equation))
            parsed.Refuse("belongs to equations of your own. Give those with --equation.", parameters);
        var matrices = sizes.Build(chosen, parsed, cancellation);
        return new(chosen.Name, text, lambda, Build) { System = Texts(parsed) };

        Problem Build() => IsSystem(parsed) ? new MultiparameterProblem(Texts(parsed), matrices, Parameters(parsed), scalars)
            : text is not null ? new NonlinearProblem(text, matrices, scalars, lambda)
            : matrices.ContainsKey("C4") ? EllipsoidExample.Problem(matrices)
            : Example.Coupled(matrices);
    }

    private string[] Texts(ParseResult parsed) => parsed.GetValue(equation) ?? [];

    private bool IsSystem(ParseResult parsed) => Texts(parsed).Length > 1 || parsed.Has(parameters);

    private string? OnlyText(ParseResult parsed) => IsSystem(parsed) ? null : Texts(parsed).FirstOrDefault();

    private string[]? Parameters(ParseResult parsed) => parsed.GetValue(parameters)?.Split(',', StringSplitOptions.TrimEntries);

    private Dictionary<string, Complex> Scalars(ParseResult parsed)
    {
        var scalars = new Dictionary<string, Complex>();
        foreach (var (name, value) in (parsed.GetValue(set) ?? []).Select(Assignment))
            if (!scalars.TryAdd(name, value))
                throw new TwoparException($"--set gives {name} twice. Keep one.");
        return scalars;
    }
}

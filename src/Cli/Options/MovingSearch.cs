using System.CommandLine;
using Twopar.LinearAlgebra;
using Twopar.Solvers;
using Twopar.Symbolic;

namespace Twopar.Cli;

/// <summary>
/// The search options of a sweep, in which the target and the radius may be expressions in the varied scalar.
/// At each value they are replaced by numbers and read as those of a solve, so the two commands cannot differ.
/// </summary>
internal sealed class MovingSearch
{
    private readonly SearchOptions search = new();
    private readonly Command solve = new("solve");
    private readonly Option<string?>[] moving =
    [
        Flags.Text("--near", "Z", "The target for λ: a number, or an expression in the varied scalar such as w/3.1."),
        Flags.Text("--radius", "R", "Follow all eigenvalues with |λ − Z| < R. It may be an expression too."),
    ];

    public MovingSearch()
    {
        foreach (var option in search.All)
        {
            solve.Add(option);
            option.Hidden = option.Name is "--method" or "--branch" or "--mu" or "--steps";
        }

        All = [.. search.All.Select(option => Array.Find(moving, own => own.Name == option.Name) ?? option)];
    }

    public Option[] All { get; }

    /// <summary>The query at each value of the scalar. A value at which it is invalid is refused at once.</summary>
    public Func<double, Query> Read(ParseResult parsed, string scalar, IReadOnlyList<double> values, string suggestion)
    {
        var vocabulary = new Vocabulary([], [scalar], Cylinder.Function);
        var words = All.Where(parsed.Has).SelectMany(option => Words(option, parsed.Words(option)));
        var line = words.Select(word => (word.Text, Expression: word.MayMove ? Moving(word.Flag, word.Text, vocabulary) : null)).ToList();
        var (method, first) = At(values[0]);
        if (method is not DefaultSolver)
            throw new TwoparException($"A sweep follows and counts all modes, which {method.Name} does not. Leave out --method.");
        if (line.TrueForAll(word => word.Expression is null))
            return _ => first;
        foreach (var value in values)
            At(value);
        return value => At(value).Query;

        (Method Method, Query Query) At(double value)
        {
            var known = new Dictionary<string, Complex> { [scalar] = value };
            string[] texts = [.. line.Select(word => word.Expression is { } formula ? Digits.Exact(formula.Evaluate(known)) : word.Text)];
            lock (solve)
            {
                var numbers = solve.Parse(texts, Usage.Syntax);
                return numbers.Errors is [var error, ..]
                    ? throw new TwoparException($"At {scalar} = {Digits.Exact(value)}: {error.Message}")
                    : search.Read(numbers, suggestion);
            }
        }
    }

    /// <summary>The expression that a text is; null for a number, and for a target that names its parameter.</summary>
    private static Expression? Moving(string flag, string text, Vocabulary vocabulary) =>
        NumberArgument.ParseComplex(text) is not null || text.Contains('=', StringComparison.Ordinal) || !text.Any(char.IsLetter)
            ? null
            : PairExpressions.Reading(flag, text, () => Expression.Parse(text, vocabulary));

    private IEnumerable<(string Flag, string Text, bool MayMove)> Words(Option option, IEnumerable<string> tokens) =>
        tokens.Select(token => (option.Name, token, moving.Contains(option))).Prepend((option.Name, option.Name, false));
}

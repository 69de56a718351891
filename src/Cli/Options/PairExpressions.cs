using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Cli;

/// <summary>A quantity that is computed from an eigenpair's named values, such as <c>speed=w/re(k)</c>.</summary>
internal sealed record NamedExpression(string Name, Expression Expression)
{
    /// <summary>Its value. A real expression has none where it takes the root or logarithm of a negative number.</summary>
    public Complex At(IReadOnlyDictionary<string, Complex> values) =>
        Expression.Evaluate(values) is var value && Expression.IsReal && value.Imaginary != 0 ? double.NaN : value;
}

/// <summary>What expressions know of every eigenpair, be it of a solve or of a sweep.</summary>
internal readonly record struct PairValues(Complex Lambda, Complex Mu, IReadOnlyList<int> Sheets, double ErrorBound);

/// <summary>
/// Reads what a command line computes from each eigenpair: columns, and other expressions and comparisons that may use those.
/// They know the problem's scalars, the eigenvalue, μ, and whatever else the command adds.
/// </summary>
internal sealed class PairExpressions
{
    private readonly Dictionary<string, Complex> scalars;
    private readonly string eigenvalue;
    private readonly List<NamedExpression> columns = [];

    /// <summary>Each name, and whether its value is always real.</summary>
    private readonly OrderedDictionary<string, bool> names = [];

    /// <param name="eigenvalue">The user's name for λ, if it has one.</param>
    /// <param name="scalars">The problem's scalars.</param>
    /// <param name="columns">The texts NAME=EXPR of --column. Each may use those before it.</param>
    /// <param name="further">Further names, whose values <see cref="ValuesAt"/> is given.</param>
    public PairExpressions(
        string? eigenvalue,
        IReadOnlyDictionary<string, Complex> scalars,
        IEnumerable<string> columns,
        params (string Name, bool IsReal)[] further)
    {
        (this.eigenvalue, this.scalars) = (eigenvalue ?? "lambda", new(scalars));
        names[this.eigenvalue] = false;
        foreach (var (name, isReal) in scalars.Select(scalar => (scalar.Key, scalar.Value.Imaginary == 0)).Concat(further))
            names.TryAdd(name, isReal);
        foreach (var (name, isReal) in ((string, bool)[])[("lambda", false), ("mu", false), ("sheet", true), ("errorBound", true)])
            names.TryAdd(name, isReal);
        foreach (var text in columns)
            AddColumn(text);
    }

    public IReadOnlyList<NamedExpression> Columns => columns;

    private Vocabulary Vocabulary => new(Names(isReal: false), Names(isReal: true), Cylinder.Function);

    /// <summary>Reads a flag's text, and names the flag if that is refused.</summary>
    public static T Reading<T>(string flag, string text, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (EquationException refusal)
        {
            var column = refusal.Column > 0 ? $", column {refusal.Column}" : "";
            throw new TwoparException($"In {flag} {Wording.Quote(text)}{column}: {refusal.Reason}", refusal);
        }
    }

    /// <summary>An expression that must be real, as one that is plotted or changes sign.</summary>
    public NamedExpression Real(string flag, string text) => Parse(flag, text) is { IsReal: true } expression
        ? new(text, expression)
        : throw new TwoparException($"{flag} needs a real value, and {Wording.Quote(text)} may be complex. Take its re, im or abs.");

    public Condition Comparison(string flag, string text) => Reading(flag, text, () => Condition.Parse(text, Vocabulary));

    /// <summary>The value of every name, the columns' included. A name of the user's own comes before a built-in one.</summary>
    public Dictionary<string, Complex> ValuesAt(PairValues pair, params ReadOnlySpan<(string Name, Complex Value)> further)
    {
        var values = new Dictionary<string, Complex>(scalars) { [eigenvalue] = pair.Lambda };
        foreach (var (name, value) in further)
            values.TryAdd(name, value);
        values.TryAdd("lambda", pair.Lambda);
        values.TryAdd("mu", pair.Mu);
        values.TryAdd("sheet", pair.Sheets.Count(sheet => sheet != 0));
        values.TryAdd("errorBound", pair.ErrorBound);
        foreach (var column in columns)
            values[column.Name] = column.At(values);
        return values;
    }

    private IEnumerable<string> Names(bool isReal) => names.Where(name => name.Value == isReal).Select(name => name.Key);

    private Expression Parse(string flag, string text) => Reading(flag, text, () => Expression.Parse(text, Vocabulary));

    private void AddColumn(string text)
    {
        // The name also becomes a variable of a MAT file.
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 and < 64 } name, var formula]
            || !char.IsAsciiLetter(name[0]) || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_'))
        {
            throw new TwoparException("--column needs a name of letters and digits, and an expression, "
                + $"such as hz=im(lambda)/(2*pi), not {Wording.Quote(text)}.");
        }

        var expression = Parse("--column", formula);
        if (name is "i" or "pi" || !names.TryAdd(name, expression.IsReal))
            throw new TwoparException($"--column cannot use the name {name}, which has a meaning already. Choose another.");
        columns.Add(new(name, expression));
    }
}

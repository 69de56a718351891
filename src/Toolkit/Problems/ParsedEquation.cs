using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Problems;

/// <summary>
/// An equation's text, read once by the symbolic layer, with the matrices that it names. Values for its scalars make a form of it.
/// That touches no matrix, and all its forms share one analysis of the pattern.
/// </summary>
internal sealed class ParsedEquation
{
    private readonly Symbolic.Equation equation;
    private readonly Coefficient[] matrices;

    /// <param name="text">The equation.</param>
    /// <param name="eigenvalue">The name of λ, if it is not <c>lambda</c>.</param>
    /// <param name="matrix">The matrix of a name.</param>
    /// <param name="given">The scalars that the caller gives.</param>
    /// <param name="stored">The value of a scalar that is stored with the matrices, if there is one.</param>
    public ParsedEquation(
        string text,
        string? eigenvalue,
        Func<string, Coefficient> matrix,
        IReadOnlyDictionary<string, Complex>? given,
        Func<string, Complex?> stored)
    {
        given ??= new Dictionary<string, Complex>();
        equation = Read(text, eigenvalue, stored("pi") is null ? given.Keys : [.. given.Keys, "pi"]);
        Scalars = ValuesOf(equation.Scalars, given, stored);
        var named = equation.Matrices.Where(part => !part.IsIdentity).ToDictionary(part => part.Name, part => matrix(part.Name));
        if (named.Count == 0)
            throw new TwoparException("The equation has no matrix but I, so nothing gives its size. Name at least one other matrix.");
        var size = named.Values.First()?.RowCount ?? 0;
        matrices = Array.ConvertAll(equation.Matrices, part => part.IsIdentity ? Coefficient.Identity(size) : named[part.Name]);
        Form = new([Validation.Checked(Summands(Scalars), equation.Terms.Length)], Terms(Scalars));
    }

    public string Text => equation.Text;

    /// <summary>The values that the scalars were given.</summary>
    public IReadOnlyDictionary<string, Complex> Scalars { get; }

    /// <summary>The form for those values.</summary>
    public Form Form { get; }

    /// <summary>The form for other values of the scalars.</summary>
    public Form Bind(IReadOnlyDictionary<string, Complex> scalars) =>
        new([Form.Large.WithFactors(Validation.CheckFactors(Summands(scalars), equation.Terms.Length))], Terms(scalars));

    private static Symbolic.Equation Read(string text, string? eigenvalue, IEnumerable<string> scalars)
    {
        ArgumentNullException.ThrowIfNull(text, "equation");
        try
        {
            return Symbolic.Equation.Compile(text, eigenvalue, scalars, CancellationToken.None);
        }
        catch (EquationException refusal)
        {
            var column = refusal.Column > 0 ? $", column {refusal.Column}" : "";
            throw new TwoparException($"In the equation{column}: {refusal.Reason}", refusal);
        }
    }

    public static Dictionary<string, Complex> ValuesOf(
        IEnumerable<Occurrence> named, IReadOnlyDictionary<string, Complex> given, Func<string, Complex?> stored)
    {
        // A misspelt name comes first, since it is why the right one has no value.
        List<string> names = [.. named.Select(scalar => scalar.Name).Distinct()];
        if (given.Keys.FirstOrDefault(name => !names.Contains(name)) is { } unused)
        {
            var others = names.Count > 0 ? $"; it has {string.Join(", ", names)}" : "";
            throw new TwoparException($"A value is given for {unused}, but the equation has no such scalar{others}.");
        }

        var scalars = new Dictionary<string, Complex>();
        foreach (var scalar in named)
        {
            scalars[scalar.Name] = given.TryGetValue(scalar.Name, out var value) ? value : stored(scalar.Name) ?? throw new TwoparException(
                $"In the equation, column {scalar.Column}: the scalar {scalar.Name} has no value. Give it one. "
                + "A matrix's name starts with a capital letter.", Remedy.Scalar);
            Validation.CheckFinite(scalars[scalar.Name], $"The scalar {scalar.Name}");
        }

        return scalars;
    }

    /// <summary>The value of an expression in the scalars alone.</summary>
    public static ComplexDoubleDouble Value(Expr expression, IReadOnlyDictionary<string, Complex> scalars) =>
        expression.Fold(new PreciseArithmetic(scalars))(default);

    private Summand[] Summands(IReadOnlyDictionary<string, Complex> scalars) => [.. equation.Matrices.Zip(matrices, (part, matrix) =>
        new Summand(part.Name, matrix, Array.ConvertAll([part.Constant, part.Lambda, .. part.Terms], x => new Formula(x, scalars))))];

    private NonlinearTerm[] Terms(IReadOnlyDictionary<string, Complex> scalars) =>
        Array.TrueForAll(equation.Terms, term => term.Pencil is not null)
            ? WithPencils(scalars)
            : Array.ConvertAll(equation.Terms, new AnalyticTerms(scalars).Of);

    private NonlinearTerm[] WithPencils(IReadOnlyDictionary<string, Complex> scalars) => Array.ConvertAll(equation.Terms, term =>
    {
        var arithmetic = new PreciseArithmetic(scalars);
        var precise = term.Value.Fold(arithmetic);
        var (value, derivative) =
            (term.Value.ToFunction(scalars, Cylinder.Function), term.Derivative.ToFunction(scalars, Cylinder.Function));
        return new NonlinearTerm(
            term.Text, term.Sheets, value, derivative, Part(term.Pencil!.B1), Part(term.Pencil.B2), Part(term.Pencil.B3))
        {
            Precise = arithmetic.HasRounded ? null : precise,
            Formula = new(term.Value, scalars),
        };

        Complex[,] Part(Expr[,] entries)
        {
            var values = new Complex[entries.GetLength(0), entries.GetLength(1)];
            for (var i = 0; i < values.GetLength(0); i++)
                for (var j = 0; j < values.GetLength(1); j++)
                    values[i, j] = Value(entries[i, j], scalars).Rounded;
            return values;
        }
    });
}

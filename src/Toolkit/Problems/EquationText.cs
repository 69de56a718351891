using Twopar.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Problems;

/// <summary>Joins an equation's text, read by the symbolic layer, with the matrices and scalars that it names.</summary>
internal static class EquationText
{
    public static (Summand[] Summands, NonlinearTerm[] Terms) Bind(
        string text,
        string? eigenvalue,
        Func<string, Coefficient> matrix,
        IReadOnlyDictionary<string, Complex>? given,
        Func<string, Complex?> stored)
    {
        var equation = Read(text, eigenvalue, stored("pi") is null ? given?.Keys ?? [] : [.. given?.Keys ?? [], "pi"]);
        if (Array.Find(equation.Terms, term => term.Pencil is null) is { } analytic)
            throw new TwoparException($"In the equation, column {analytic.Span.Column}: {analytic.Text} has no pencil.");
        var scalars = Scalars(equation, given ?? new Dictionary<string, Complex>(), stored);
        var named = equation.Matrices.Where(part => !part.IsIdentity).ToDictionary(part => part.Name, part => matrix(part.Name));
        if (named.Count == 0)
            throw new TwoparException("The equation has no matrix but I, so nothing gives its size. Name at least one other matrix.");
        var size = named.Values.First()?.RowCount ?? 0;

        var summands = Array.ConvertAll(equation.Matrices, part => new Summand(
            part.Name, part.IsIdentity ? Coefficient.Identity(size) : named[part.Name],
            Value(part.Constant), Value(part.Lambda), Array.ConvertAll(part.Terms, Value)));
        var terms = Array.ConvertAll(equation.Terms, term => new NonlinearTerm(
            term.Text, term.Sheets,
            term.Value.ToFunction(scalars, Cylinder.Function), term.Derivative.ToFunction(scalars, Cylinder.Function),
            Values(term.Pencil!.B1), Values(term.Pencil.B2), Values(term.Pencil.B3)));
        return (summands, terms);

        Complex Value(Expr expression) => expression.Evaluate(scalars, Cylinder.Function);

        Complex[,] Values(Expr[,] expressions)
        {
            var values = new Complex[expressions.GetLength(0), expressions.GetLength(1)];
            for (var i = 0; i < values.GetLength(0); i++)
                for (var j = 0; j < values.GetLength(1); j++)
                    values[i, j] = Value(expressions[i, j]);
            return values;
        }
    }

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

    private static Dictionary<string, Complex> Scalars(
        Symbolic.Equation equation, IReadOnlyDictionary<string, Complex> given, Func<string, Complex?> stored)
    {
        var scalars = new Dictionary<string, Complex>();
        foreach (var scalar in equation.Scalars)
        {
            scalars[scalar.Name] = given.TryGetValue(scalar.Name, out var value) ? value : stored(scalar.Name) ?? throw new TwoparException(
                $"In the equation, column {scalar.Column}: the scalar {scalar.Name} has no value. Give it one (--set {scalar.Name}=…). "
                + "A matrix's name starts with a capital letter.");
            Validation.CheckFinite(scalars[scalar.Name], $"The scalar {scalar.Name}");
        }

        if (given.Keys.FirstOrDefault(name => !scalars.ContainsKey(name)) is not { } unused)
            return scalars;
        var others = scalars.Count > 0 ? $"; it has {string.Join(", ", scalars.Keys)}" : "";
        throw new TwoparException($"A value is given for {unused}, but the equation has no such scalar{others}.");
    }
}

using System.Numerics;
using Twopar.Generators.Proving;
using Twopar.Symbolic;

namespace Twopar.Generators.Emitting;

/// <summary>How tightly an expression in C# holds together.</summary>
internal enum Binding
{
    Sum,
    Product,
    Sign,
    Atom,
}

/// <summary>An expression in C#.</summary>
internal readonly record struct Code(string Text, Binding Binding = Binding.Atom)
{
    public string AtLeast(Binding binding) => Binding >= binding ? Text : $"({Text})";
}

/// <summary>
/// Prints the formulas of one method. The symbolic layer's evaluator folds over the same operations,
/// so the code does the same arithmetic in the same order as an equation given as text.
/// </summary>
internal sealed class Formulas(ProblemModel model) : IArithmetic<Code>
{
    private readonly SortedSet<string> functions = new(StringComparer.Ordinal);
    private bool usesImaginaryUnit;

    public string Of(Expr expression) => expression.Fold(this).Text;

    public string Function(Expr expression) => $"{Lambda().Text} => {Of(expression)}";

    public string Matrix(Expr[,] entries)
    {
        var indices = Enumerable.Range(0, entries.GetLength(0)).ToList();
        return SourceWriter.List($"new {Types.Complex}[,]\n{{", indices.Select(Row), ",\n}");

        string Row(int row) => $"{{ {string.Join(", ", indices.Select(column => Of(entries[row, column])))} }}";
    }

    /// <summary>The statements, with the local definitions that the formulas printed so far need.</summary>
    public string WithLocals(string statements)
    {
        var before = usesImaginaryUnit ? $"{Types.Complex} i = {Types.Complex}.ImaginaryOne;\n" : "";
        var after = functions.Count > 0 ? "\n\n" + string.Join("\n", functions.Select(Definition)) : "";
        return before + statements + after;

        string Definition(string name) =>
            $"static {Types.Complex} {model.Unused(name)}({Types.Complex} x, int n) => {Types.Support}.{name}(x, n);";
    }

    public Code Number(Complex value)
    {
        if (value.Imaginary == 0)
            return Real(value.Real);
        usesImaginaryUnit = true;
        var imaginary = value.Imaginary == 1 ? new Code("i") : Multiply(Real(value.Imaginary), new Code("i"));
        return value.Real == 0 ? imaginary : Add(Real(value.Real), imaginary);
    }

    public Code Scalar(string name) => new(Escape.Identifier(name));

    public Code Lambda() => Scalar(model.Eigenvalue);

    public Code Negate(Code x) => new("-" + x.AtLeast(Binding.Atom), Binding.Sign);

    public Code Add(Code x, Code y) => Binary(x, "+", y, Binding.Sum);

    public Code Subtract(Code x, Code y) => Binary(x, "-", y, Binding.Sum);

    public Code Multiply(Code x, Code y) => Binary(x, "*", y, Binding.Product);

    public Code Divide(Code x, Code y) => Binary(x, "/", y, Binding.Product);

    public Code Power(Code x, int n) => Call(nameof(Power), x, n);

    public Code Root(Code x, int k) => Call(nameof(Root), x, k);

    private static Code Real(double value) => new(Escape.Literal(value), value < 0 ? Binding.Sign : Binding.Atom);

    /// <summary>Rounding is not associative, so the right operand keeps its brackets.</summary>
    private static Code Binary(Code x, string symbol, Code y, Binding binding) =>
        new($"{x.AtLeast(binding)} {symbol} {y.AtLeast(binding + 1)}", binding);

    private Code Call(string function, Code x, int n)
    {
        functions.Add(function);
        return new($"{model.Unused(function)}({x.Text}, {n})");
    }
}

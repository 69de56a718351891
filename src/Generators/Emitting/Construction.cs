using Twopar.Generators.Proving;
using Twopar.Symbolic;
using static Twopar.Generators.Emitting.SourceWriter;

namespace Twopar.Generators.Emitting;

/// <summary>The statements of one method that builds a library problem from the matrices and scalars, with the pencils as code.</summary>
internal sealed class Construction(ProblemModel model)
{
    private readonly Formulas formulas = new(model);

    /// <summary>
    /// Assigns the problem that is solved. It has the derived pencils: a proved pencil of the user's may have further branches,
    /// or be singular at some λ or for some values of the scalars.
    /// </summary>
    public string Problem()
    {
        var first = model.Equations[0];
        var problem = model.IsTwoParameter
            ? List($"new {Types.TwoParameterProblem}(", [Summands("first", first), Summands("second", model.Equations[1])], ")")
            : List($"new {Types.NonlinearProblem}(", [Summands("summands", first), Terms()], ")");
        return formulas.WithLocals($"this.{Names.Field} = {problem};");
    }

    /// <summary>Returns the two-parameter form with a pencil of the user's as its second equation.</summary>
    public string TwoParameterForm(ScalarPencil pencil)
    {
        var form = model.Unused("form");
        var parts = new[] { pencil.B1, pencil.B2, pencil.B3 }
            .Select(part => $"global::MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray({formulas.Matrix(part)})");
        var problem = List($"new {Types.TwoParameterProblem}(", [$"{form}.A1", $"{form}.A2", $"{form}.A3", .. parts], ")");
        var derived = $"{Types.TwoParameterProblem} {form} = this.{Names.Field}.ToTwoParameterProblem();";
        return formulas.WithLocals($"{derived}\nreturn {problem};");
    }

    private static string Collection(string parameter, string[] items) =>
        items.Length == 0 ? $"{parameter}: []" : List($"{parameter}:\n[", items, ",\n]");

    /// <summary>One of two equations may have no matrix but I. It is then a scalar equation that ties μ to λ.</summary>
    private static string Size(Equation equation) =>
        Array.Find(equation.Matrices, part => !part.IsIdentity) is { } sized ? $"{Escape.Identifier(sized.Name)}.RowCount" : "1";

    private string Summands(string parameter, Equation equation) =>
        Collection(parameter, [.. equation.Matrices.Select(part => Summand(part, equation))]);

    private string Summand(MatrixPart part, Equation equation)
    {
        var matrix = part.IsIdentity ? $"{Types.Support}.Identity({Size(equation)})" : Escape.Identifier(part.Name);
        var nonlinear = string.Join(", ", (model.IsTwoParameter ? [part.Mu] : part.Terms).Select(formulas.Of));
        var coefficients = $"constant: {formulas.Of(part.Constant)}, linear: {formulas.Of(part.Lambda)}, nonlinear: [{nonlinear}]";
        return $"new({Escape.Literal(part.Name)}, {matrix}, {coefficients})";
    }

    private string Terms() => Collection("terms", [.. model.Terms.Select(Term)]);

    private string Term(Term term) => List(
        "new(",
        [
            Escape.Literal(term.Text),
            $"sheets: {term.Sheets}",
            $"value: {formulas.Function(term.Value)}",
            $"derivative: {formulas.Function(term.Derivative)}",
            $"b1: {formulas.Matrix(term.Pencil.B1)}",
            $"b2: {formulas.Matrix(term.Pencil.B2)}",
            $"b3: {formulas.Matrix(term.Pencil.B3)}",
        ],
        ")");
}

using Twopar.Generators.Proving;
using Twopar.Symbolic;
using static Twopar.Generators.Emitting.SourceWriter;

namespace Twopar.Generators.Emitting;

/// <summary>
/// The expressions that build a library problem from the class's texts and properties. The library reads the texts as it does any
/// other, so a generated class computes exactly what its equation does.
/// </summary>
internal static class Construction
{
    /// <summary>
    /// The problem that is solved. It has the derived pencils: a proved pencil of the user's may have further branches,
    /// or be singular at some λ or for some values of the scalars.
    /// </summary>
    public static string Problem(ProblemModel model) => model.System is not null ? System(model) : List(
        model.IsTwoParameter ? $"{Types.Support}.TwoEquations(" : $"new {Types.NonlinearProblem}(",
        [.. Names.Constants.Take(model.Equations.Count), .. Bindings(model)],
        ")");

    /// <summary>The two-parameter form with a pencil of the user's as its second equation.</summary>
    public static string TwoParameterForm(ProblemModel model, PencilCheck own) =>
        List($"{Types.Support}.WithPencil(", [Names.Constants[0], Escape.Literal(own.Text), .. Bindings(model)], ")");

    private static string System(ProblemModel model)
    {
        var bindings = Bindings(model);
        return List($"new {Types.MultiparameterProblem}(", [Strings(model.Texts), bindings[0], Strings(model.Unknowns), bindings[1]], ")");

        static string Strings(string[] texts) => $"new string[] {{ {string.Join(", ", texts.Select(Escape.Literal))} }}";
    }

    private static string[] Bindings(ProblemModel model)
    {
        return [Named("Matrices", isMatrix: true), Named("Scalars", isMatrix: false), $"eigenvalue: {Escape.Literal(model.Eigenvalue)}"];

        string Named(string call, bool isMatrix)
        {
            var pairs = model.Parameters.Where(p => p.IsMatrix == isMatrix).Select(p => $"({Escape.Literal(p.Name)}, this.{p.Identifier})");
            return $"{Types.Support}.{call}({string.Join(", ", pairs)})";
        }
    }
}

using Twopar.Generators.Reading;
using Twopar.Symbolic;

namespace Twopar.Generators.Proving;

/// <summary>A declaration that has been read and proved: all that the emitter needs.</summary>
/// <param name="Type">Where the members go.</param>
/// <param name="Equations">One equation in λ, or two in λ and μ.</param>
/// <param name="Parameters">The matrices and then the scalars, each in order of first appearance.</param>
/// <param name="OwnPencils">The user's pencils in λ and μ.</param>
internal sealed record ProblemModel(
    HostType Type, IReadOnlyList<Equation> Equations, IReadOnlyList<Parameter> Parameters, IReadOnlyList<PencilCheck> OwnPencils)
{
    public bool IsTwoParameter => Equations.Count == 2;

    public Term[] Terms => Equations[0].Terms;

    public string Eigenvalue => Equations[0].Eigenvalue;
}

/// <summary>A matrix or a scalar that the user supplies. Its parameter and its property are spelled as in the equation.</summary>
internal sealed record Parameter(string Name, bool IsMatrix, Reporting.Place Place)
{
    public string Identifier => Escape.Identifier(Name);

    public string Kind => IsMatrix ? "matrix" : "scalar";
}

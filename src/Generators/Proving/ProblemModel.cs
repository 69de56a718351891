using Twopar.Generators.Reading;
using Twopar.Symbolic;

namespace Twopar.Generators.Proving;

/// <summary>A declaration that has been read and proved: all that the emitter needs.</summary>
/// <param name="Type">Where the members go.</param>
/// <param name="Equations">One equation in λ, or two that are linear in λ and μ; none if it is a <see cref="System"/>.</param>
/// <param name="Parameters">The matrices and then the scalars, each in order of first appearance.</param>
/// <param name="OwnPencils">The user's pencils in λ and μ.</param>
internal sealed record ProblemModel(
    HostType Type, IReadOnlyList<Equation> Equations, IReadOnlyList<Parameter> Parameters, IReadOnlyList<PencilCheck> OwnPencils)
{
    public bool IsTwoParameter => Equations.Count == 2;

    /// <summary>Equations in named parameters, or polynomial ones.</summary>
    public EquationSystem? System { get; init; }

    public string[] Texts => System is { } system ? [.. system.Equations.Select(x => x.Text)] : [.. Equations.Select(x => x.Text)];

    public Term[] Terms => System is null ? Equations[0].Terms : [];

    /// <summary>The names of all that is solved for.</summary>
    public string[] Unknowns => System?.Parameters ?? [Equations[0].Eigenvalue];

    public string Eigenvalue => Unknowns[0];
}

/// <summary>A matrix or a scalar that the user supplies. Its parameter and its property are spelled as in the equation.</summary>
internal sealed record Parameter(string Name, bool IsMatrix, Reporting.Place Place)
{
    public string Identifier => Escape.Identifier(Name);

    public string Kind => IsMatrix ? "matrix" : "scalar";
}

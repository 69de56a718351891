using Twopar.Problems;

namespace Twopar;

/// <summary>
/// An eigenvalue problem: a <see cref="TwoParameterProblem"/> or a <see cref="NonlinearProblem"/>.
/// It is immutable, and several threads may solve it at once.
/// </summary>
public abstract partial class Problem
{
    private protected Problem(Form form) => Form = form;

    /// <summary>n, the size of the matrices that act on x.</summary>
    public int Size => Form.Large.Size;

    /// <summary>The problem over the user's own matrices.</summary>
    internal Form Form { get; }

    /// <summary>The equations as they were written; none if the problem was not made from text.</summary>
    internal IReadOnlyList<string> Texts { get; init; } = [];

    /// <summary>
    /// The problem over the matrices in whose norms η and κ are reported. An equation in several parameters has one for each,
    /// such as A1, A2 and A3, whatever matrices add up to those.
    /// </summary>
    internal Form Measured => field ??= MeasuredOf(Form);

    /// <summary>The scalars that a sweep may vary; null if the problem did not come from text.</summary>
    internal Binding? Binding { get; init; }

    internal static Form MeasuredOf(Form form) =>
        form.HasOneEquation ? form : form.With(form.Equations.Select(equation => equation.Collected));
}

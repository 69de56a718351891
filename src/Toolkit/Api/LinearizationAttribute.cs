namespace Twopar;

/// <summary>
/// Gives your own pencil for a nonlinear term of an <see cref="EigenproblemAttribute"/>. The compiler proves it, and a wrong one is
/// an error that shows its determinant. The class's two-parameter form has this pencil as its second equation.
/// A pencil in blocks of the equation's matrices, such as <c>[lambda*M + C, K; -I, lambda*I]</c>, is only proved.
/// </summary>
/// <param name="pencil">B(λ, μ) by rows, such as <c>[-mu, lambda; lambda, -1]</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class LinearizationAttribute(string pencil) : Attribute
{
    /// <summary>The pencil as it was written.</summary>
    public string Pencil { get; } = pencil;
}

namespace Twopar;

/// <summary>
/// Declares an eigenvalue problem on a partial class. The compiler checks the equation, proves its pencils,
/// and writes the class: a constructor with a parameter for each matrix and scalar, and the calls that solve it.
/// </summary>
/// <example>
/// <code>
/// [Eigenproblem("K - lambda*M + i*sqrt(lambda - cutoff^2)*W")]
/// public sealed partial class Cavity;
/// </code>
/// </example>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class EigenproblemAttribute : Attribute
{
    /// <summary>Declares T(λ) x = 0.</summary>
    /// <param name="equation">T(λ). A name with a capital first letter is a matrix, and any other a scalar.</param>
    public EigenproblemAttribute(string equation) => Equation = equation;

    /// <summary>Declares the two-parameter problem A(λ, μ) x = 0, B(λ, μ) y = 0.</summary>
    /// <param name="equation">A(λ, μ), linear in <c>lambda</c> and <c>mu</c>.</param>
    /// <param name="secondEquation">B(λ, μ), likewise.</param>
    public EigenproblemAttribute(string equation, string secondEquation) => (Equation, SecondEquation) = (equation, secondEquation);

    /// <summary>The only equation, or the first of two.</summary>
    public string Equation { get; }

    /// <summary>The second equation of a two-parameter problem.</summary>
    public string? SecondEquation { get; }

    /// <summary>The name that the equations use for λ, if it is not <c>lambda</c>.</summary>
    public string? Eigenvalue { get; set; }

    /// <summary>The names that are scalars although they start with a capital, such as <c>["Omega"]</c>.</summary>
    public string[]? Scalars { get; set; }
}

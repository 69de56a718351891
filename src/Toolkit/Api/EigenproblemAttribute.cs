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
    /// <param name="equation">A(λ, μ), linear or polynomial in <c>lambda</c> and <c>mu</c>.</param>
    /// <param name="secondEquation">B(λ, μ), likewise.</param>
    public EigenproblemAttribute(string equation, string secondEquation) => (Equation, SecondEquation) = (equation, secondEquation);

    /// <summary>Declares k linear equations in the k <see cref="Parameters"/>.</summary>
    /// <param name="equation">The first equation, such as <c>A1 + lambda*A2 + mu*A3 + nu*A4</c>.</param>
    /// <param name="secondEquation">The second.</param>
    /// <param name="furtherEquations">The others.</param>
    public EigenproblemAttribute(string equation, string secondEquation, params string[] furtherEquations)
        : this(equation, secondEquation) => FurtherEquations = furtherEquations;

    /// <summary>The equations after the second.</summary>
    public IReadOnlyList<string> FurtherEquations { get; } = [];

    /// <summary>A name for each parameter of several equations, such as <c>["lambda", "mu", "nu"]</c>.</summary>
    public string[]? Parameters { get; set; }

    /// <summary>The only equation, or the first of several.</summary>
    public string Equation { get; }

    /// <summary>The second equation of a two-parameter problem.</summary>
    public string? SecondEquation { get; }

    /// <summary>The name that the equations use for λ, if it is not <c>lambda</c>.</summary>
    public string? Eigenvalue { get; set; }

    /// <summary>The names that are scalars although they start with a capital, such as <c>["Omega"]</c>.</summary>
    public string[]? Scalars { get; set; }
}

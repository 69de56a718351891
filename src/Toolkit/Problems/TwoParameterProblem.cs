using Twopar.Problems;

namespace Twopar;

/// <summary>(A1 + λ A2 + μ A3) x = 0 and (B1 + λ B2 + μ B3) y = 0.</summary>
/// <example>
/// <code>
/// var solution = new TwoParameterProblem(a1, a2, a3, b1, b2, b3).Solve(near: 18, count: 6);
/// foreach (var pair in solution.Eigenpairs)
///     Console.WriteLine($"{pair.Lambda} ± {pair.ErrorBound}");
/// </code>
/// </example>
public sealed partial class TwoParameterProblem : Problem
{
    /// <summary>The problem of six matrices. Math.NET matrices, real or complex, dense or sparse, convert by themselves.</summary>
    /// <exception cref="TwoparException">
    /// A matrix is not square, differs in size from the others of its equation, or is not finite.
    /// </exception>
    public TwoParameterProblem(Coefficient a1, Coefficient a2, Coefficient a3, Coefficient b1, Coefficient b2, Coefficient b3)
        : this(Equation.OfParts('A', a1, a2, a3).Summands, Equation.OfParts('B', b1, b2, b3).Summands)
    {
    }

    /// <summary>The problem of two equations, each a sum of matrices whose factors are linear in λ and μ.</summary>
    /// <param name="first">The equation for x. Each summand's one nonlinear factor is its multiple of μ.</param>
    /// <param name="second">The equation for y, likewise.</param>
    /// <exception cref="TwoparException">
    /// A matrix is not square, differs in size from the others of its equation, or is not finite.
    /// </exception>
    public TwoParameterProblem(IReadOnlyList<Summand> first, IReadOnlyList<Summand> second)
        : base(new([Validation.Checked(Validation.Items(first), 1, 'A'), Validation.Checked(Validation.Items(second), 1, 'B')], []))
    {
    }

    /// <summary>The first equation's constant part.</summary>
    public Coefficient A1 => Measured.Large.Matrices[0];

    /// <summary>The first equation's multiple of λ.</summary>
    public Coefficient A2 => Measured.Large.Matrices[1];

    /// <summary>The first equation's multiple of μ.</summary>
    public Coefficient A3 => Measured.Large.Matrices[2];

    /// <summary>The second equation's constant part.</summary>
    public Coefficient B1 => Measured.Equations[1].Matrices[0];

    /// <summary>The second equation's multiple of λ.</summary>
    public Coefficient B2 => Measured.Equations[1].Matrices[1];

    /// <summary>The second equation's multiple of μ.</summary>
    public Coefficient B3 => Measured.Equations[1].Matrices[2];
}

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
        : this(Equation.OfPencil('A', a1, a2, a3).Summands, Equation.OfPencil('B', b1, b2, b3).Summands)
    {
    }

    /// <summary>The problem of two equations, each a sum of matrices whose factors are linear in λ and μ.</summary>
    /// <param name="first">The equation for x. Each summand's one nonlinear factor is its multiple of μ.</param>
    /// <param name="second">The equation for y, likewise.</param>
    /// <exception cref="TwoparException">
    /// A matrix is not square, differs in size from the others of its equation, or is not finite.
    /// </exception>
    public TwoParameterProblem(IReadOnlyList<Summand> first, IReadOnlyList<Summand> second)
        : base(new Form(Collected('A', Validation.Items(first)), Collected('B', Validation.Items(second))))
    {
    }

    /// <summary>The first equation's constant part.</summary>
    public Coefficient A1 => Form.Large.Matrices[0];

    /// <summary>The first equation's multiple of λ.</summary>
    public Coefficient A2 => Form.Large.Matrices[1];

    /// <summary>The first equation's multiple of μ.</summary>
    public Coefficient A3 => Form.Large.Matrices[2];

    /// <summary>The second equation's constant part.</summary>
    public Coefficient B1 => Form.Small!.Matrices[0];

    /// <summary>The second equation's multiple of λ.</summary>
    public Coefficient B2 => Form.Small!.Matrices[1];

    /// <summary>The second equation's multiple of μ.</summary>
    public Coefficient B3 => Form.Small!.Matrices[2];

    /// <summary>Whether <see cref="Load"/> found MultiParEig's names and signs.</summary>
    internal bool IsMultiParEig { get; private init; }

    /// <summary>
    /// The problem of the matrices named A1, A2, A3, B1, B2 and B3. If there are C1 and C2 instead of A3 and B3,
    /// it is MultiParEig's A1 x = λ B1 x + μ C1 x and A2 y = λ B2 y + μ C2 y.
    /// </summary>
    /// <exception cref="TwoparException">A matrix is missing, both conventions fit, or the matrices do not fit together.</exception>
    public static TwoParameterProblem Load(MatrixSet matrices)
    {
        ArgumentNullException.ThrowIfNull(matrices);
        var (ours, theirs) = (Present("A3") + Present("B3"), Present("C1") + Present("C2"));
        if (ours == 2 && theirs == 2)
        {
            throw new TwoparException($"{matrices.Path} has A3 and B3, and also MultiParEig's C1 and C2, "
                + "in whose convention A2 and B1 mean other things. Remove one of the pairs.");
        }

        return theirs > ours
            ? new(Toolbox('1'), Toolbox('2')) { IsMultiParEig = true }
            : new(matrices["A1"], matrices["A2"], matrices["A3"], matrices["B1"], matrices["B2"], matrices["B3"]);

        int Present(string name) => matrices.Contains(name) ? 1 : 0;

        Summand[] Toolbox(char k) => [Named($"A{k}", 1, 0, 0), Named($"B{k}", 0, -1, 0), Named($"C{k}", 0, 0, -1)];

        Summand Named(string name, int constant, int linear, int nonlinear) => new(name, matrices[name], constant, linear, nonlinear);
    }

    private static Equation Collected(char letter, IReadOnlyList<Summand> summands)
    {
        var equation = Validation.Checked(summands, terms: 1);
        return Equation.OfPencil(letter, equation.Part(0), equation.Part(1), equation.Part(2));
    }
}

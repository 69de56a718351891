using Twopar.Problems;

namespace Twopar;

public sealed partial class NonlinearProblem
{
    /// <summary>
    /// The problem of an equation such as <c>K - lambda*M + i*sqrt(lambda - cutoff^2)*W</c>, over the matrices of a file or folder.
    /// </summary>
    /// <param name="equation">The equation. Names with a capital first letter are matrices, and others are scalars.</param>
    /// <param name="matrices">The matrices. A 1×1 variable among them may give a scalar.</param>
    /// <param name="scalars">The scalars' values, which come before those of <paramref name="matrices"/>.</param>
    /// <param name="eigenvalue">The name of λ, if it is not <c>lambda</c>.</param>
    /// <exception cref="TwoparException">The equation is refused, a name has no value, or the matrices do not fit together.</exception>
    public NonlinearProblem(
        string equation, MatrixSet matrices, IReadOnlyDictionary<string, Complex>? scalars = null, string? eigenvalue = null)
        : this(new ParsedEquation(equation, eigenvalue, Lookup(matrices), scalars, name => StoredScalar(matrices, name)))
    {
    }

    private static Complex? StoredScalar(MatrixSet matrices, string name) => matrices.TryGetScalar(name, out var value) ? value : null;

    private static Func<string, Coefficient> Lookup(MatrixSet matrices)
    {
        ArgumentNullException.ThrowIfNull(matrices);
        return name => matrices[name];
    }
}

public sealed partial class TwoParameterProblem
{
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
}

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

    internal static Complex? StoredScalar(MatrixSet matrices, string name) => matrices.TryGetScalar(name, out var value) ? value : null;

    internal static Func<string, Coefficient> Lookup(MatrixSet matrices)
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
            ? new(Toolbox(0), Toolbox(1)) { IsMultiParEig = true }
            : new(matrices["A1"], matrices["A2"], matrices["A3"], matrices["B1"], matrices["B2"], matrices["B3"]);

        int Present(string name) => matrices.Contains(name) ? 1 : 0;

        Summand[] Toolbox(int equation) => MultiparameterProblem.Toolbox(matrices, equation, parameters: 2);
    }
}

public sealed partial class MultiparameterProblem
{
    /// <summary>The problem of equations such as <c>A1 + lambda*A2 + mu*A3 + nu*A4</c>, over the matrices of a file or folder.</summary>
    /// <param name="equations">The equations. Names with a capital first letter are matrices, and others are scalars.</param>
    /// <param name="matrices">The matrices. A 1×1 variable among them may give a scalar.</param>
    /// <param name="parameters">A name for each parameter; by default <c>lambda</c> and <c>mu</c>.</param>
    /// <param name="scalars">The scalars' values, which come before those of <paramref name="matrices"/>.</param>
    /// <exception cref="TwoparException">An equation is refused, a name has no value, or the matrices do not fit together.</exception>
    public MultiparameterProblem(
        IReadOnlyList<string> equations,
        MatrixSet matrices,
        IReadOnlyList<string>? parameters = null,
        IReadOnlyDictionary<string, Complex>? scalars = null)
        : this(new ParsedSystem(
            Validation.Items(equations),
            Names(parameters),
            NonlinearProblem.Lookup(matrices),
            scalars,
            name => NonlinearProblem.StoredScalar(matrices, name)))
    {
    }

    /// <summary>Whether <see cref="Load"/> found MultiParEig's names and signs.</summary>
    internal bool IsMultiParEig { get; private init; }

    /// <summary>
    /// The problem of three or more equations whose matrices are named A1 … A4, B1 … B4 and C1 … C4, or as in MultiParEig's
    /// A1 x = λ B1 x + μ C1 x + ν D1 x, with A2 … D2 and A3 … D3. More parameters continue either pattern.
    /// </summary>
    /// <param name="matrices">The matrices.</param>
    /// <param name="parameters">A name for each parameter; by default lambda, mu, nu, p4, p5 and so on.</param>
    /// <exception cref="TwoparException">A matrix is missing, both conventions fit, or the matrices do not fit together.</exception>
    public static MultiparameterProblem Load(MatrixSet matrices, IReadOnlyList<string>? parameters = null)
    {
        ArgumentNullException.ThrowIfNull(matrices);
        var k = Validation.CheckEquationCount(parameters?.Count ?? Math.Max(3, CountIn(matrices)));
        var names = Names(parameters) ?? Coordinates.Standard(k).Names;
        if (names.Distinct().Count() < k || Array.Exists(names, string.IsNullOrWhiteSpace))
            throw new TwoparException("Each parameter needs a name of its own.");
        if (CountIn(matrices) is var stored && stored > k)
            throw new TwoparException($"{matrices.Path} has {stored} equations, but {k} parameters are named. Name one for each equation.");
        var (ours, theirs) = (matrices.Contains(Name(k - 1, k)), matrices.Contains(Name(k, k - 1)));
        if (ours && theirs)
        {
            throw new TwoparException($"{matrices.Path} has {Name(k - 1, k)}, and also MultiParEig's {Name(k, k - 1)}, "
                + "in whose convention A2 and B1 mean other things. Write out the equations.");
        }

        Summand[][] equations = [.. Enumerable.Range(0, k).Select(i => theirs
            ? Toolbox(matrices, i, k)
            : Equation.OfParts((char)('A' + i), [.. Enumerable.Range(0, k + 1).Select(part => matrices[Name(i, part)])]).Summands)];
        return new(Validation.Checked(equations, new Coordinates(names, []))) { IsMultiParEig = theirs };
    }

    /// <summary>The number of equations whose matrices a set has in full, in either convention; two if it has no more.</summary>
    internal static int CountIn(MatrixSet matrices)
    {
        return Enumerable.Range(3, 'Z' - 'A' - 3).TakeWhile(k => matrices.Contains(Name(k - 1, k - 1)))
            .LastOrDefault(k => HasAll(k, k + 1) || HasAll(k + 1, k), 2);

        bool HasAll(int letters, int numbers) =>
            Enumerable.Range(0, letters * numbers).All(j => matrices.Contains(Name(j / numbers, j % numbers)));
    }

    /// <summary>One of MultiParEig's equations, whose letters run over the parts and whose number is the equation's.</summary>
    internal static Summand[] Toolbox(MatrixSet matrices, int equation, int parameters) =>
    [
        .. Enumerable.Range(0, parameters + 1).Select(part => new Summand(
            Name(part, equation),
            matrices[Name(part, equation)],
            [.. Enumerable.Range(0, parameters + 1).Select(j => new Complex(j != part ? 0 : j == 0 ? 1 : -1, 0))])),
    ];

    private static string Name(int letter, int number) => $"{(char)('A' + letter)}{number + 1}";
}

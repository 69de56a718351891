using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>
/// The coordinates in which k equations are linear: their k parameters, and after those the higher monomials λ^a μ^b of two
/// polynomial equations.
/// </summary>
/// <param name="Names">The parameters' names.</param>
/// <param name="Monomials">The exponents of λ and μ in each monomial of degree two or more.</param>
internal sealed record Coordinates(string[] Names, int[][] Monomials)
{
    /// <summary>Those of an equation in λ alone, whose further coordinates are its terms.</summary>
    public static Coordinates None { get; } = new([], []);

    public static Coordinates LambdaAndMu { get; } = Standard(2);

    public bool IsPolynomial => Monomials.Length > 0;

    /// <summary>lambda, mu and nu, and then p4, p5 and so on.</summary>
    public static Coordinates Standard(int count) =>
        new([.. Enumerable.Range(0, count).Select(j => j switch { 0 => "lambda", 1 => "mu", 2 => "nu", _ => $"p{j + 1}" })], []);

    /// <summary>The position of a parameter.</summary>
    public int IndexOf(string name) => Array.FindIndex(Names, own => Spelled(own) == Spelled(name)) is >= 0 and var index
        ? index
        : throw new TwoparException(Names is []
            ? $"An equation in one eigenvalue has no parameter {Wording.Quote(name)}. Give the target without a name."
            : $"The problem has no parameter {Wording.Quote(name)}. It has {string.Join(", ", Names)}.");

    /// <summary>The coordinates after λ, with each monomial computed from the parameters.</summary>
    public ComplexDoubleDouble[] PreciseValues(Complex lambda, Complex[] mu) =>
        [mu[0], .. Monomials.Select(powers => Power(lambda, powers[0]) * Power(mu[0], powers[1]))];

    /// <inheritdoc cref="PreciseValues"/>
    public Complex[] Values(Complex lambda, Complex[] mu) => Array.ConvertAll(PreciseValues(lambda, mu), value => value.Rounded);

    /// <summary>For each parameter, the derivatives of all coordinates by it.</summary>
    public Complex[][] Tangents(Complex lambda, Complex[] mu) => [.. Names.Select(Complex[] (_, j) =>
    [
        .. Names.Select((_, i) => i == j ? Complex.One : 0),
        .. Monomials.Select(powers => powers[j] * (Power(lambda, powers[0] - 1 + j) * Power(mu[0], powers[1] - j)).Rounded),
    ])];

    private static ComplexDoubleDouble Power(ComplexDoubleDouble z, int exponent) =>
        exponent > 0 ? z.Power(exponent) : ComplexDoubleDouble.One;

    private static string Spelled(string name) => name switch { "λ" => "lambda", "μ" => "mu", _ => name };
}

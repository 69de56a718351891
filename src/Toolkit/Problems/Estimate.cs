using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>
/// An approximate eigenpair: λ, each μ_t, and for each equation the unit vectors that are known. Nobody changes those afterwards.
/// </summary>
internal sealed record Estimate(Complex Lambda, Complex[] Mu)
{
    private Vec?[] rights = [];
    private Vec?[] lefts = [];

    public Estimate(Complex lambda, Complex[] mu, Vec x)
        : this(lambda, mu) => rights = [x];

    /// <summary>The right vector of the first equation.</summary>
    public Vec X => rights[0]!;

    /// <summary>Whether it may be an artefact of the search, so that nothing is missing if it leads to no eigenpair of its own.</summary>
    public bool IsDoubtful { get; init; }

    public bool IsFinite => Complex.IsFinite(Lambda) && Array.TrueForAll(Mu, Complex.IsFinite);

    /// <summary>λ, or one of the μ_t after it.</summary>
    public Complex Coordinate(int index) => index == 0 ? Lambda : Mu[index - 1];

    public Vec? Right(int equation) => equation < rights.Length ? rights[equation] : null;

    public Vec? Left(int equation) => equation < lefts.Length ? lefts[equation] : null;

    /// <summary>The estimate with other vectors for one equation.</summary>
    public Estimate With(int equation, Vec? right, Vec? left) =>
        this with { rights = Replaced(rights, equation, right), lefts = Replaced(lefts, equation, left) };

    /// <summary>The estimate with each vector changed, given its equation and whether it is a left one.</summary>
    public Estimate Map(Func<Vec, int, bool, Vec> change) => this with
    {
        rights = [.. rights.Select((vector, i) => vector is null ? null : change(vector, i, false))],
        lefts = [.. lefts.Select((vector, i) => vector is null ? null : change(vector, i, true))],
    };

    /// <summary>The mirror image, which is as good an eigenpair of a real problem.</summary>
    public Estimate Conjugate() =>
        Map((vector, _, _) => vector.Conjugate()) with { Lambda = Complex.Conjugate(Lambda), Mu = Array.ConvertAll(Mu, Complex.Conjugate) };

    private static Vec?[] Replaced(Vec?[] vectors, int equation, Vec? vector)
    {
        var copy = new Vec?[Math.Max(vectors.Length, equation + 1)];
        vectors.CopyTo(copy, 0);
        copy[equation] = vector;
        return copy;
    }
}

using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>
/// An approximate eigenpair: λ, each μ_t, and unit vectors that nobody changes afterwards.
/// <see cref="V"/> is the left vector to <paramref name="X"/>; <see cref="Y"/> and <see cref="W"/> belong to a second equation.
/// </summary>
internal sealed record Estimate(Complex Lambda, Complex[] Mu, Vec X)
{
    public Vec? V { get; init; }

    public Vec? Y { get; init; }

    public Vec? W { get; init; }

    /// <summary>The mirror image, which is as good an eigenpair of a real problem.</summary>
    public Estimate Conjugate() => new(Complex.Conjugate(Lambda), Array.ConvertAll(Mu, Complex.Conjugate), X.Conjugate())
    {
        V = V?.Conjugate(),
        Y = Y?.Conjugate(),
        W = W?.Conjugate(),
    };

    /// <summary>The same eigenpair of the problem with its equations exchanged.</summary>
    public Estimate Swapped() => new(Lambda, Mu, Y!) { V = W, Y = X, W = V };
}

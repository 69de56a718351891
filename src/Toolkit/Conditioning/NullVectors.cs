using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Conditioning;

/// <summary>The vectors with the least residuals at a given (λ, μ): the last singular vectors, by inverse iteration.</summary>
internal static class NullVectors
{
    /// <summary>The estimate with new vectors for both equations, from one factorization of each.</summary>
    public static Estimate At(Form form, Estimate estimate, Run run)
    {
        using var factors = run.Factor(form.Large, form.Large.At(estimate.Lambda, estimate.Mu));
        return OfSecond(form, OfFirst(factors, estimate), run);
    }

    /// <summary>The estimate with new x and v, from the factors of the first equation at its (λ, μ).</summary>
    public static Estimate OfFirst(IFactorization factors, Estimate estimate)
    {
        var (x, v) = Iterate(factors, estimate.X);
        return estimate with { X = x, V = v };
    }

    /// <summary>The estimate with new y and w, if there is a second equation.</summary>
    public static Estimate OfSecond(Form form, Estimate estimate, Run run)
    {
        if (form.Small is not { } small)
            return estimate;
        using var factors = run.FactorSmall(small, small.At(estimate.Lambda, estimate.Mu));
        var (y, w) = Iterate(factors, estimate.Y ?? Vec.Random(small.Size, seed: 2));
        return estimate with { Y = y, W = w };
    }

    /// <summary>One round of inverse iteration on TᴴT, from a right vector.</summary>
    public static (Vec Right, Vec Left) Iterate(IFactorization factors, Vec start)
    {
        var left = factors.Solve(start, Op.Adjoint).Normalize();
        var right = factors.Solve(left).Normalize();
        return (right, factors.Solve(right, Op.Adjoint).Normalize());
    }
}

using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>The vectors with the least residuals at a given (λ, μ): the last singular vectors, by inverse iteration.</summary>
internal static class NullVectors
{
    /// <summary>The estimate with new vectors for the equations from <paramref name="first"/> on, from one factorization of each.</summary>
    public static Estimate At(Form form, Estimate estimate, Run run, int first = 0)
    {
        for (var i = first; i < form.Equations.Length; i++)
        {
            using var factors = run.Factor(form, i, form.Equations[i].At(estimate.Lambda, estimate.Mu));
            estimate = From(factors, form, estimate, i);
        }

        return estimate;
    }

    /// <summary>The estimate with new vectors for one equation, from its factors at the point.</summary>
    public static Estimate From(IFactorization factors, Form form, Estimate estimate, int equation)
    {
        var (right, left) = factors.SingularPair(estimate.Right(equation) ?? Vec.Random(form.Equations[equation].Size, seed: 2));
        return estimate.With(equation, right, left);
    }
}

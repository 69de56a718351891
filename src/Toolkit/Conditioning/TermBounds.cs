using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>How far μ, or each nonlinear term's value, can be trusted.</summary>
internal static class TermBounds
{
    /// <summary>
    /// The first-order bound κ_μ (η + c u) of each of a pair's <see cref="Eigenpair.TermValues"/>, with
    /// κ_μ = (θ1 |wᴴB2y| + θ2 |vᴴA2x|) / |det C0|. For an equation that is |g′| κ. It is infinite where λ has no bound.
    /// </summary>
    public static double[] Of(Form form, Eigenpair pair)
    {
        var (lambda, mu) = (pair.Lambda, pair.Estimate.Mu);
        if (!double.IsFinite(pair.ErrorBound))
            return Array.ConvertAll(mu, _ => double.PositiveInfinity);

        var model = new LocalModel(form, pair.Estimate);
        var theta = form.Large.Magnitude(form.Large.At(lambda, mu));
        var second = form.Small is { } small ? small.Magnitude(small.At(lambda, mu)) * model.First.Project(form.Large.PartWeights(1)).Magnitude : 0;
        var factor = (pair.BackwardError + Assessment.Rounding) / model.Determinant.Magnitude;
        return Array.ConvertAll(model.Heading.Mu, slope => ((theta * slope.Magnitude) + second) * factor);
    }
}

using Twopar.Problems;
using Twopar.Solvers;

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
        if (!double.IsFinite(pair.ErrorBound))
            return Array.ConvertAll(pair.Estimate.Mu, _ => double.PositiveInfinity);

        // Where the bound of λ is the balanced problem's, so are these.
        var (bounds, given) = (Of(form, pair.Estimate, pair.BackwardError), pair.Condition * (pair.BackwardError + Assessment.Rounding));
        if (pair.ErrorBound >= given)
            return bounds;
        if (form.Small is null)
            return Array.ConvertAll(bounds, bound => bound * (pair.ErrorBound / given));
        var balance = new Balance(form, pair.Lambda);
        var balanced = Assessment.Of(balance.Form, balance.Apply(pair.Estimate));
        return [Math.Min(bounds[0], Of(balance.Form, balanced.Estimate, balanced.BackwardError)[0])];
    }

    private static double[] Of(Form form, Estimate estimate, double backwardError)
    {
        var (lambda, mu, model) = (estimate.Lambda, estimate.Mu, new LocalModel(form, estimate));
        var theta = form.Large.Magnitude(form.Large.At(lambda, mu));
        var second = form.Small is { } small
            ? small.Magnitude(small.At(lambda, mu)) * model.First.Project(form.Large.PartWeights(1)).Magnitude
            : 0;
        var factor = (backwardError + Assessment.Rounding) / model.Determinant.Magnitude;
        return Array.ConvertAll(model.Heading.Mu, slope => ((theta * slope.Magnitude) + second) * factor);
    }
}

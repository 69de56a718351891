using Twopar.Conditioning;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Recognizes infinite eigenvalues that rounding has made finite. They have small backward errors like any other,
/// but the parameter dwarfs the problem's own scale, and its first-order error is as large as it is.
/// </summary>
internal static class Infinity
{
    private const double Dwarfs = 1e3;
    private const double Undetermined = 1e-2;

    public static bool HasLambda(Form form, Trial trial)
    {
        var (pair, heading) = (trial.Assessment, trial.Model.Heading);
        var size = pair.Estimate.Lambda.Magnitude;
        return !double.IsFinite(size) || (size > Dwarfs * form.Scale.High && !(pair.ErrorBound < Undetermined * size)
            && !(trial.Model.First.Residual(heading.Direction) > Undetermined * form.Large.Magnitude(heading.Direction)
                && trial.Model.Second is null));
    }

    public static bool HasMu(Form form, Trial trial)
    {
        var (model, estimate) = (trial.Model, trial.Model.Estimate);
        if (form.Small is not { } small)
            return false;
        var size = estimate.Mu[0].Magnitude;
        if (size * small.Magnitude(small.PartWeights(2)) <= Dwarfs * small.Magnitude(small.At(estimate.Lambda, 0)))
            return false;

        var sensitivity = (form.Large.Magnitude(form.Large.At(estimate.Lambda, estimate.Mu)) * model.Heading.Mu[0].Magnitude)
            + (small.Magnitude(small.At(estimate.Lambda, estimate.Mu)) * model.First.Project(form.Large.PartWeights(1)).Magnitude);
        return !(sensitivity * (trial.Assessment.BackwardError + Assessment.Rounding) < Undetermined * size * model.Determinant.Magnitude);
    }
}

using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// The error bound of a point from elsewhere. For one that is only roughly right, the terms of second order are not known to be small,
/// so refinement must find the eigenvalue that the bound promises.
/// </summary>
internal static class CheckedBound
{
    /// <summary>The relative backward error above which a point is near no eigenvalue.</summary>
    private const double Hopeless = 0.1;

    /// <summary>The factor by which det C0, and the distance, may differ from their first-order values.</summary>
    private const double Slack = 2;

    /// <summary>A Jordan chain of length k lies k first-order bounds away. This is the longest that a rough point is blamed on.</summary>
    private const double LongestChain = 16;

    /// <summary>As in the solvers, it is the balanced problem that shows where the eigenvalue is and whether it is defective.</summary>
    /// <param name="residuals">The point with its vectors.</param>
    /// <param name="error">Its backward error, that of any given left vectors included.</param>
    /// <param name="balance">The balanced problem.</param>
    /// <param name="run">The call.</param>
    public static (ConditioningStatus Status, double Bound) Of(Residuals residuals, double error, Lazy<Balance> balance, Run run)
    {
        var (model, pair) = (residuals.Model, new JudgedPair(residuals, run.Tolerance));
        var converged = pair.IsConverged && error <= Math.Max(run.Tolerance, pair.BackwardError);
        var bound = converged
            ? pair.ErrorBound
            : (pair.Condition * (error + Residuals.Rounding)) + (2 * Scalar.Roundoff * pair.Lambda.Magnitude);
        if (converged && Iterate.Held(model, run).IsAtRest && pair.Uncertainties[0] == residuals.Normwise(0)
            && balance.Value.Form == model.Form)
            return Verdict(Defectiveness.Of(residuals, pair, run), bound);

        var balanced = balance.Value.Form;
        var start = SingularVectors.At(balanced, new(pair.Lambda, pair.Estimate.Mu), run);
        var found = converged || JudgedPair.Of(balanced, start, run).BackwardError <= Hopeless
            ? new Refiner(balanced, run).Refine(start)
            : null;
        if (found is not { IsConverged: true } || !found.Sheets.AsSpan().SequenceEqual(pair.Sheets))
            return (ConditioningStatus.TooFar, double.PositiveInfinity);

        var distance = (found.Lambda - pair.Lambda).Magnitude;
        var reported = converged ? pair.JudgedAs(found).ErrorBound : bound;
        if (converged && distance <= Math.Min(reported, found.ErrorBound))
            return Verdict(found.IsDefective, reported);

        var drift = new LocalModel(model.Form, balance.Value.Restore(found.Estimate)).Determinant.Magnitude / model.Determinant.Magnitude;
        var near = found.IsDefective
            ? converged || distance <= LongestChain * bound
            : distance <= Slack * bound && drift is >= 1 / Slack and <= Slack;
        return near
            ? Verdict(found.IsDefective, Math.Max(reported, distance + found.ErrorBound))
            : (ConditioningStatus.TooFar, double.PositiveInfinity);
    }

    private static (ConditioningStatus, double) Verdict(bool isDefective, double bound) =>
        isDefective ? (ConditioningStatus.Defective, double.PositiveInfinity) : (ConditioningStatus.Bounded, bound);
}

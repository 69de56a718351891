using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Conditioning;

/// <summary>
/// What holds at a point in any weights: each equation's residual, and the error bound. For a point that is only roughly right,
/// the terms of second order are not known to be small, so Newton's method must find the eigenvalue that the bound promises.
/// </summary>
internal sealed record Finding(LocalModel Model, (double First, double Second) Residuals, ConditioningStatus Status, double ErrorBound)
{
    /// <summary>The relative backward error above which a point is near no eigenvalue.</summary>
    private const double Hopeless = 0.1;

    /// <summary>The factor by which det C0, and the distance, may differ from their first-order values.</summary>
    private const double Slack = 2;

    /// <summary>A Jordan chain of length k lies k first-order bounds away. This is the longest that a rough point is blamed on.</summary>
    private const double LongestChain = 16;

    /// <summary>
    /// For a converged pair on which the verdict is in. A bound that it has from a balanced problem is not taken on trust:
    /// in norms that hide the small rows, the pair of a neighbouring problem looks converged too.
    /// </summary>
    public static Finding Settled(Form form, Lazy<Balance> balance, LocalModel model, Assessment assessment, Eigenpair pair, Run run) =>
        assessment.IsInflatedBeside(pair.ErrorBound)
        && Of(form, balance.Value, model, default, run) is { Status: ConditioningStatus.Bounded } balanced
            ? balanced
            : With(model, ResidualsOf(form, model, default), StatusOf(pair.IsDefective), assessment.ErrorBound);

    /// <summary>
    /// For any point. As in the solvers, it is the balanced problem that shows where the eigenvalue is and whether it is defective.
    /// </summary>
    public static Finding Of(Form form, Balance balance, LocalModel model, GivenVectors given, Run run)
    {
        var (lambda, mu) = (model.Estimate.Lambda, model.Estimate.Mu);
        var residuals = ResidualsOf(form, model, given);
        var assessment = Assessment.Of(form, model);
        var error = new Sensitivity(form, model, Weights.Relative.For(Sensitivity.SummandsOf(form))).BackwardError(residuals);
        var bound = (assessment with { BackwardError = error }).ErrorBound;
        var converged = assessment.IsConverged && error <= Math.Max(Assessment.Tolerance, assessment.BackwardError);
        if (converged && balance.Form == form)
            return With(model, residuals, StatusOf(Verdict.On(form, model, run, assessment).IsDefective), bound);

        var start = given == default && balance.Form == form ? model.Estimate : SingularVectors.At(balance.Form, lambda, mu, default, run);
        if (Converge(balance.Form, start, run) is not { } found || !found.Sheets.AsSpan().SequenceEqual(assessment.Sheets))
            return With(model, residuals, ConditioningStatus.TooFar, bound);

        var distance = (found.Estimate.Lambda - lambda).Magnitude;
        var reported = converged ? assessment.BoundedBy(found).KnownBound ?? bound : bound;
        if (converged && distance <= Math.Min(bound, found.ErrorBound))
            return With(model, residuals, StatusOf(found.IsDefective || assessment.IsDefective), reported);

        var drift = new LocalModel(form, balance.Restore(found.Estimate)).Determinant.Magnitude / model.Determinant.Magnitude;
        var near = found.IsDefective ? distance <= LongestChain * bound : distance <= Slack * bound && drift is >= 1 / Slack and <= Slack;
        var status = near ? StatusOf(found.IsDefective) : ConditioningStatus.TooFar;
        return With(model, residuals, status, Math.Max(reported, distance + found.ErrorBound));
    }

    private static ConditioningStatus StatusOf(bool defective) => defective ? ConditioningStatus.Defective : ConditioningStatus.Bounded;

    private static Finding With(LocalModel model, (double, double) residuals, ConditioningStatus status, double bound) =>
        new(model, residuals, status, status == ConditioningStatus.Bounded ? bound : double.PositiveInfinity);

    /// <summary>
    /// Newton's method with new vectors at each step. Even towards a defective eigenvalue, each step halves the backward error.
    /// </summary>
    private static Assessment? Converge(Form form, Estimate estimate, Run run)
    {
        for (var limit = Hopeless; ;)
        {
            var model = new LocalModel(form, estimate);
            var verdict = Verdict.On(form, model, run);
            if (verdict.IsConverged)
                return verdict;
            var next = model.Stepped().Estimate;
            var mu = form.ValuesNear(next.Lambda, next.Mu);
            if (!(verdict.BackwardError <= limit) || !Array.TrueForAll(form.Large.At(next.Lambda, mu), Complex.IsFinite))
                return null;
            (estimate, limit) = (SingularVectors.At(form, next.Lambda, mu, default, run), verdict.BackwardError / 2);
        }
    }

    /// <summary>For each equation the right residual, or that of a given left vector if it is larger.</summary>
    private static (double, double) ResidualsOf(Form form, LocalModel model, GivenVectors given)
    {
        return (Residual(form.Large, model.First, given.V), form.Small is null ? 0 : Residual(form.Small, model.Second!, given.W));

        double Residual(Equation equation, Side side, Vec? left)
        {
            var weights = equation.At(model.Estimate.Lambda, model.Estimate.Mu);
            return Math.Max(side.Residual(weights), left is null ? 0 : equation.Apply(weights, left, Op.Adjoint).Norm);
        }
    }
}

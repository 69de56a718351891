using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>What has become of an estimate.</summary>
/// <param name="Pair">The pair, in the problem as it was given.</param>
/// <param name="Balanced">The same in the problem that the method runs on.</param>
/// <param name="Fault">Why it is no eigenpair; null if it is one.</param>
internal sealed record Ending(Assessment Pair, Estimate Balanced, string? Fault = null)
{
    public Complex Lambda => Balanced.Lambda;

    /// <summary>The error bound in the balanced problem. That of <see cref="Pair"/> can be much wider.</summary>
    public double Bound { get; init; } = Pair.ErrorBound;

    /// <summary>Whether the fault is that the eigenvalue is infinite.</summary>
    public bool IsInfinite { get; init; }
}

/// <summary>
/// Gives a converged (λ, μ, x) its left vectors and its verdict, with no new factorization. The two-sided Rayleigh functional then
/// shows whether λ has stopped moving; while it has not, or a residual is above the tolerance, both vectors are corrected.
/// </summary>
/// <param name="iteration">The call, with factors of the large equation somewhere near the eigenvalue.</param>
internal sealed class Completion(Iteration iteration)
{
    private const int MostRounds = 6;

    /// <summary>The rounds after which the vectors are made as accurate as rounding allows.</summary>
    private const int PlainRounds = 2;

    /// <summary>The backward error above which an estimate is past correcting.</summary>
    private const double Lost = 1e-4;

    /// <summary>The backward error that a left vector may always have.</summary>
    private const double LeftTolerance = 1e-12;

    /// <summary>A move of λ that does not matter: relative to λ, and for one near zero, relative to the problem's scale.</summary>
    private const double Rest = 1e-8, RestAtZero = 1e-14;

    private Form Form => iteration.Form;

    /// <summary>Whether a step in λ is too short to matter.</summary>
    public static bool IsAtRest(Form form, Complex from, Complex to) =>
        (to - from).Magnitude <= Math.Max(Rest * from.Magnitude, RestAtZero * form.Scale.Low);

    public Ending Of(Estimate estimate)
    {
        iteration.Run.Report("Finding the left vector", 0);
        estimate = estimate with { Mu = Form.ValuesNear(estimate.Lambda, estimate.Mu) };
        if (!Array.TrueForAll(estimate.Mu, Complex.IsFinite))
            throw new NoConvergenceException($"The iteration converged to the pole λ = {Numbers.Text(estimate.Lambda)}, no eigenvalue.");
        estimate = estimate with { V = iteration.Bordered(estimate, Op.Adjoint).NullVector(start: null, Assessment.Goal) };
        estimate = NullVectors.OfSecond(Form, estimate, iteration.Run);

        var (trial, settled) = Settle(estimate);
        var stayed = settled && IsAtRest(Form, estimate.Lambda, trial.Model.Estimate.Lambda);
        if (!(settled && trial.IsGood) && Held(estimate, stayed) is { } held)
            return Judge(held, settled: true);
        return Judge(trial, settled);
    }

    private (Trial Trial, bool Settled) Settle(Estimate estimate)
    {
        var polisher = new Polisher(Form, iteration.Run);
        var lastMove = double.PositiveInfinity;
        for (var round = 1; ; round++)
        {
            var trial = polisher.Fit(estimate);
            var fitted = trial.Model.Estimate;
            var move = (fitted.Lambda - estimate.Lambda).Magnitude;
            var withinBound = move <= trial.Assessment.ErrorBound;
            var settled = move <= Rest * estimate.Lambda.Magnitude
                || (withinBound && (move > lastMove / 2 || IsAtRest(Form, estimate.Lambda, fitted.Lambda)));
            var lostInRestoring = trial.IsGood && !IsGoodAsGiven(fitted);
            if ((settled && trial.IsGood && !lostInRestoring) || round == MostRounds || !(trial.Error < Lost))
                return (trial, settled);

            var goal = lostInRestoring || round > PlainRounds ? Scalar.Roundoff / 100 : Assessment.Goal;
            estimate = fitted with { X = iteration.Bordered(fitted, Op.None).NullVector(fitted.X, goal) };
            estimate = estimate with { V = iteration.Bordered(estimate, Op.Adjoint).NullVector(estimate.V, goal) };
            lastMove = move;
        }
    }

    /// <summary>Whether a good pair of the balanced problem is one in the norms of the problem as it was given.</summary>
    private bool IsGoodAsGiven(Estimate estimate)
    {
        var original = iteration.Original;
        return Form == original || new Trial(original, new LocalModel(original, iteration.Balance.Restore(estimate))).IsGood;
    }

    /// <summary>
    /// The estimate as it came, if it is good and the Rayleigh functional can only spoil it. At a multiple eigenvalue that is
    /// noisy, and at a defective one it is noise over noise.
    /// </summary>
    private Trial? Held(Estimate estimate, bool stayed)
    {
        var held = new Trial(Form, new LocalModel(Form, estimate));
        if (!held.IsGood)
            return null;
        var verdict = Verdict.On(Form, held.Model, iteration.Run, held.Assessment);
        return stayed || verdict.IsDefective || verdict.Estimate.Lambda != estimate.Lambda ? held : null;
    }

    private Ending Judge(Trial trial, bool settled)
    {
        var lambda = Numbers.Text(trial.Model.Estimate.Lambda);
        if (Infinity.HasLambda(Form, trial) || Infinity.HasMu(Form, trial))
        {
            return Restored(trial.Assessment) with
            {
                Fault = $"The iteration ran into an infinite eigenvalue, of λ or of μ, at λ = {lambda}. Start closer to a finite one.",
                IsInfinite = true,
            };
        }

        var verdict = Verdict.On(Form, trial.Model, iteration.Run, trial.Assessment);
        var ending = Restored(verdict);
        var leftIsAccurate = trial.LeftError <= Math.Max(LeftTolerance, 10 * trial.Assessment.BackwardError);
        if (settled && verdict.IsConverged && ending.Pair.IsConverged && leftIsAccurate)
            return ending;
        return ending with
        {
            Fault = $"The iteration stalled at λ = {lambda} before λ and both eigenvectors were accurate, "
                + "as it can at a multiple eigenvalue. Start closer to it, or use the default method.",
        };
    }

    private Ending Restored(Assessment pair)
    {
        if (Form == iteration.Original)
            return new(pair, pair.Estimate);
        var given = iteration.AsGiven(pair.Estimate).JudgedAs(pair);
        return new(given, pair.Estimate) { Bound = pair.ErrorBound };
    }
}

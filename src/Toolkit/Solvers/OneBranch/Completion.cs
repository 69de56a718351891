using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>An eigenpair of the problem as it was given, or with a fault, why it is none.</summary>
internal sealed record Ending(Assessment Pair, string? Fault = null)
{
    /// <summary>Whether the fault is that the eigenvalue is infinite.</summary>
    public bool IsInfinite { get; init; }
}

/// <summary>
/// Gives a converged (λ, μ, x) its left vectors and its verdict, with no new factorization. The two-sided Rayleigh functional then
/// shows whether λ has stopped moving; while it has not, or a residual is above the tolerance, both vectors are corrected.
/// </summary>
/// <param name="original">The problem as it was given.</param>
/// <param name="balance">The problem that the estimate and the factors belong to.</param>
/// <param name="factors">The factors of the large equation somewhere near the eigenvalue.</param>
/// <param name="factored">The weights at which they were taken.</param>
/// <param name="run">The call.</param>
internal sealed class Completion(Form original, Balance balance, IFactorization factors, Complex[] factored, Run run)
{
    private const int MostRounds = 6;

    private Form Form => balance.Form;

    public Ending Of(Estimate estimate)
    {
        run.Report("Finding the left vector", 0);
        estimate = estimate with { Mu = Form.ValuesNear(estimate.Lambda, estimate.Mu) };
        if (!Array.TrueForAll(estimate.Mu, Complex.IsFinite))
            throw new NoConvergenceException($"The iteration converged to the pole λ = {Numbers.Text(estimate.Lambda)}, which is no eigenvalue.");
        estimate = NullVectors.OfSecond(Form, estimate with { V = NullVector(estimate, Op.Adjoint, null, estimate.X, Assessment.Goal) }, run);
        var (trial, settled) = Settle(estimate);

        // At a defective eigenvalue the Rayleigh functional is noise over noise, and the estimate itself is as good as any.
        if (!(settled && trial.IsGood) && new Trial(Form, new LocalModel(Form, estimate)) is { IsGood: true } held
            && Verdict.On(Form, held.Model, run, held.Assessment) is var verdict && (verdict.IsDefective || verdict.Estimate.Lambda != estimate.Lambda))
        {
            (trial, settled) = (held, true);
        }

        return Judge(trial, settled);
    }

    private (Trial Trial, bool Settled) Settle(Estimate estimate)
    {
        var (polisher, lastMove) = (new Polisher(Form, run), double.PositiveInfinity);
        for (var round = 1; ; round++)
        {
            var trial = polisher.Fit(estimate);
            var move = (trial.Model.Estimate.Lambda - estimate.Lambda).Magnitude;
            var settled = move <= 1e-8 * estimate.Lambda.Magnitude || (move <= trial.Assessment.ErrorBound && (move > lastMove / 2 || move <= 1e-14 * Form.Scale.Low));
            var restored = Form == original || !trial.IsGood || new Trial(original, new LocalModel(original, balance.Restore(trial.Model.Estimate))).IsGood;
            if ((settled && trial.IsGood && restored) || round == MostRounds || !(trial.Error < 1e-4))
                return (trial, settled);

            var goal = restored && round < 3 ? Assessment.Goal : Scalar.Roundoff / 100;
            (estimate, lastMove) = (trial.Model.Estimate, move);
            estimate = estimate with { X = NullVector(estimate, Op.None, estimate.X, estimate.V!, goal) };
            estimate = estimate with { V = NullVector(estimate, Op.Adjoint, estimate.V, estimate.X, goal) };
        }
    }

    private Vec NullVector(Estimate at, Op op, Vec? start, Vec opposite, double goal) =>
        new BorderedSystem(Form.Large, Form.Large.At(at.Lambda, at.Mu), factors, factored, op, opposite).NullVector(start, goal);

    private Ending Judge(Trial trial, bool settled)
    {
        var lambda = Numbers.Text(trial.Model.Estimate.Lambda);
        if (Infinity.HasLambda(Form, trial) || Infinity.HasMu(Form, trial))
            return new(Restored(trial.Assessment), $"The iteration ran into an infinite eigenvalue, of λ or of μ, at λ = {lambda}. Start closer to a finite one.") { IsInfinite = true };

        var balanced = Verdict.On(Form, trial.Model, run, trial.Assessment);
        var pair = Restored(balanced);
        return settled && balanced.IsConverged && pair.IsConverged && trial.LeftError <= Math.Max(1e-12, 10 * trial.Assessment.BackwardError)
            ? new(pair)
            : new(pair, $"The iteration stalled at λ = {lambda} before λ and both eigenvectors were accurate. Start closer to it, or use the default method.");
    }

    private Assessment Restored(Assessment pair) =>
        Form == original ? pair : Assessment.Of(original, balance.Restore(pair.Estimate)) with { IsDefective = pair.IsDefective };
}

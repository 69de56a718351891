using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// The one refinement, for every method: Newton's method on the user's own equations. Each round corrects the right and left vectors
/// of the equations that do not yet hold, and then takes (λ, μ) from the two-sided Rayleigh functional, in compensated sums.
/// It ends when the residuals are small and λ has stopped moving. On a fine mesh, every smooth vector has a small residual.
/// </summary>
internal sealed class Refiner(Form form, Run run)
{
    /// <summary>Towards a defective eigenvalue, a round gains only a constant factor.</summary>
    private const int MostRounds = 40;

    /// <summary>The rounds without progress after which the iteration has stalled.</summary>
    private const int Patience = 3;

    /// <summary>The share of its least value so far to which the error or the step must fall, to be progress.</summary>
    private const double Progress = 0.9;

    /// <summary>The share of λ past which rounding in the factors spoils the vectors enough to show in the Rayleigh functional.</summary>
    private const double Noisy = 1e-6;

    /// <summary>The share of the noise in λ at which exact residuals have done all that they can.</summary>
    private const double Quiet = 1e-8;

    /// <summary>Factors of the first equation somewhere near an estimate, if the method has any. They stay its own.</summary>
    public Func<Estimate, Factored?>? Nearby { get; init; }

    /// <summary>Whether those factors must do, as in the methods that promise to factor once.</summary>
    public bool KeepsFactors { get; init; }

    public Form Form => form;

    public Run Run => run;

    /// <summary>The eigenpair that an estimate leads to, with its verdict; null if nothing finite came of it.</summary>
    /// <param name="estimate">The estimate, with whatever vectors are known.</param>
    /// <param name="mostRounds">With none, the vectors stay as they are.</param>
    public JudgedPair? Refine(Estimate estimate, int mostRounds = MostRounds)
    {
        using var corrector = CorrectorAt(estimate);
        var isComplete = form.Equations.Index().All(equation => estimate.Left(equation.Index) is not null);
        var best = isComplete ? Iterate.Fitted(new LocalModel(form, estimate), run) : null;
        var current = best = best is { IsConverged: false } ? best.Or(Iterate.Held(best.Start, run)) : best;
        var (leastError, leastStep) = (double.PositiveInfinity, double.PositiveInfinity);
        for (int round = 0, idle = 0; round < mostRounds && idle < Patience && best is not { IsFinal: true }; round++)
        {
            Compute.ThrowIfCancelled();
            if (corrector.Correct(current?.Model.Estimate ?? estimate, current) is not { } corrected)
                break;
            current = Iterate.Fitted(corrected, run);
            best = current.Or(best);

            // At a defective eigenvalue the Rayleigh functional is noise over noise, but the point before it may be as good as any.
            if (!current.IsFinal && (round >= Patience || Defectiveness.IsSuspect(corrected)))
                best = best.Or(Iterate.Held(corrector.LeastResiduals(corrected), run));

            idle = current.Residuals.Error < Progress * leastError || current.Step < Progress * leastStep ? 0 : idle + 1;
            (leastError, leastStep) = (Math.Min(leastError, current.Residuals.Error), Math.Min(leastStep, current.Step));
        }

        return best is null ? null : Judge(Axes.Snapped(Polished(best, corrector), run));
    }

    /// <summary>The corrector for the vectors of an estimate, with the factors that it may use.</summary>
    public Corrector CorrectorAt(Estimate estimate) => new(form, run, Nearby?.Invoke(estimate), KeepsFactors);

    /// <summary>
    /// On a fine mesh the factors belong to a matrix whose rounding has moved λ in its leading digits.
    /// Corrections from compensated residuals take x to the eigenvector of the stored matrices.
    /// </summary>
    private Iterate Polished(Iterate iterate, Corrector corrector)
    {
        var noise = iterate.Model.Response(iterate.Residuals.Noise);
        if (!iterate.IsFinal || noise <= Noisy * iterate.Model.Estimate.Lambda.Magnitude || Defectiveness.IsSuspect(iterate.Model))
            return iterate;
        for (var last = double.PositiveInfinity; last > Quiet * noise && corrector.Polish(iterate.Model) is { } corrected;)
        {
            if (Iterate.Fitted(corrected, run) is not { IsFinal: true } next || !(next.Step < last / 2))
                break;
            (iterate, last) = (next, next.Step);
        }

        return iterate;
    }

    /// <summary>A small residual at a λ that has not come to rest shows only that an eigenvalue is near, and gives no bound.</summary>
    private JudgedPair? Judge(Iterate iterate)
    {
        var pair = new JudgedPair(iterate.Residuals, run.Tolerance) { Drift = iterate.Step };
        if (!double.IsFinite(pair.BackwardError))
            return null;
        return pair.IsConverged && (!iterate.IsAtRest || Defectiveness.Of(iterate.Residuals, pair, run))
            ? pair with { IsDefective = true }
            : pair;
    }
}

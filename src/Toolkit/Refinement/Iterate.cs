using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>A point that refinement has reached, with its vectors and residuals.</summary>
internal sealed class Iterate
{
    /// <summary>A step of this share of λ leaves an error far below rounding, since two-sided Newton steps converge cubically.</summary>
    private const double Short = 1e-4;

    /// <summary>Enough steps for the Rayleigh functional to converge even linearly, as it does to a multiple root.</summary>
    private const int MostSteps = 100;

    private Iterate(LocalModel start, LocalModel end, Run run)
    {
        (Start, Residuals) = (start, new Residuals(end));
        var (lambda, moved) = (end.Estimate.Lambda, (end.Estimate.Lambda - start.Estimate.Lambda).Magnitude);
        var imbalance = (moved * end.Determinant.Magnitude) + end.Imbalance;
        Step = Numbers.Ratio(imbalance, end.Determinant.Magnitude);
        IsAtRest = imbalance <= (Short * lambda.Magnitude * end.Determinant.Magnitude) + end.Effect(Residuals.EntryRounding);
        IsConverged = Residuals.AreWithin(run.Tolerance);
    }

    /// <summary>The same vectors at the point where they were computed.</summary>
    public LocalModel Start { get; }

    public Residuals Residuals { get; }

    public LocalModel Model => Residuals.Model;

    /// <summary>How far the Rayleigh functional lies from where the vectors were computed.</summary>
    public double Step { get; }

    /// <summary>Whether that step is too short to matter, or no more than rounding can cause.</summary>
    public bool IsAtRest { get; }

    public bool IsConverged { get; }

    public bool IsFinal => IsConverged && IsAtRest;

    /// <summary>
    /// The vectors at their two-sided Rayleigh functional: Newton's method on the projected equations, while its steps shrink.
    /// </summary>
    public static Iterate Fitted(LocalModel start, Run run)
    {
        var (model, last) = (start, double.PositiveInfinity);
        for (var count = 0; count < MostSteps; count++)
        {
            var next = model.Stepped();
            var step = (next.Estimate.Lambda - model.Estimate.Lambda).Magnitude;
            if (!(step < last))
                break;

            // Equations that are linear in the parameters are solved by one step.
            (model, last) = (next, step);
            if (step <= Residuals.Rounding * model.Estimate.Lambda.Magnitude || start.Form.Terms.Length == 0)
                break;
        }

        return new(start, model, run);
    }

    /// <summary>The vectors at the point where they were computed.</summary>
    public static Iterate Held(LocalModel model, Run run) => new(model, model, run);

    /// <summary>The better of two: the one that has converged, then the one at rest, then the one with the smaller error.</summary>
    public Iterate Or(Iterate? other) => other is null || Rank.CompareTo(other.Rank) <= 0 ? this : other;

    private (bool, bool, double) Rank => (!IsConverged, !IsFinal, IsConverged ? Step : Residuals.Error);
}

using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Decides when the iteration for one eigenvalue ends. A small backward error is not enough: for a fine discretization every
/// smooth vector has one. The iterates must also have stopped moving, or have come down to the noise in them.
/// </summary>
/// <param name="iteration">The call.</param>
/// <param name="mostSteps">The steps after which the iteration has failed.</param>
internal sealed class ConvergenceMonitor(Iteration iteration, int mostSteps)
{
    /// <summary>An error in x that leaves none in the two-sided Rayleigh functional, which squares it.</summary>
    private const double Still = 1e-8;

    /// <summary>A move of a λ near zero that does not matter, relative to the problem's scale.</summary>
    private const double StillAtZero = 1e-14;

    /// <summary>The share of its least value so far to which an error or a turn must fall, to be progress.</summary>
    private const double Progress = 0.99;

    /// <summary>The steps without progress after which the iteration has stagnated.</summary>
    private const int Patience = 30;

    /// <summary>The most by which rounding in the large matrix turns x, and the error that this leaves in the second equation.</summary>
    private const double JitterTurn = 1e-2, JitterError = 1e-6;

    /// <summary>The most by which the rounding in large dense factors turns x, and the error that it leaves.</summary>
    private const double FloorTurn = 1e-4, FloorError = 1e-11;

    /// <summary>The multiple of the problem's scale at which λ has diverged.</summary>
    private const double Diverged = 1e12;

    private Step? last;
    private double leastError = double.PositiveInfinity;
    private double leastTurn = double.PositiveInfinity;
    private int steps;
    private int idleSteps;

    /// <summary>The iterate to go on with, once the iteration has converged.</summary>
    public Estimate Result => last!.Estimate;

    /// <summary>The sine of the angle between two unit vectors.</summary>
    public static double Angle(Vec a, Vec b) => b.Copy().Add(-a.Dot(b), a).Norm;

    /// <summary>Records a step, and says whether the iteration has converged.</summary>
    /// <param name="estimate">The iterate.</param>
    /// <param name="firstError">Its backward error in the large equation.</param>
    /// <param name="secondError">Its backward error in the second equation, if the method does not solve that exactly.</param>
    /// <exception cref="NoConvergenceException">It diverges, stagnates, or has used up its steps.</exception>
    public bool HasConverged(Estimate estimate, double firstError, double secondError = 0)
    {
        var turn = last is null ? double.PositiveInfinity : Angle(last.Estimate.X, estimate.X);
        var step = new Step(estimate, firstError, secondError, turn);
        iteration.Record(estimate, step.Error);

        var errorFalls = step.Error < Progress * leastError;
        var turnFalls = turn < Progress * leastTurn && leastTurn > Still;
        idleSteps = errorFalls || turnFalls ? 0 : idleSteps + 1;
        if (step.Error == 0 || IsAccurate(step, errorFalls))
        {
            last = step;
            return true;
        }

        if (IsAtNoise(step) || IsInEigenspace(step))
        {
            last = step.Error <= last!.Error ? step : last;
            return true;
        }

        last = step;
        leastError = errorFalls ? step.Error : leastError;
        leastTurn = turnFalls ? turn : leastTurn;
        steps++;
        ThrowIfHopeless(estimate);
        return false;
    }

    /// <summary>Whether the next turn would not matter, and the error is at its goal, or tolerable and no longer falling.</summary>
    private bool IsAccurate(Step step, bool errorFalls)
    {
        var rate = last is { Turn: var turn } && double.IsFinite(turn) && step.Turn < turn ? step.Turn / turn : 1;
        return rate * step.Turn <= Math.Max(Still, Math.Sqrt(iteration.Run.Tolerance) / 10)
            && step.Error <= (errorFalls ? 2 * iteration.Run.Goal : iteration.Run.Tolerance);
    }

    private bool IsAtNoise(Step step)
    {
        var jitters = step.Turn >= leastTurn && step.Turn <= JitterTurn
            && step.FirstError <= iteration.Run.Tolerance && step.SecondError <= JitterError;
        return jitters || (idleSteps >= 2 && step.Error <= FloorError && step.Turn <= FloorTurn);
    }

    /// <summary>At a multiple eigenvalue, rounding turns x about in the eigenspace for ever. Only λ comes to rest.</summary>
    private bool IsInEigenspace(Step step) => idleSteps > 0 && Math.Min(step.Error, last!.Error) <= FloorError
        && (step.Estimate.Lambda - last.Estimate.Lambda).Magnitude
            <= Math.Max(Still * step.Estimate.Lambda.Magnitude, StillAtZero * iteration.Form.Scale.Low);

    private void ThrowIfHopeless(Estimate estimate)
    {
        var advice = estimate.X.IsReal && estimate.Lambda.Imaginary == 0
            ? "It has stayed real. Start closer to an eigenvalue, and for a complex one give the target an imaginary part."
            : "Start closer to an eigenvalue, or use the default method.";
        if (estimate.Lambda.Magnitude > Diverged * Math.Max(iteration.Target.Magnitude, iteration.Form.Scale.High))
            throw new NoConvergenceException($"The iteration diverges: λ has reached {Numbers.Text(estimate.Lambda)}. {advice}");
        if (idleSteps >= Patience)
            throw new NoConvergenceException($"The iteration stagnates: {Patience} steps brought no progress. {advice}");
        if (steps > mostSteps)
        {
            advice = idleSteps == 0 ? "Allow more steps, or start closer to an eigenvalue." : advice;
            throw new NoConvergenceException($"The iteration did not converge in {Wording.Count(mostSteps, "step")}. {advice}");
        }
    }

    /// <summary>An iterate, its backward errors, and the angle by which x has turned since the one before.</summary>
    private sealed record Step(Estimate Estimate, double FirstError, double SecondError, double Turn)
    {
        public double Error => Math.Max(FirstError, SecondError);
    }
}

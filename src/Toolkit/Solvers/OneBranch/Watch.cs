using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>
/// Decides when the iteration for one eigenvalue ends. A small backward error is not enough: for a fine discretization every
/// smooth vector has one. The iterates must also have stopped moving, or have come down to the noise in them.
/// </summary>
/// <param name="iteration">The call.</param>
/// <param name="mostSteps">The steps after which the iteration has failed.</param>
internal sealed class Watch(Iteration iteration, int mostSteps)
{
    /// <summary>An error in x that leaves none in the two-sided Rayleigh functional, which squares it.</summary>
    private const double Still = 1e-8;

    /// <summary>The steps without a new best after which the iteration has stagnated.</summary>
    private const int Patience = 30;

    private Estimate? last;
    private double lastMove = double.PositiveInfinity;
    private (double Error, double Move) least = (double.PositiveInfinity, double.PositiveInfinity);
    private int steps;
    private int idle;

    /// <summary>The sine of the angle between two unit vectors.</summary>
    public static double Angle(Vec a, Vec b) => b.Copy().Add(-a.Dot(b), a).Norm;

    /// <summary>Records a step, and says whether the iteration has converged.</summary>
    /// <param name="estimate">The iterate.</param>
    /// <param name="firstError">Its backward error in the large equation.</param>
    /// <param name="secondError">Its backward error in the second equation, if the method does not solve that exactly.</param>
    /// <exception cref="NoConvergenceException">It diverges, stagnates, or has used up its steps.</exception>
    public bool HasConverged(Estimate estimate, double firstError, double secondError = 0)
    {
        var error = Math.Max(firstError, secondError);
        iteration.Record(estimate, error);
        var move = last is null ? double.PositiveInfinity : Angle(last.X, estimate.X);
        var remaining = double.IsFinite(lastMove) && move < lastMove ? move * move / lastMove : move;
        var (errorFalls, moveFalls) = (error < 0.99 * least.Error, move < 0.99 * least.Move && least.Move > Still);
        idle = errorFalls || moveFalls ? 0 : idle + 1;

        // Rounding in the large matrix makes λ jitter, and the second equation feels that. Large dense factors leave a residual of their own.
        var atNoise = (move >= least.Move && move <= 1e-2 && firstError <= Assessment.Tolerance && secondError <= 1e-6) || (idle >= 2 && error <= 1e-11 && move <= 1e-4);
        if (error == 0 || atNoise || (remaining <= Still && error <= (errorFalls ? 2 * Assessment.Goal : Assessment.Tolerance)))
            return true;

        (last, lastMove, least) = (estimate, move, (errorFalls ? error : least.Error, moveFalls ? move : least.Move));
        if (estimate.Lambda.Magnitude > 1e12 * Math.Max(iteration.Track.Start.Lambda.Magnitude, iteration.Form.Scale.High))
            throw Failure($"The iteration diverges: λ has reached {Numbers.Text(estimate.Lambda)}.", estimate);
        if (idle >= Patience)
            throw Failure($"The iteration stagnates: {Patience} steps brought no progress.", estimate);
        return ++steps <= mostSteps ? false : throw Failure($"The iteration did not converge in {mostSteps} step{(mostSteps == 1 ? "" : "s")}.", estimate);
    }

    private NoConvergenceException Failure(string what, Estimate estimate) => new(what + (idle == 0 && steps > mostSteps
        ? " Allow more steps, or start closer to an eigenvalue."
        : estimate.X.IsReal && estimate.Lambda.Imaginary == 0
            ? " It has stayed real, and so cannot reach a complex eigenvalue. Give the target an imaginary part, or start closer to an eigenvalue."
            : " Start closer to an eigenvalue, or use the default method."));
}

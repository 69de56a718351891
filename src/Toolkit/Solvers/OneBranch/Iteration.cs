using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>What the methods on one branch share in a call: the balanced problem, the latest factors, the start and the ending.</summary>
/// <param name="original">The problem as it was given.</param>
/// <param name="balance">The same with even rows and columns, on which the method runs.</param>
/// <param name="track">The branch.</param>
/// <param name="start">The user's start vector.</param>
/// <param name="run">The call.</param>
internal sealed class Iteration(Form original, Balance balance, Track track, Vec? start, Run run) : IDisposable
{
    private const int MostStartSteps = 8;

    /// <summary>The turn of a start vector at which a further step of inverse iteration is not worth its solve.</summary>
    private const double SettledStart = 0.02;

    /// <summary>The relative error bound past which nothing is known of λ.</summary>
    private const double Undetermined = 1e-2;

    /// <summary>A step without a meaning, relative to the size of λ.</summary>
    private static readonly Complex Elsewhere = new(0.173, 0.291);

    private IFactorization? factors;
    private Complex[] factored = [];
    private (Estimate Estimate, double Error)? best;
    private bool? isSingular;

    public Form Original => original;

    public Balance Balance => balance;

    /// <summary>The balanced problem.</summary>
    public Form Form => balance.Form;

    /// <summary>The large equation.</summary>
    public Equation Large => Form.Large;

    public Track Track => track;

    public Complex Target => track.Start.Lambda;

    public Run Run => run;

    /// <summary>The latest factors.</summary>
    public IFactorization Factors => factors!;

    /// <summary>The distance from the target.</summary>
    public double Distance(Complex lambda) => (lambda - Target).Magnitude;

    /// <summary>Factors the large equation at (λ, μ), in place of the last factors.</summary>
    public IFactorization Factor(Complex lambda, params ReadOnlySpan<Complex> mu)
    {
        var weights = Large.At(lambda, mu);
        if (weights.AsSpan().SequenceEqual(factored))
            return Factors;
        if (!double.IsFinite(Large.Magnitude(weights)))
            throw new NoConvergenceException($"The matrices overflow at λ = {Numbers.Text(lambda)}.");
        run.Report("Factoring", 0);
        Dispose();
        factored = weights;
        return factors = run.Factor(Large, weights);
    }

    /// <summary>M′(λ) x.</summary>
    public Vec Derivative(Station at, Vec x) => Large.Apply(Large.Along(1, at.Slope), x);

    /// <summary>The backward error of an estimate in the large equation.</summary>
    public double BackwardError(Estimate estimate) => Large.BackwardError(Large.At(estimate.Lambda, estimate.Mu), estimate.X);

    /// <summary>The system for an estimate's right vector, or with the adjoint its left one, over the latest factors.</summary>
    public BorderedSystem Bordered(Estimate at, Op op) =>
        new(Large, Large.At(at.Lambda, at.Mu), Factors, factored, op, op == Op.None ? at.V! : at.X);

    /// <summary>The user's start vector, or else inverse iteration x ← M(σ)⁻¹M′(σ) x from a random one, until it hardly turns.</summary>
    public Vec StartVector(int mostSteps = MostStartSteps)
    {
        if (start is not null)
            return balance.ApplyToX(start);
        var x = Factors.SolveInPlace(Vec.Random(Large.Size, seed: 1)).Normalize();
        for (var step = 1; step < mostSteps; step++)
        {
            var next = Factors.SolveInPlace(Derivative(track.Start, x)).Normalize();
            if (!(next.Norm > 0))
                break;
            if (Watch.Angle(x, next) <= SettledStart)
                return next;
            x = next;
        }

        return x;
    }

    /// <summary>Adds a step to the history, and keeps the estimate if it is the best so far.</summary>
    public void Record(Estimate estimate, double error)
    {
        if (!double.IsFinite(error))
            throw new NoConvergenceException("The iteration broke down: its residual is not finite. Start from another target.");
        run.Record(error);
        run.Report("Iterating", Math.Log(error) / Math.Log(Assessment.Tolerance));
        if (best is null || error <= best.Value.Error)
            best = (estimate, error);
    }

    /// <summary>A converged estimate with its left vectors and its verdict, from the factors at hand.</summary>
    /// <exception cref="NoConvergenceException">It is a pole, or every λ is as much an eigenvalue.</exception>
    public Ending Complete(Estimate estimate)
    {
        var ending = new Completion(this).Of(estimate);
        var scale = Math.Max(ending.Lambda.Magnitude, Form.Scale.Low);
        var isDetermined = !ending.Pair.IsDefective && ending.Bound < Undetermined * scale;
        if (ending.Fault is null && !isDetermined && (isSingular ??= IsSingularElsewhere()))
        {
            throw new NoConvergenceException(
                "M(λ) is singular for every λ on this branch, to rounding. The default method finds where its rank drops further.");
        }

        return ending;
    }

    /// <summary>The end of a method that has converged to one eigenvalue.</summary>
    public Outcome Finish(Estimate estimate)
    {
        var ending = Complete(estimate);
        return (ending.Fault ?? BranchFault(ending.Balanced)) is { } fault ? new([], [ending.Pair], fault) : new([ending.Pair], []);
    }

    /// <summary>The end of a method whose next step is not defined. That is no failure if it stands on a multiple eigenvalue.</summary>
    public Outcome Halt(Complex lambda, string cause)
    {
        if (best is var (estimate, error) && error <= Assessment.Tolerance && Finish(estimate) is { Reason: null } finished)
            return finished;
        return GiveUp($"The next step is not defined at λ = {Numbers.Text(lambda)}, where {cause}. Start from another target.");
    }

    /// <summary>The end of a method that has not converged, with its best estimate.</summary>
    public Outcome GiveUp(string reason) => new([], best is var (estimate, _) ? [Unconverged(estimate)] : [], reason);

    /// <summary>An estimate that did not converge, with rough left vectors, measured on the problem as it was given.</summary>
    public Assessment Unconverged(Estimate estimate)
    {
        var left = factors?.Solve(estimate.X, Op.Adjoint).Normalize();
        return AsGiven(NullVectors.OfSecond(Form, estimate with { V = left?.Norm > 0 ? left : estimate.X }, run));
    }

    /// <summary>An estimate with all its vectors, measured on the problem as it was given.</summary>
    public Assessment AsGiven(Estimate estimate) => Assessment.Of(original, balance.Restore(estimate));

    public void Dispose()
    {
        factors?.Dispose();
        factors = null;
    }

    /// <summary>Why an eigenvalue is not the answer, if it is off a branch that was asked for. Otherwise that is a remark.</summary>
    private string? BranchFault(Estimate pair)
    {
        if (track.Contains(pair.Lambda, pair.Mu))
            return null;
        var where = $"λ = {Numbers.Text(pair.Lambda)}";
        if (track.IsPrincipal)
        {
            return $"The iteration crossed a branch cut and converged to {where} on another sheet, which does not solve the equation "
                + "as written. Start from another target, or ask for all sheets (--all-sheets).";
        }

        if (track.IsChosen)
        {
            return $"The iteration left the chosen branch, and converged to {where} with μ = {Numbers.Text(pair.Mu[0])} on another. "
                + "Start closer to an eigenvalue.";
        }

        run.Remark("The iteration left the branch that it started on, and converged on another.");
        return null;
    }

    /// <summary>Whether M has a null vector at a point that has no reason to be an eigenvalue. This takes a factorization.</summary>
    private bool IsSingularElsewhere()
    {
        var at = track.Follow(track.Start, Target + (Elsewhere * Math.Max(Target.Magnitude, Form.Scale.Low)));
        var weights = Large.At(at.Lambda, at.Mu);
        using var there = run.Factor(Large, weights);
        return Large.BackwardError(weights, NullVectors.Iterate(there, Vec.Random(Large.Size, seed: 1)).Right) <= Assessment.Goal;
    }
}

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
    private IFactorization? factors;
    private Complex[] factored = [];
    private (Estimate Estimate, double Error)? best;

    public Form Form => balance.Form;

    /// <summary>The large equation.</summary>
    public Equation Large => Form.Large;

    public Balance Balance => balance;

    public Track Track => track;

    public Run Run => run;

    /// <summary>The latest factors.</summary>
    public IFactorization Factors => factors!;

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
        return factors = run.Factor(Large, factored = weights);
    }

    /// <summary>M′(λ) x.</summary>
    public Vec Derivative(Station at, Vec x) => Large.Apply(Large.Along(1, at.Slope), x);

    /// <summary>The user's start vector, or else steps of inverse iteration x ← M(σ)⁻¹M′(σ) x from a random one, until it hardly turns.</summary>
    public Vec StartVector(int mostSteps = 8)
    {
        if (start is not null)
            return balance.ApplyToX(start);
        var x = Factors.SolveInPlace(Vec.Random(Large.Size, seed: 1)).Normalize();
        for (var (step, turn) = (1, 1.0); step < mostSteps && turn > 0.02; step++)
        {
            var next = Factors.SolveInPlace(Derivative(track.Start, x)).Normalize();
            (x, turn) = next.Norm > 0 ? (next, Watch.Angle(x, next)) : (x, 0);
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
    public Ending Complete(Estimate estimate) => new Completion(original, balance, Factors, factored, run).Of(estimate);

    /// <summary>The end of a method that has converged to one eigenvalue.</summary>
    public Outcome Finish(Estimate estimate)
    {
        var (pair, fault) = Complete(estimate);
        var where = $"λ = {Numbers.Text(pair.Estimate.Lambda)}";
        if (fault is null && !track.Contains(pair.Estimate.Lambda, pair.Estimate.Mu))
        {
            if (track.IsPrincipal)
                fault = $"The iteration crossed a branch cut and converged to {where} on another sheet, which does not solve the equation as written. Start from another target, or ask for all sheets (--all-sheets).";
            else if (track.IsChosen)
                fault = $"The iteration left the chosen branch, and converged to {where} with μ = {Numbers.Text(pair.Estimate.Mu[0])} on another. Start closer to an eigenvalue.";
            else
                run.Remark("The iteration left the branch that it started on, and converged on another.");
        }

        return fault is null ? new([pair], []) : new([], [pair], fault);
    }

    /// <summary>The end of a method that has not converged, with its best estimate.</summary>
    public Outcome GiveUp(string reason) => new([], best is var (estimate, _) ? [Unconverged(estimate)] : [], reason);

    /// <summary>An estimate that did not converge, measured on the problem as it was given.</summary>
    public Assessment Unconverged(Estimate estimate)
    {
        var left = factors?.Solve(estimate.X, Op.Adjoint).Normalize();
        return Assessment.Of(original, balance.Restore(NullVectors.OfSecond(Form, estimate with { V = left?.Norm > 0 ? left : estimate.X }, run)));
    }

    public void Dispose()
    {
        factors?.Dispose();
        factors = null;
    }
}

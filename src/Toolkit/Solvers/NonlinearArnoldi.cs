using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// Voss's nonlinear Arnoldi method. Each step lifts the projected problem Wᴴ M(λ) V z = 0 back to a small two-parameter problem,
/// takes a Ritz pair on the branch, and extends V by M(σ)⁻¹M(λ) V z. It factors once, and finds the eigenvalues of the branch
/// one after another, also beyond its poles and branch points.
/// </summary>
/// <example><code>problem.Solve(new NonlinearArnoldi { BranchNumber = 2 }, near: 0, count: 4);</code></example>
public sealed class NonlinearArnoldi : BranchMethod
{
    /// <summary>The default number of steps: some to begin with and more for each eigenvalue, up to a limit.</summary>
    private const int BaseSteps = 60, StepsEach = 20, MostDefaultSteps = 400;

    /// <summary>The size of the start space, likewise.</summary>
    private const int BaseVectors = 6, VectorsEach = 2, MostStartVectors = 106;

    /// <summary>The steps for which one Ritz value is pursued, before the nearest to the target is looked for again.</summary>
    private const int Pursuit = 10;

    /// <summary>How many times farther from the target a second shift lies.</summary>
    private const double Retreat = 1e4;

    /// <inheritdoc/>
    public override string Name => "narnoldi";

    private protected override bool FindsSeveral => true;

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var pairs = new ConvergedPairs(iteration, count);
        try
        {
            Search(iteration, pairs, count);
            pairs.AddCopies();
            return pairs.Conclude(reason: null);
        }
        catch (NoConvergenceException failure)
        {
            return pairs.Conclude(failure.Message);
        }
    }

    /// <summary>Goes on until no Ritz value that has yet to converge might be among the nearest.</summary>
    private void Search(Iteration iteration, ConvergedPairs pairs, int count)
    {
        var steps = MaxSteps ?? Math.Min(MostDefaultSteps, BaseSteps + (StepsEach * count));
        var space = StartSpace(iteration, Math.Min(MostStartVectors, BaseVectors + (VectorsEach * count)));
        var (m, factors) = (iteration.Large, iteration.Factors);
        var choice = new RitzChoice(iteration, space, pairs);
        var monitor = new ConvergenceMonitor(iteration, int.MaxValue);
        Estimate? pursued = null;
        try
        {
            for (var step = 1; ; step++)
            {
                var ritz = (pursued is not null && step % Pursuit != 0 ? choice.Near(pursued.Lambda) : null) ?? choice.NearTarget();
                if (ritz is null && (double.IsFinite(pairs.Reach) || space.IsFull))
                    return;
                if (step > steps)
                    throw OutOfSteps(steps);
                if (ritz is null)
                {
                    space.Expand(factors.SolveInPlace(Vec.Random(m.Size, seed: step + 1)));
                    continue;
                }

                pursued = space.Lift(ritz);
                var weights = m.At(ritz.Lambda, ritz.Mu);
                var residual = m.Apply(weights, pursued.X);
                if (monitor.HasConverged(pursued, m.Relative(weights, residual)) || space.IsFull)
                {
                    pairs.Add(iteration.Complete(pursued));
                    (pursued, monitor) = (null, new ConvergenceMonitor(iteration, int.MaxValue));
                }
                else
                {
                    space.Expand(factors.SolveInPlace(residual));
                }
            }
        }
        catch (NoConvergenceException failure) when (pursued is not null)
        {
            pairs.AddUnconverged(pursued, failure.Message);
            throw;
        }
    }

    private static NoConvergenceException OutOfSteps(int steps) =>
        new($"The search for the nearest eigenvalues did not end in {Wording.Count(steps, "step")}. Allow more steps, or ask for fewer.");

    /// <summary>Factors beside the target, and once more farther off if that turns out to be a defective eigenvalue.</summary>
    private static Projection StartSpace(Iteration iteration, int size)
    {
        var shift = iteration.Branch.ClearOfPoles();
        var space = KrylovSpace(iteration, shift, size);
        if (!space.IsSwamped())
            return space;
        var farther = iteration.Target + (Retreat * (shift.Lambda - iteration.Target));
        space = KrylovSpace(iteration, iteration.Branch.Follow(shift, farther), size);
        return space.IsSwamped()
            ? throw new NoConvergenceException("M(λ) is singular to rounding all about the target. Move it, or use the default method.")
            : space;
    }

    /// <summary>A Krylov space of M(σ)⁻¹M′(σ), which holds a share of each eigenvector near σ.</summary>
    private static Projection KrylovSpace(Iteration iteration, PointOnBranch shift, int size)
    {
        var factors = iteration.Factor(shift.Lambda, shift.Mu);
        var space = new Projection(iteration);
        var grows = space.Expand(iteration.StartVector(mostSteps: 1));
        while (grows && space.Count < size)
        {
            grows = space.Expand(factors.SolveInPlace(iteration.Derivative(shift, space.Last)))
                || space.Expand(factors.SolveInPlace(Vec.Random(iteration.Large.Size, seed: -space.Count)));
        }

        return space;
    }
}

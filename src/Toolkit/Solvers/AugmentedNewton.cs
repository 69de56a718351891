using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// Newton's method on M(λ) x = 0 with dᴴx = 1, the paper's Algorithm 1. It factors M(λ) in every step and converges quadratically:
/// u = M(λ)⁻¹M′(λ) x, α = 1 / dᴴu, x ← α u, λ ← λ − α.
/// </summary>
/// <example><code>problem.Solve(new AugmentedNewton { Mu = 6 }, near: 18);</code></example>
public sealed class AugmentedNewton : BranchMethod
{
    private const int DefaultSteps = 50;

    /// <inheritdoc/>
    public override string Name => "newton";

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var at = iteration.Branch.Start;
        var monitor = new ConvergenceMonitor(iteration, MaxSteps ?? DefaultSteps);
        iteration.Factor(at.Lambda, at.Mu);
        var x = iteration.StartVector();
        while (true)
        {
            var estimate = new Estimate(at.Lambda, at.Mu, x);
            if (monitor.HasConverged(estimate, iteration.BackwardError(estimate)))
                return iteration.Finish(monitor.Result);

            // d is the unit vector x itself, so no iterate can become orthogonal to it.
            var u = iteration.Factor(at.Lambda, at.Mu).SolveInPlace(iteration.Derivative(at, x));
            var alpha = 1 / x.Dot(u);
            if (!Complex.IsFinite(alpha))
                return iteration.Halt(at.Lambda, "the derivative vanishes");
            x = u.Normalize();
            at = iteration.Branch.Follow(at, at.Lambda - alpha);
        }
    }
}

using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Results;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// Residual inverse iteration, the paper's Algorithm 2. It factors M(σ) once and converges linearly, the faster the nearer σ is:
/// λ solves wᴴM(λ) x = 0, and x ← x − M(σ)⁻¹M(λ) x.
/// </summary>
/// <example><code>problem.Solve(new ResidualInverseIteration { Mu = 0 }, near: new Complex(0.15, 0.1));</code></example>
public sealed class ResidualInverseIteration : BranchMethod
{
    private const int DefaultSteps = 300;

    /// <inheritdoc/>
    public override string Name => "resinv";

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var (m, at) = (iteration.Large, iteration.Branch.Start);
        var monitor = new ConvergenceMonitor(iteration, MaxSteps ?? DefaultSteps);
        var factors = iteration.Factor(at.Lambda, at.Mu);
        var x = iteration.StartVector();
        var w = factors.Solve(x, Op.Adjoint).Normalize();
        while (true)
        {
            var products = ProjectedEquation.Plain(m, x, w);
            at = RayleighFunctional.Of(iteration, products, at);
            var weights = m.At(at.Lambda, at.Mu);
            var residual = products.Apply(weights);
            if (monitor.HasConverged(new(at.Lambda, at.Mu, x), m.Relative(weights, residual)))
                return iteration.Finish(monitor.Result);
            x = Correction.Apply(factors, x, residual);
        }
    }
}

using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// Plestenjak's residual inverse iteration on both equations T_1 = A and T_2 = B. It factors both once, at (σ, τ), and converges
/// linearly: (λ, μ) solves the two scalar equations w_iᴴT_i(λ, μ) x_i = 0, and x_i ← x_i − T_i(σ, τ)⁻¹T_i(λ, μ) x_i.
/// </summary>
/// <example><code>problem.Solve(new ResIter { Mu = 6 }, near: 18);</code></example>
public sealed class ResIter : TwoEquationMethod
{
    private const int DefaultSteps = 300;

    /// <summary>How far off the branch τ lies, relatively. Nearly singular factors of B would amplify the rounding in residuals.</summary>
    private const double Offset = 1e-2;

    /// <inheritdoc/>
    public override string Name => "resiter";

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var (first, second) = (iteration.Large, iteration.Form.Pencils[0]);
        var monitor = new ConvergenceMonitor(iteration, MaxSteps ?? DefaultSteps);
        var sigma = iteration.Target;
        using var small = iteration.FactorSecond(sigma, OffBranch(iteration, Offset));
        var large = iteration.Factor(sigma, iteration.Branch.Start.Mu);
        var (x, y) = (iteration.StartVector(), StartVectorY(iteration));
        var (v, w) = (large.Solve(x, Op.Adjoint).Normalize(), small.Solve(y, Op.Adjoint).Normalize());
        while (true)
        {
            var (a, b) = (ProjectedEquation.Plain(first, x, v), ProjectedEquation.Plain(second, y, w));
            if (Solve(ScalarEquation(first, a), ScalarEquation(second, b)) is not var (lambda, mu))
                return iteration.Halt(sigma, "the two scalar equations do not determine λ and μ");

            var (atA, atB) = (first.At(lambda, mu), second.At(lambda, mu));
            var (residualA, residualB) = (a.Apply(atA), b.Apply(atB));
            if (monitor.HasConverged(new(lambda, [mu], x), first.Relative(atA, residualA), second.Relative(atB, residualB)))
                return iteration.Finish(monitor.Result);
            x = Correction.Apply(large, x, residualA);
            y = Correction.Apply(small, y, residualB);
        }
    }

    /// <summary>wᴴT(λ, μ) x = 0, as the multiples of λ and μ and a right-hand side.</summary>
    private static Complex[] ScalarEquation(Equation equation, ProjectedEquation side) =>
        [side.Project(equation.Along(1, 0)), side.Project(equation.Along(0, 1)), -side.Project(equation.At(0, 0))];
}

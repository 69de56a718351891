using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// Plestenjak's inverse iteration, which is Newton's method on both equations T_1 = A and T_2 = B at once. Each step factors both,
/// solves T_i a_i = ∂_λT_i x_i and T_i b_i = ∂_μT_i x_i, and takes the step in (λ, μ) from a 2×2 system. It converges quadratically.
/// </summary>
/// <example><code>problem.Solve(new InvIter { Mu = 6 }, near: 18);</code></example>
public sealed class InvIter : TwoEquationMethod
{
    private const int DefaultSteps = 50;

    /// <summary>How far off the branch the start lies, relatively.</summary>
    private const double Offset = 1e-6;

    /// <inheritdoc/>
    public override string Name => "inviter";

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var (first, second) = (iteration.Large, iteration.Form.Pencils[0]);
        var monitor = new ConvergenceMonitor(iteration, MaxSteps ?? DefaultSteps);
        var (lambda, mu) = (iteration.Target, OffBranch(iteration, Offset));
        iteration.Factor(lambda, mu);
        var (x, y) = (iteration.StartVector(), StartVectorY(iteration));
        while (true)
        {
            var estimate = new Estimate(lambda, [mu], x);
            if (monitor.HasConverged(estimate, iteration.BackwardError(estimate), second.BackwardError(second.At(lambda, mu), y)))
                return iteration.Finish(monitor.Result);

            using var small = iteration.FactorSecond(lambda, mu);
            var (a1, b1) = Responses(first, iteration.Factor(lambda, mu), x);
            var (a2, b2) = Responses(second, small, y);

            // The new vectors δλ a_i + δμ b_i keep their normalization x_iᴴx_i = 1.
            if (Solve([x.Dot(a1), x.Dot(b1), 1], [y.Dot(a2), y.Dot(b2), 1]) is not var (byLambda, byMu))
                return iteration.Halt(lambda, "its 2×2 system is singular");
            x = Vec.Combine([byLambda, byMu], [a1, b1]).Normalize();
            y = Vec.Combine([byLambda, byMu], [a2, b2]).Normalize();
            (lambda, mu) = (lambda - byLambda, mu - byMu);
        }
    }

    /// <summary>T⁻¹∂_λT x and T⁻¹∂_μT x.</summary>
    private static (Vec ToLambda, Vec ToMu) Responses(Equation equation, IFactorization factors, Vec x) =>
        (factors.SolveInPlace(equation.Apply(equation.Along(1, 0), x)), factors.SolveInPlace(equation.Apply(equation.Along(0, 1), x)));
}

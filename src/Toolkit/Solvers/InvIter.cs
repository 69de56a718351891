using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// Plestenjak's inverse iteration, which is Newton's method on both equations T_1 = A and T_2 = B at once. Each step factors both,
/// solves T_i a_i = ∂_λT_i x_i and T_i b_i = ∂_μT_i x_i, and takes the step in (λ, μ) from a 2×2 system. It converges quadratically.
/// </summary>
/// <example><code>problem.Solve(new InvIter { Mu = 6 }, near: 18);</code></example>
public sealed class InvIter : TwoEquationMethod
{
    /// <inheritdoc/>
    public override string Name => "inviter";

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var (first, second) = (iteration.Large, iteration.Form.Pencils[0]);
        var watch = new Watch(iteration, MaxSteps ?? 50);
        var (lambda, mu) = (iteration.Track.Start.Lambda, OffBranch(iteration, 1e-6));
        iteration.Factor(lambda, mu);
        var (x, y) = (iteration.StartVector(), StartVectorY(iteration));
        while (true)
        {
            var estimate = new Estimate(lambda, [mu], x);
            if (watch.HasConverged(estimate, first.BackwardError(first.At(lambda, mu), x), second.BackwardError(second.At(lambda, mu), y)))
                return iteration.Finish(estimate);

            using var small = iteration.Run.FactorSmall(second, second.At(lambda, mu));
            var (a1, b1) = Responses(first, iteration.Factor(lambda, mu), x);
            var (a2, b2) = Responses(second, small, y);

            // The new vectors δλ a_i + δμ b_i keep their normalization x_iᴴx_i = 1.
            var step = new Dense<Complex>([1, 1], 2, 1);
            if (!SmallSystems.TrySolve(new([x.Dot(a1), y.Dot(a2), x.Dot(b1), y.Dot(b2)], 2, 2), step))
                return iteration.GiveUp($"Newton's step is not defined at λ = {Numbers.Text(lambda)}, where its 2×2 system is singular. Start from another target.");
            (x, y) = (Vec.Combine(step.Data, [a1, b1]).Normalize(), Vec.Combine(step.Data, [a2, b2]).Normalize());
            (lambda, mu) = (lambda - step[0, 0], mu - step[1, 0]);
        }
    }

    private static (Vec ToLambda, Vec ToMu) Responses(Problems.Equation equation, IFactorization factors, Vec x) =>
        (factors.SolveInPlace(equation.Apply(equation.PartWeights(1), x)), factors.SolveInPlace(equation.Apply(equation.PartWeights(2), x)));
}

using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// Plestenjak's residual inverse iteration on both equations T_1 = A and T_2 = B. It factors both once, at (σ, τ), and converges
/// linearly: (λ, μ) solves the two scalar equations w_iᴴT_i(λ, μ) x_i = 0, and x_i ← x_i − T_i(σ, τ)⁻¹T_i(λ, μ) x_i.
/// </summary>
/// <example><code>problem.Solve(new ResIter { Mu = 6 }, near: 18);</code></example>
public sealed class ResIter : TwoEquationMethod
{
    /// <inheritdoc/>
    public override string Name => "resiter";

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var (first, second) = (iteration.Large, iteration.Form.Pencils[0]);
        var watch = new Watch(iteration, MaxSteps ?? 300);
        var sigma = iteration.Track.Start.Lambda;

        // Factors of B that are nearly singular would amplify the rounding in each residual.
        using var small = iteration.Run.FactorSmall(second, second.At(sigma, OffBranch(iteration, 1e-2)));
        var large = iteration.Factor(sigma, iteration.Track.Start.Mu);
        var (x, y) = (iteration.StartVector(), StartVectorY(iteration));
        var (v, w) = (large.Solve(x, Op.Adjoint).Normalize(), small.Solve(y, Op.Adjoint).Normalize());
        while (true)
        {
            var (a, b) = (new Side(first, x, v), new Side(second, y, w));
            var point = new Dense<Complex>([-Part(0).A, -Part(0).B], 2, 1);
            if (!SmallSystems.TrySolve(new([Part(1).A, Part(1).B, Part(2).A, Part(2).B], 2, 2), point))
                return iteration.GiveUp($"The two scalar equations do not determine λ and μ from the target {Numbers.Text(sigma)}. Start from another one.");

            var (lambda, mu) = (point[0, 0], point[1, 0]);
            var (atA, atB) = (first.At(lambda, mu), second.At(lambda, mu));
            var (residualA, residualB) = (a.Apply(atA), b.Apply(atB));
            var estimate = new Estimate(lambda, [mu], x);
            if (watch.HasConverged(estimate, first.Relative(atA, residualA), second.Relative(atB, residualB)))
                return iteration.Finish(estimate);
            (x, y) = (Correction.Apply(large, x, residualA), Correction.Apply(small, y, residualB));

            (Complex A, Complex B) Part(int part) => (a.Project(first.PartWeights(part)), b.Project(second.PartWeights(part)));
        }
    }
}

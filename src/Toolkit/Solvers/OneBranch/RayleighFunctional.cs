using Twopar.Conditioning;
using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>The λ with wᴴM(λ)x = p1 + λ p2 + g(λ) p3 = 0, where p_j = wᴴA_j x.</summary>
internal static class RayleighFunctional
{
    private const int MostNewtonSteps = 8;

    /// <summary>A root is on the branch if Newton's step from it is at most these shares of the way to it and of its own size.</summary>
    private const double OfWay = 1e-3, OfSize = 1e-8;

    /// <summary>The root on the branch that is nearest to the last one.</summary>
    public static PointOnBranch Of(Iteration iteration, ProjectedEquation side, PointOnBranch last)
    {
        var (m, branch) = (iteration.Large, iteration.Branch);
        var roots = Roots(iteration, side).Where(root => !branch.IsPole(root)).OrderBy(root => (root - last.Lambda).Magnitude);
        var at = roots.Select(root => branch.TryFollow(last, root)).OfType<PointOnBranch>().FirstOrDefault(IsRoot, last);

        // Newton's method polishes the root. With several terms, which have no pencil in common, it also finds it.
        var previous = double.PositiveInfinity;
        for (var count = 0; count < MostNewtonSteps; count++)
        {
            var step = NewtonStep(at);
            if (!(step.Magnitude > 4 * Scalar.Roundoff * at.Lambda.Magnitude && step.Magnitude < previous))
                break;
            (at, previous) = (branch.Follow(at, at.Lambda + step), step.Magnitude);
        }

        return at;

        Complex NewtonStep(PointOnBranch at) => -side.Project(m.At(at.Lambda, at.Mu)) / side.Project(m.Along(1, at.Slope));

        bool IsRoot(PointOnBranch at) =>
            NewtonStep(at).Magnitude <= (OfWay * (at.Lambda - last.Lambda).Magnitude) + (OfSize * at.Lambda.Magnitude);
    }

    /// <summary>The roots on all branches: with μ = −(p1 + λ p2)/p3, the eigenvalues of (p3 B1 − p1 B3) y = λ (p2 B3 − p3 B2) y.</summary>
    private static Complex[] Roots(Iteration iteration, ProjectedEquation side)
    {
        if (iteration.Branch.Curves is not [{ Pencil: var pencil }])
            return [];
        var (p1, p2, p3) = (Part(0), Part(1), Part(2));
        if (p3 == 0 || !Complex.IsFinite(p1 + p2 + p3))
            return [];
        var (a, b) = (pencil.Assemble([p3, 0, -p1]), pencil.Assemble([0, -p3, p2]));
        return a.IsReal && b.IsReal
            ? FiniteSpectrum.Of(a.ToDense<double>(), b.ToDense<double>()).Values
            : FiniteSpectrum.Of(a.ToDense<Complex>(), b.ToDense<Complex>()).Values;

        Complex Part(int part) => side.Project(iteration.Large.PartWeights(part));
    }
}

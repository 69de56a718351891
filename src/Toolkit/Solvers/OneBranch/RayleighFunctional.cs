using Twopar.Conditioning;
using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>The λ with wᴴM(λ)x = p1 + λ p2 + g(λ) p3 = 0, where p_j = wᴴA_j x.</summary>
internal static class RayleighFunctional
{
    private const int MostNewtonSteps = 8;

    /// <summary>The root on the branch that is nearest to the last one.</summary>
    public static Station Of(Iteration iteration, Side side, Station last)
    {
        var (large, track) = (iteration.Large, iteration.Track);
        var at = Roots(iteration, side).OrderBy(root => (root - last.Lambda).Magnitude).Select(OnBranch).FirstOrDefault(root => root is not null) ?? last;

        // Newton's method polishes the root. With several terms, which have no pencil in common, it also finds it.
        for (var (count, previous) = (0, double.PositiveInfinity); count < MostNewtonSteps; count++)
        {
            var step = Step(at);
            if (!(step.Magnitude > 4 * Scalar.Roundoff * at.Lambda.Magnitude && step.Magnitude < previous))
                break;
            (at, previous) = (track.Follow(at, at.Lambda + step), step.Magnitude);
        }

        return at;

        Complex Step(Station at) => -side.Project(large.At(at.Lambda, at.Mu)) / side.Project(large.Along(1, at.Slope));

        Station? OnBranch(Complex root)
        {
            if (track.Curves[0].IsPole(root))
                return null;
            var station = track.Follow(last, root);
            return Step(station).Magnitude <= (1e-3 * (root - last.Lambda).Magnitude) + (1e-8 * root.Magnitude) ? station : null;
        }
    }

    /// <summary>The roots on all branches: with μ = −(p1 + λ p2)/p3, the eigenvalues of (p3 B1 − p1 B3) y = λ (p2 B3 − p3 B2) y.</summary>
    private static Complex[] Roots(Iteration iteration, Side side)
    {
        if (iteration.Track.Curves is not [{ Pencil: var pencil }])
            return [];
        var p = Enumerable.Range(0, 3).Select(part => side.Project(iteration.Large.PartWeights(part))).ToArray();
        if (p[2] == 0 || !Array.TrueForAll(p, Complex.IsFinite))
            return [];
        var (a, b) = (pencil.Assemble([p[2], 0, -p[0]]), pencil.Assemble([0, -p[2], p[1]]));
        return (a.IsReal && b.IsReal ? FiniteSpectrum.Of(a.ToDense<double>(), b.ToDense<double>()) : FiniteSpectrum.Of(a.ToDense<Complex>(), b.ToDense<Complex>())).Values;
    }
}

using MathNet.Numerics.LinearAlgebra;
using Twopar.Solvers;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Tests.DefaultSolving;

/// <summary>Assertions on solutions that use Math.NET's arithmetic, and none of the solver's.</summary>
internal static class Expect
{
    /// <summary>The default method without its dense shortcut or rescue, so that small problems test the Krylov search.</summary>
    public static Method Krylov { get; } = new DefaultSolver(new(DenseUpTo: 0, RescueUpTo: 0));

    public static Solution Converged(Solution solution)
    {
        Assert.True(solution.Status == SolveStatus.Converged, solution.Reason);
        Assert.All(solution.Eigenpairs, pair => Assert.InRange(pair.BackwardError, 0, 1e-14));
        return solution;
    }

    /// <summary>The solution holds exactly these eigenvalues, each within its bound and within a relative tolerance.</summary>
    public static void Spectrum(IEnumerable<Complex> expected, Solution solution, double tolerance = 1e-10, double reference = 1e-15)
    {
        var (wanted, left) = (expected.ToList(), Converged(solution).Eigenpairs.ToList());
        Assert.True(wanted.Count == left.Count, $"expected {string.Join(", ", wanted)}\nfound {string.Join(", ", left)}");
        foreach (var lambda in wanted)
        {
            var pair = left.MinBy(p => (p.Lambda - lambda).Magnitude)!;
            var (error, size) = ((pair.Lambda - lambda).Magnitude, Math.Max(1, lambda.Magnitude));
            Assert.True(
                error <= tolerance * size && error <= pair.ErrorBound + (reference * size),
                $"{lambda} is {error:0e0} from {pair} in {string.Join(", ", solution.Eigenpairs)}");
            left.Remove(pair);
        }
    }

    public static void Eigenvectors(Matrix<Complex>[] matrices, Eigenpair pair, MathNetVector right, MathNetVector left)
    {
        var value = matrices[0] + (pair.Lambda * matrices[1]) + (pair.Mu * matrices[2]);
        var theta = matrices[0].FrobeniusNorm()
            + (pair.Lambda.Magnitude * matrices[1].FrobeniusNorm()) + (pair.Mu.Magnitude * matrices[2].FrobeniusNorm());
        Assert.Equal(1, right.L2Norm(), 1e-12);
        Assert.Equal(1, left.L2Norm(), 1e-12);
        Assert.InRange((value * right).L2Norm() / theta, 0, 1e-14);
        Assert.InRange(value.ConjugateTransposeThisAndMultiply(left).L2Norm() / theta, 0, 1e-13);
    }

    public static IEnumerable<Complex> Nearest(IEnumerable<Complex> spectrum, Complex target, int count) =>
        spectrum.OrderBy(lambda => (lambda - target).Magnitude).Take(count);
}

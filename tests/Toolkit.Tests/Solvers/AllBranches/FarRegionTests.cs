using MathNet.Numerics.LinearAlgebra;
using Twopar.Solvers;

namespace Twopar.Tests.AllBranches;

/// <summary>Discs and targets that dwarf the spectrum.</summary>
public class FarRegionTests
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    [Theory]
    [InlineData(1e13)]
    [InlineData(1e300)]
    public void A_huge_disc_holds_every_eigenvalue(double radius)
    {
        // Five unknowns have mass, and each has λ = ±i√k.
        var problem = Diagonal("K + lambda^2*M", k => k + 1, k => k < 5 ? 1 : 0);
        var expected = Enumerable.Range(1, 5).SelectMany(k => (Complex[])[Complex.Sqrt(-k), -Complex.Sqrt(-k)]).ToList();

        Expect.Spectrum(expected, problem.SolveInDisc(0, radius));
        Expect.Spectrum(expected, problem.Solve(Expect.Krylov, Region.Disc(0, radius), null, CancellationToken.None));
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e11)]
    public void A_target_far_beyond_the_spectrum_finds_its_edge(double target) => Expect.Spectrum(
        [Math.Cbrt(200), Math.Cbrt(199)], Diagonal("K - lambda^3*M", k => k + 1, _ => 1).Solve(Expect.Krylov, target, count: 2));

    [Fact]
    public void A_target_far_to_one_side_finds_both_copies_of_a_double_eigenvalue()
    {
        // The distances of the first few from the target differ by less than a part in 10⁹.
        var problem = Diagonal("K - lambda*M", k => k < 6 ? ((k / 2) + 1) / 32.0 : k / 4.0, _ => 1);

        Expect.Spectrum([1 / 32.0, 1 / 32.0, 1 / 16.0], problem.Solve(Expect.Krylov, new Complex(0, 4000), count: 3));
    }

    [Fact]
    public void A_target_at_which_the_equation_overflows_still_gives_eigenvalues()
    {
        var solution = Expect.Converged(Diagonal("K - lambda^2*M", k => k + 1, _ => 1).Solve(near: 1e200, count: 2));

        Assert.Equal(2, solution.Eigenpairs.Count);
    }

    [Theory]
    [InlineData(-1, false)]
    [InlineData(-1e9, false)]
    [InlineData(-1e22, true)]
    public void A_target_from_which_distances_tie_gets_a_remark(double target, bool remote)
    {
        var solution = Diagonal("K - lambda*M", k => k, _ => 1).Solve(target, count: 1);

        Assert.Equal(remote, solution.Remarks.Any(remark => remark.Contains("need not be the nearest", StringComparison.Ordinal)));
    }

    private static NonlinearProblem Diagonal(string equation, Func<int, double> stiffness, Func<int, double> mass) => new(
        equation,
        new Dictionary<string, Coefficient>
        {
            ["K"] = Build.SparseDiagonal(200, 200, stiffness),
            ["M"] = Build.SparseDiagonal(200, 200, mass),
        });
}

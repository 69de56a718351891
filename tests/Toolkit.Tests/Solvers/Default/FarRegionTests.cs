using MathNet.Numerics.LinearAlgebra;
using Twopar.Solvers;

namespace Twopar.Tests.DefaultSolving;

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
        Expect.Spectrum(expected, problem.Solve(Expect.Krylov, Query.Disc(0, radius), null, CancellationToken.None));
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
    public void A_target_far_across_the_spectrum_finds_the_nearest_part_of_its_edge()
    {
        // The eigenvalues ±i√k lie on a line across the target's direction, and the least are the nearest.
        var problem = Diagonal("K + lambda^2*M", k => k + 1, _ => 1);

        Expect.Spectrum([Complex.ImaginaryOne, -Complex.ImaginaryOne], problem.Solve(near: 3e6, count: 2));
    }

    [Fact]
    public void A_search_that_has_left_its_target_is_confirmed_by_a_count_or_says_that_it_is_not()
    {
        var problem = Diagonal("K - lambda*M", k => k + 1, _ => 1);

        Assert.True(problem.Solve(Expect.Krylov, 1e6, count: 2).CountChecked);
        Assert.Contains(
            problem.Solve(Expect.Krylov, 1e6, count: 2, new() { CheckCount = CountCheck.Never }).Remarks,
            remark => remark.Contains("far from every eigenvalue", StringComparison.Ordinal));
    }

    [Fact]
    public void A_target_at_which_the_equation_overflows_finds_the_edge() => Expect.Spectrum(
        [Math.Sqrt(200), Math.Sqrt(199)], Diagonal("K - lambda^2*M", k => k + 1, _ => 1).Solve(near: 1e200, count: 2));

    [Theory]
    [InlineData(-1, 1, 2)]
    [InlineData(-1e9, 1, 2)]
    [InlineData(-1e22, 1, 2)]
    [InlineData(1e22, 200, 199)]
    [InlineData(1e300, 200, 199)]
    public void A_target_from_which_distances_tie_finds_the_edge(double target, double first, double second)
    {
        var problem = Diagonal("K - lambda*M", k => k + 1, _ => 1);

        foreach (var method in (Method[])[Expect.Krylov, new DefaultSolver(new(DenseUpTo: 200))])
        {
            var solution = Expect.Converged(problem.Solve(method, target, count: 2));
            Assert.Equal([first, second], solution.Eigenpairs.Select(pair => pair.Lambda.Real), (a, b) => Math.Abs(a - b) < 1e-11);
            Assert.True(solution.CountChecked);
        }
    }

    private static NonlinearProblem Diagonal(string equation, Func<int, double> stiffness, Func<int, double> mass) => new(
        equation,
        new Dictionary<string, Coefficient>
        {
            ["K"] = Build.SparseDiagonal(200, 200, stiffness),
            ["M"] = Build.SparseDiagonal(200, 200, mass),
        });
}

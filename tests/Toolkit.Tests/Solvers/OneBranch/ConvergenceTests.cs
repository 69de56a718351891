using MathNet.Numerics.LinearAlgebra;
using Twopar.Tests.DefaultSolving;
using static Twopar.Tests.Branches.Models;
using static Twopar.Tests.OneBranch.Methods;

namespace Twopar.Tests.OneBranch;

public sealed class ConvergenceTests
{
    private static readonly TwoParameterProblem Helmholtz = Gallery.Helmholtz(800);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_planted_eigenvalue_is_found_with_both_vectors_however_the_problem_is_scaled(string name)
    {
        Traits[] kinds =
        [
            Traits.Real, Traits.Complex, Traits.Sparse | Traits.LowRank, Traits.ScaledUnits | Traits.Complex,
            Traits.ScaledRows, Traits.ScaledRows | Traits.ScaledColumns,
        ];
        foreach (var (seed, traits) in kinds.Index())
        {
            var planted = new PlantedProblem(seed, traits, n: 24, m: 4);

            // The second target is the eigenvalue itself, at which the factors are singular.
            foreach (var target in (Complex[])[planted.Lambda + (1e-3 * planted.Unit), planted.Lambda])
            {
                var pair = Assert.Single(Expect.Converged(planted.Problem.Solve(Named(name, planted.Mu), target)).Eigenpairs);
                Assert.InRange((pair.Lambda - planted.Lambda).Magnitude, 0, Math.Min(pair.ErrorBound, 1e-10 * planted.Unit));
                Assert.InRange(pair.ErrorBound, 0, 1e-8 * planted.Unit);
                Expect.Eigenvectors(planted.A, pair, pair.X, pair.V);
                Expect.Eigenvectors(planted.B, pair, pair.Y!, pair.W!);
            }
        }
    }

    [Theory]
    [InlineData("newton")]
    [InlineData("inviter")]
    public void Newton_s_methods_converge_quadratically(string name)
    {
        var errors = ErrorsAbove(1e-15, Helmholtz.Solve(Named(name), 17));
        var (a, b, c) = (errors[^3], errors[^2], errors[^1]);
        Assert.InRange(Math.Log(c / b) / Math.Log(b / a), 1.6, 2.6);
    }

    [Theory]
    [InlineData("resinv")]
    [InlineData("resiter")]
    public void Residual_iterations_converge_linearly_at_a_rate_proportional_to_the_shift_s_error(string name)
    {
        var lambda = Helmholtz.Solve(18, 1).Eigenpairs[0].Lambda;
        Assert.InRange(Rate(0.8) / Rate(0.4), 1.6, 2.8);

        double Rate(double distance)
        {
            var start = Helmholtz.Solve(lambda, 3).Eigenpairs.Select(pair => pair.X).Aggregate((sum, x) => (3 * sum) + x);
            var errors = ErrorsAbove(1e-14, Helmholtz.Solve(Named(name, start: start), lambda + distance));
            var (earlier, later) = (errors[^2] / errors[^3], errors[^1] / errors[^2]);
            Assert.InRange(later / earlier, 0.7, 1.4);
            return later;
        }
    }

    [Theory]
    [InlineData("resinv", 1)]
    [InlineData("resiter", 1)]
    [InlineData("tiar", 3)]
    [InlineData("narnoldi", 3)]
    public void A_fixed_shift_method_factors_once_left_vectors_included(string name, int count)
    {
        var (solution, reference) = (Helmholtz.Solve(Named(name), 19, count), Helmholtz.Solve(19, count));
        Assert.Equal(1, solution.Factorizations);
        Expect.Spectrum(reference.Eigenpairs.Select(pair => pair.Lambda), solution, reference: 1e-11);
        foreach (var (pair, known) in solution.Eigenpairs.Zip(reference.Eigenpairs))
        {
            Near(1, pair.V.ConjugateDotProduct(known.V).Magnitude);
            Near(known.Condition, pair.Condition, 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_tiny_residual_does_not_end_the_iteration_while_lambda_moves(string name)
    {
        // One stiff entry makes the backward error of every vector without it tiny.
        var problem = Scalars("D + lambda^2*I", -1, -4, -9, -1e17);
        var start = Diagonal(1, 0.3, 0.1, 0).Diagonal();
        Near(1, Assert.Single(Expect.Converged(problem.Solve(Named(name, start: start), 1.2)).Eigenpairs).Lambda);
    }

    [Fact]
    public void Infinite_Arnoldi_misses_the_eigenvalue_beyond_the_pole_and_says_why()
    {
        var nearest = Helmholtz.Solve(4, 2).Eigenpairs.Select(pair => pair.Lambda).ToArray();
        Assert.Contains(nearest, lambda => lambda.Real < 1.93);
        Expect.Spectrum(nearest, Helmholtz.Solve(new NonlinearArnoldi(), 4, 2), reference: 1e-10);

        var solution = Helmholtz.Solve(new InfiniteArnoldi { MaxSteps = 60 }, 12, 8);
        Assert.Contains("radius of convergence, about 10.1", solution.Reason, StringComparison.Ordinal);
        Assert.Contains(Helmholtz.Solve(12, 8).Eigenpairs, pair => pair.Lambda.Real < 1.93);
        Assert.NotEmpty(solution.Eigenpairs);
        Assert.All(solution.Eigenpairs, pair => Assert.InRange(pair.Lambda.Real, 1.93, 22.07));
    }

    [Fact]
    public void Infinite_Arnoldi_shows_each_Ritz_value_s_error_after_every_step()
    {
        var steps = new List<IReadOnlyList<(Complex Lambda, double BackwardError)>>();
        var solution = Expect.Converged(Helmholtz.Solve(new InfiniteArnoldi { Observer = steps.Add }, 18, 2));
        Assert.Equal(solution.History.Count, steps.Count);
        Assert.True(steps[2][^1].BackwardError > 1e-10);
        Assert.All(steps[^1].Zip(solution.Eigenpairs), both => Near(both.Second.Lambda, both.First.Lambda, 1e-9));
        Assert.All(steps[^1], ritz => Assert.InRange(ritz.BackwardError, 0, 1e-13));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Nonlinear_Arnoldi_finds_the_nearest_eigenvalues_of_its_branch(int number)
    {
        var problem = Gallery.Random(50, 3);
        var (target, branch) = (new Complex(0.15, 0.1), problem.BranchesAt(new(0.15, 0.1))[number - 1]);
        var own = problem.SolveAll().Eigenpairs
            .OrderBy(pair => (pair.Lambda - target).Magnitude)
            .Where(pair => (branch.Follow(pair.Lambda).Mu - pair.Mu).Magnitude < 1e-6);
        var solution = problem.Solve(new NonlinearArnoldi { BranchNumber = number }, target, 3);
        Expect.Spectrum(own.Take(3).Select(pair => pair.Lambda), solution, reference: 1e-11);
    }

    [Fact]
    public void Nonlinear_Arnoldi_may_start_right_beside_a_pole()
    {
        foreach (var pole in Helmholtz.BranchesAt(20).Poles().Take(2))
        {
            var nearest = Helmholtz.Solve(pole, 2).Eigenpairs.Select(pair => pair.Lambda);
            Expect.Spectrum(nearest, Helmholtz.Solve(new NonlinearArnoldi(), pole + 1e-9, 2), reference: 1e-10);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void Nonlinear_Arnoldi_sees_past_a_Jordan_chain_at_the_target(int others)
    {
        var rest = Diagonal([.. Enumerable.Range(4, others).Select(Complex (k) => k)]);
        var matrix = Rotated(Of([1, 1, 0], [0, 1, 1], [0, 0, 1]).DiagonalStack(rest));
        var found = Expect.Converged(Equation("A - lambda^2*I", ("A", matrix)).Solve(new NonlinearArnoldi(), 1, 4)).Eigenpairs;
        Assert.All(found.Take(3), pair => Near(1, pair.Lambda, 1e-4));
        Near(2, found[3].Lambda);
    }

    [Theory]
    [MemberData(nameof(Arnoldi), MemberType = typeof(Methods))]
    public void Arnoldi_s_methods_find_the_neighbours_of_a_target_that_is_an_eigenvalue(string name)
    {
        var problem = Scalars("D + lambda^2*I", [.. Enumerable.Range(1, 40).Select(Complex (k) => -k * k)]);
        var solution = problem.Solve(Named(name), 7, 3);
        Expect.Spectrum([6, 7, 8], solution);
        Assert.Equal(1, solution.Factorizations);
    }

    [Theory]
    [MemberData(nameof(Arnoldi), MemberType = typeof(Methods))]
    public void Fewer_eigenvalues_than_were_asked_for_are_a_remark(string name)
    {
        var problem = Equation("A - lambda*B", ("A", Diagonal(1, 2, 2, 3)), ("B", Diagonal(1, 1, 1, 0)));
        var solution = problem.Solve(Named(name), 0, 6);
        Expect.Spectrum([1, 2, 2], solution);
        Assert.Contains("only 3 finite eigenvalues", Assert.Single(solution.Remarks), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Arnoldi), MemberType = typeof(Methods))]
    public void Arnoldi_s_methods_find_every_copy_of_a_multiple_eigenvalue(string name)
    {
        Expect.Spectrum([1, 1, 1, 2], Scalars("D - lambda^2*I", 1, 1, 1, 4, 9).Solve(Named(name), 1.1, 4));

        var turn = Identity(2).KroneckerProduct(Of([0, 3], [-3, 0]));
        foreach (var matrix in (Matrix<Complex>[])[turn, Rotated(turn), Of([0, 0, 0, 3], [0, 0, 3, 0], [0, -3, 0, 0], [-3, 0, 0, 0])])
        {
            var all = Equation("A - lambda*I", ("A", matrix)).Solve(Named(name), new(0.03, -3.06), 4);
            Expect.Spectrum([new(0, -3), new(0, -3), new(0, 3), new(0, 3)], all);
            Assert.Equal(4, Matrix<Complex>.Build.DenseOfColumnVectors(all.Eigenpairs.Select(pair => pair.X)).Rank());
        }

        var twins = Twins(20);
        for (var k = 0; k < 4; k++)
        {
            var target = new Complex(0.3 * k, 0.6);
            var solution = twins.Solve(Named(name), target, 4);
            Expect.Spectrum(twins.Solve(target, 4).Eigenpairs.Select(pair => pair.Lambda), solution, reference: 1e-11);
            Assert.Equal(1, solution.Factorizations);
            Assert.InRange(solution.Eigenpairs[0].X.ConjugateDotProduct(solution.Eigenpairs[1].X).Magnitude, 0, 0.9999);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_double_eigenvalue_is_found_although_x_never_comes_to_rest(string name)
    {
        var twins = Twins(20);
        foreach (var known in twins.Solve(new Complex(0.3, 0.6), 16).Eigenpairs)
            foreach (var target in (Complex[])[known.Lambda, known.Lambda + 1e-3])
                Expect.Spectrum([known.Lambda], twins.Solve(Named(name), target), reference: known.ErrorBound);
    }

    [Theory]
    [MemberData(nameof(Arnoldi), MemberType = typeof(Methods))]
    public void Eigenvalues_whose_bounds_overlap_only_through_bad_scaling_are_no_copies(string name)
    {
        // ±1 share their vector, and so do ±2.
        var (rows, columns) = (Diagonal(1e-8, 1, 1e8), Diagonal(1e5, 1e-5, 1));
        var problem = Equation("A - lambda^2*B", ("A", rows * Rotated(Diagonal(1, 4, 9)) * columns), ("B", rows * columns));
        var found = Expect.Converged(problem.Solve(Named(name), 0.1, 4)).Eigenpairs;
        Assert.Equal([1, -1, 2, -2], found.Select(pair => Math.Round(pair.Lambda.Real, 10)));
    }

    /// <summary>A quadratic problem all of whose eigenvalues are double.</summary>
    private static NonlinearProblem Twins(int half)
    {
        var matrices = "ABC".Select((name, seed) => ($"{name}", Rotated(Identity(2).KroneckerProduct(Random(half, half, seed)))));
        return Equation("A + lambda*B + lambda^2*C", [.. matrices]);
    }

    private static double[] ErrorsAbove(double floor, Solution solution) =>
        [.. Expect.Converged(solution).History.Select(step => step.BackwardError).Where(error => error > floor)];
}

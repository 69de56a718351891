using Twopar.Tests.DefaultSolving;
using static Twopar.Tests.Branches.Models;
using static Twopar.Tests.OneBranch.Methods;

namespace Twopar.Tests.OneBranch;

public sealed class FailureTests
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void What_a_method_cannot_honour_is_refused(string name)
    {
        Refused("branch point", () => SquareRoot.Solve(Named(name), new(0, Math.Sqrt(17.0 / 8))));
        Refused("branch point", () => Scalars("D - sqrt(lambda - 1)*I", 2).Solve(Named(name), 1));
        Refused("pole", () => Scalars("D - I/(lambda - 1)", 2).Solve(Named(name), 1));
        var helmholtz = Gallery.Helmholtz(40);
        Refused("pole", () => helmholtz.Solve(Named(name), helmholtz.BranchesAt(0).Poles()[0]));
        Refused("no branch number 3", () => SquareRoot.Solve(Named(name, number: 3), 0));
        Refused("counted from 1", () => SquareRoot.Solve(Named(name, number: 0), 0));
        Refused("not by both", () => SquareRoot.Solve(Named(name, mu: 1, number: 1), 0));
        Refused("must have 5", () => SquareRoot.Solve(Named(name, start: Diagonal(1, 2).Diagonal()), 0));
        Refused("is zero", () => SquareRoot.Solve(Named(name, start: Diagonal(0, 0, 0, 0, 0).Diagonal()), 0));
        Refused("at least 1", () => SquareRoot.Solve(Named(name, steps: 0), 0));
        Refused("in a disc", () => SquareRoot.Solve(Named(name), Query.Disc(0, 1), null, default));
        if (name is not ("tiar" or "narnoldi"))
            Refused("count of 2", () => SquareRoot.Solve(Named(name), 0, 2));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Too_few_steps_give_a_reason_and_the_best_pair(string name)
    {
        var solution = Gallery.Random(60, 3).Solve(Named(name, steps: 1), new(0.15, 0.1));
        Assert.Contains("1 step", solution.Reason, StringComparison.Ordinal);
        Assert.Contains("No branch was chosen", solution.Remarks[0], StringComparison.Ordinal);
        Assert.Empty(solution.Eigenpairs);
        Assert.InRange(Assert.Single(solution.Unconverged).BackwardError, 1e-14, 1);
    }

    [Theory]
    [InlineData("newton")]
    [InlineData("inviter")]
    [InlineData("resiter")]
    public void A_real_iteration_says_that_it_cannot_reach_a_complex_eigenvalue(string name)
    {
        var problem = Scalars("D + lambda^2*I", 1, 4);
        Assert.Contains("imaginary part", problem.Solve(Named(name), 0.3).Reason, StringComparison.Ordinal);
        Expect.Spectrum([Complex.ImaginaryOne], problem.Solve(Named(name), new(0.1, 0.9)));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void An_eigenvalue_at_infinity_is_not_reported(string name) =>
        Assert.Empty(Scalars("D/(lambda - 1) + 0*I", 1, 2).Solve(Named(name), 3).Eigenpairs);

    [Theory]
    [MemberData(nameof(Nonlinear), MemberType = typeof(Methods))]
    public void A_defective_eigenvalue_gets_no_bound_that_does_not_hold(string name)
    {
        var solution = Equation("A - lambda*I", ("A", Rotated(Of([1, 1, 0], [0, 1, 0], [0, 0, 5])))).Solve(Named(name), 1.1);
        Near(1, Assert.Single(solution.Eigenpairs.Concat(solution.Unconverged)).Lambda, 1e-2);
        Assert.All(solution.Eigenpairs, pair => Assert.InRange((pair.Lambda - 1).Magnitude, 0, pair.ErrorBound));
    }

    [Fact]
    public void Newton_s_method_may_start_on_a_double_root_where_its_step_is_not_defined()
    {
        var pair = Assert.Single(Expect.Converged(Scalars("D - lambda^2*I", 0, 1, 4).Solve(new AugmentedNewton(), 0)).Eigenpairs);
        Assert.Equal((0, true), (pair.Lambda, pair.IsDefective));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_singular_problem_gives_no_arbitrary_eigenvalue(string name)
    {
        Assert.Empty(new TwoParameterProblem(Of([1]), Of([1]), Of([1]), Of([1]), Of([1]), Of([1])).Solve(Named(name), 0.3).Eigenpairs);

        var problem = Equation("A - lambda^2*B", ("A", Rotated(Diagonal(1, 4, 0))), ("B", Rotated(Diagonal(1, 1, 0))));
        foreach (var target in (Complex[])[0.3, 0.8, 1.4, new(3, 1)])
        {
            var found = problem.Solve(Named(name), target).Eigenpairs.Select(pair => pair.Lambda * pair.Lambda);
            Assert.All(found, square => Near(0, (square - 1) * (square - 4), 1e-9));
        }
    }

    [Fact]
    public void Nonlinear_Arnoldi_keeps_what_has_converged_when_it_stops_early()
    {
        var problem = Gallery.Helmholtz(200);
        var solution = problem.Solve(new NonlinearArnoldi { MaxSteps = 8 }, 18, 8);
        Assert.Contains("8 steps", solution.Reason, StringComparison.Ordinal);
        Near(problem.Solve(18, 1).Eigenpairs[0].Lambda, solution.Eigenpairs[0].Lambda, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void From_any_start_the_answer_is_an_eigenvalue_of_the_chosen_branch_or_a_reason(string name)
    {
        var problem = new PlantedProblem(7, Traits.Real, n: 10, m: 3).Problem;
        var (spectrum, random, converged) = (problem.SolveAll().Eigenpairs, new Random(1), 0);
        for (var trial = 0; trial < 12; trial++)
        {
            var (target, number) = (new Complex((4 * random.NextDouble()) - 2, trial % 2 * random.NextDouble()), 1 + (trial % 3));
            var solution = problem.Solve(Named(name, number: number, steps: 40), target);
            Assert.All(solution.History, step => Assert.True(double.IsFinite(step.BackwardError)));
            Assert.All(solution.Unconverged, pair => Assert.True(Complex.IsFinite(pair.Lambda) && Complex.IsFinite(pair.Mu)));
            Assert.Equal(solution.Reason is null ? 1 : 0, solution.Eigenpairs.Count);
            foreach (var pair in solution.Eigenpairs)
            {
                Assert.Contains(spectrum, known => (known.Lambda - pair.Lambda).Magnitude <= known.ErrorBound + pair.ErrorBound);
                Near(problem.BranchesAt(target)[number - 1].Follow(pair.Lambda).Mu, pair.Mu, 1e-9);
                converged++;
            }
        }

        Assert.True(converged > 0);
    }
}

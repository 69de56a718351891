using Twopar.Tests.DefaultSolving;
using static Twopar.Tests.Branches.Models;
using static Twopar.Tests.OneBranch.Methods;

namespace Twopar.Tests.OneBranch;

public sealed class EquationTests
{
    /// <summary>√λ = 2 and √λ = 5 on the principal sheet; λ = 9 solves √λ = −3 on the other.</summary>
    private static readonly NonlinearProblem Root = Scalars("D - sqrt(lambda)*I", 2, -3, 5);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void The_gallery_s_equations_agree_with_the_default_solver(string name)
    {
        (Problem, Complex)[] cases = [(Gallery.LoadedString(200), 25), (Gallery.DampedBeam(40), new(0, 300)), (Gallery.Waveguide(200), 30)];
        foreach (var (problem, near) in cases)
        {
            var reference = problem.Solve(near, 1).Eigenpairs[0];
            var pair = Assert.Single(Expect.Converged(problem.Solve(Named(name), 1.01 * reference.Lambda)).Eigenpairs);
            Assert.InRange((pair.Lambda - reference.Lambda).Magnitude, 0, pair.ErrorBound + reference.ErrorBound);
            Near(reference.Condition, pair.Condition, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Another_sheet_is_followed_only_when_all_sheets_are_asked_for(string name)
    {
        Expect.Spectrum([4], Root.Solve(Named(name), 5));
        Refused("all sheets", () => Root.Solve(Named(name, mu: -3), 8));
        var leaky = Root.Solve(Named(name, mu: -3), 8, options: new() { AllSheets = true });
        Expect.Spectrum([9], leaky);
        Assert.Equal([1], leaky.Eigenpairs[0].Sheets);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void An_eigenvalue_just_across_the_cut_is_not_reported(string name)
    {
        // Continued from above the cut, √λ reaches −0.1 + 2i below it. The principal root never does.
        var problem = Scalars("D - sqrt(lambda)*I", new Complex(-0.1, 2));
        Assert.Empty(problem.Solve(Named(name), new(-4, 0.1)).Eigenpairs);
        Expect.Spectrum([new(-3.99, -0.4)], problem.Solve(Named(name), new(-4, 0.1), options: new() { AllSheets = true }));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void An_eigenvalue_on_the_cut_is_reported(string name) =>
        Expect.Spectrum([-4], Scalars("D - sqrt(lambda)*I", new(0, 2), 7).Solve(Named(name), new(-4.2, 0.3)));

    [Theory]
    [MemberData(nameof(Nonlinear), MemberType = typeof(Methods))]
    public void Plain_pencils_and_several_terms_need_no_second_equation(string name)
    {
        Expect.Spectrum([2], Scalars("D - lambda*I", 1, 2, 4).Solve(Named(name), 2.2));
        var roots = Equation("D - sqrt(lambda)*I - sqrt(lambda + 5)*E", ("D", Diagonal(2 + 3, 20)), ("E", Identity(2)));
        Expect.Spectrum([4], roots.Solve(Named(name), 4.6));
    }

    [Theory]
    [InlineData("inviter")]
    [InlineData("resiter")]
    public void Plestenjak_s_methods_need_exactly_one_term(string name) =>
        Refused("exactly one nonlinear term", () => Scalars("D - lambda*I", 1, 2).Solve(Named(name), 0));
}

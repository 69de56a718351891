using Twopar.Tests.Planted;

namespace Twopar.Tests.DefaultSolving;

/// <summary>Equations with terms that have no pencil, against closed forms.</summary>
public class AnalyticTests
{
    private static readonly Complex I = Complex.ImaginaryOne;

    /// <summary>The zeros of J0 and of Y0, from Abramowitz and Stegun's table 9.5, with further digits.</summary>
    private static readonly Complex[] ZerosOfJ0 = [2.404825557695773, 5.520078110286311, 8.653727912911013, 11.79153443901428];
    private static readonly Complex[] ZerosOfY0 = [0.8935769662791675, 3.957678419314858];

    [Fact]
    public void A_scalar_delay_equation_has_many_more_eigenvalues_than_rows() => AssertCounted(
        Enumerable.Range(-6, 13).Select(k => AnalyticFamilies.LambertW(2, k)),
        Scalar("lambda*A - 2*exp(-lambda)*A").SolveInDisc(0, 40));

    [Fact]
    public void The_zeros_of_a_Bessel_function_are_eigenvalues()
    {
        AssertCounted(ZerosOfJ0, Scalar("besselj(0, lambda)*A").SolveInDisc(7, 6));
        AssertCounted(ZerosOfY0, Scalar("bessely(0, lambda)*A").Solve(near: 2.5, count: 2));
    }

    [Fact]
    public void Poles_in_the_region_enter_the_count() => AssertCounted(
        Enumerable.Range(-3, 6).Select(k => (Complex)((k + 0.25) * Math.PI)), Scalar("tan(lambda)*A - A").SolveInDisc(0, 9));

    [Fact]
    public void A_removable_singularity_is_no_pole_and_may_be_an_eigenvalue()
    {
        AssertCounted([-Math.PI, Math.PI], Scalar("sin(lambda)/lambda*A").SolveInDisc(0, 4));
        AssertCounted([0], Scalar("(1 - exp(-lambda))/lambda*A - A").SolveInDisc(0, 2));
    }

    [Fact]
    public void A_cut_may_cross_the_region_and_only_the_principal_sheet_counts()
    {
        var problem = Diagonal("A - log(lambda)*I", 3 * I, -3.1 * I, 3.2 * I, -5);
        AssertCounted([Complex.Exp(3 * I), Complex.Exp(-3.1 * I)], problem.SolveInDisc(-1, 0.5));
        AssertCounted([Complex.Exp(3 * I), Complex.Exp(-3.1 * I), Math.Exp(-5)], problem.SolveInDisc(0, 2));
    }

    [Fact]
    public void An_eigenvalue_on_a_cut_belongs_to_its_upper_side()
    {
        // On the cut, i√λ is −√|λ|. From below it would be +√|λ|, and −9 would be an eigenvalue.
        AssertCounted([-4], Diagonal("A - exp(i*sqrt(lambda))*I", Math.Exp(-2), Math.Exp(3)).SolveInDisc(-6, 5));
    }

    [Fact]
    public void A_cut_may_be_curved_or_fork()
    {
        Complex root = Complex.Sqrt(1 + Complex.Exp(1 + (3 * I))), tilted = Complex.Sqrt(I + Complex.Exp(1 + (3 * I)));
        AssertCounted([root, -root], Diagonal("A - log(lambda^2 - 1)*I", 1 + (3 * I), 4 * I).SolveInDisc(0.1, 3));
        AssertCounted([tilted, -tilted], Diagonal("A - log(lambda^2 - i)*I", 1 + (3 * I), 4 * I).SolveInDisc(0.1, 3));
    }

    [Fact]
    public void A_search_that_has_left_out_a_branch_point_needs_the_count()
    {
        var solution = Diagonal("A - log(lambda)*I", 0.5, -30).SolveInDisc(0, 2, new() { CheckCount = CountCheck.Never });
        Assert.Equal(SolveStatus.NotConverged, solution.Status);
    }

    [Fact]
    public void An_eigenvalue_at_a_branch_point_is_not_passed_over() =>
        Assert.Contains("branch point", Diagonal("A - lambda^0.67*I", 0, 1).SolveInDisc(0, 2).Reason);

    [Fact]
    public void Fewer_eigenvalues_than_asked_for_are_no_converged_answer() =>
        Assert.Equal(SolveStatus.NotConverged, Scalar("log(lambda)*A").Solve(near: 2, count: 2).Status);

    [Fact]
    public void Copies_are_found_without_a_count()
    {
        var problem = Diagonal("A - lambda*I + exp(-lambda)*I", [0, 0, 0, .. Enumerable.Range(1, 40).Select(k => (Complex)(10 + k))]);
        var solution = problem.SolveInDisc(0, 2, new() { CheckCount = CountCheck.Never });
        Assert.Equal((SolveStatus.Converged, false), (solution.Status, solution.CountChecked));
        AssertSame(Enumerable.Repeat(AnalyticFamilies.LambertW(1, 0), 3), solution);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_term_can_be_a_delegate(bool hasDerivative)
    {
        var term = hasDerivative ? new NonlinearTerm("tan", Complex.Tan, z => Complex.Pow(Complex.Cos(z), -2)) : new("tan", Complex.Tan);
        var problem = new NonlinearProblem([new("A", Coefficient.From(Planting.Diagonal([1])), -1, 0, 1)], [term]);
        AssertCounted([Math.PI / 4, 5 * Math.PI / 4], problem.SolveInDisc(2, 3));
    }

    [Theory]
    [InlineData("A - exp(1/lambda)*I", 1, "essential singularity at 0")]
    [InlineData("A - exp(lambda)*I", 1000, "exp(lambda) overflows")]
    [InlineData("A - lambda^2*I + exp(lambda)*I", double.PositiveInfinity, "exp(lambda), the equation can have infinitely many")]
    public void A_question_without_an_answer_is_refused(string equation, double radius, string cause)
    {
        var query = double.IsFinite(radius) ? Query.Disc(0.1, radius) : Query.All;
        Assert.Contains(cause, Assert.Throws<TwoparException>(() => Diagonal(equation, 2).Solve(query)).Message);
    }

    [Fact]
    public void The_methods_that_need_no_pencil_take_such_terms()
    {
        var problem = Diagonal("A - lambda*I + exp(-lambda)*I", 0, 5, 7, 9);
        Method[] methods = [new AugmentedNewton(), new ResidualInverseIteration(), new InfiniteArnoldi(), new NonlinearArnoldi()];
        foreach (var method in methods)
            AssertSame([AnalyticFamilies.LambertW(1, 0)], problem.Solve(method, near: 0.4));
        Assert.Contains("exp(-lambda) has none", Assert.Throws<TwoparException>(() => problem.Solve(new InvIter(), near: 0.4)).Message);
    }

    [Fact]
    public void The_rightmost_eigenvalues_of_a_delay_equation_need_no_region() => AssertCounted(
        [AnalyticFamilies.LambertW(-2, 0), AnalyticFamilies.LambertW(-2, -1)],
        Scalar("lambda*A + 2*exp(-lambda)*A").Solve(Query.Rightmost(2)));

    [Fact]
    public void The_delayed_heat_equation_has_one_unstable_pair()
    {
        var (k, solution) = (Math.PI * Math.PI / 4, Twopar.Gallery.DelayedHeat().Solve(near: 0, count: 4));
        Assert.True(solution.CountChecked, solution.Reason);
        Assert.Equal(2, solution.Eigenpairs.Count(pair => pair.Lambda.Real > 0));
        var expected = AnalyticFamilies.LambertW(-5 * Math.Exp(k), 0) - k;
        Assert.InRange(solution.Eigenpairs.Take(2).Min(pair => (pair.Lambda - expected).Magnitude), 0, 1e-6);
    }

    [Fact]
    public void The_fractional_beam_has_the_modes_of_its_frequency_equation()
    {
        var solution = Twopar.Gallery.FractionalBeam().Solve(Query.Modes(2));
        Assert.True(solution.CountChecked, solution.Reason);
        var (damped, undamped) = (solution.Eigenpairs[0].Lambda, solution.Eigenpairs[1].Lambda);
        var beta = Complex.Sqrt(-I * damped);
        var force = 5 * Complex.Pow(damped, 0.67) * (Complex.Tan(beta / 2) - Complex.Tanh(beta / 2));
        Assert.InRange(((force / (4 * beta * beta * beta)) + 1).Magnitude, 0, 1e-6);
        Assert.InRange((undamped - (4 * Math.PI * Math.PI * I)).Magnitude, 0, 1e-5);
    }

    private static NonlinearProblem Scalar(string equation) => Diagonal(equation, 1);

    private static NonlinearProblem Diagonal(string equation, params Complex[] entries) =>
        Planting.Equation(equation, Planting.Diagonal(entries));

    private static void AssertCounted(IEnumerable<Complex> expected, Solution solution)
    {
        AssertSame(expected, solution);
        Assert.True(solution.CountChecked);
    }

    private static void AssertSame(IEnumerable<Complex> expected, Solution solution)
    {
        var left = expected.ToList();
        Assert.Null(solution.Reason);
        Assert.Equal(left.Count, solution.Eigenpairs.Count);
        foreach (var pair in solution.Eigenpairs)
        {
            var nearest = left.MinBy(lambda => (lambda - pair.Lambda).Magnitude);
            Assert.InRange((nearest - pair.Lambda).Magnitude, 0, 1e-13 * (1 + nearest.Magnitude));
            left.Remove(nearest);
        }
    }
}

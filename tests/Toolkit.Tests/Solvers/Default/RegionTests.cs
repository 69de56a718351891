using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Twopar.Solvers;

namespace Twopar.Tests.DefaultSolving;

/// <summary>Boxes, intervals, the rightmost eigenvalues and the lowest modes, on a chain of springs whose spectrum is known.</summary>
public class RegionTests
{
    private const string Damped = "lambda^2*I + lambda*0.01*(K + I) + K";

    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    public void A_box_holds_its_eigenvalues_and_none_of_the_disc_round_it(int n) =>
        Check(DampedModes(n).Where(z => z is { Real: >= -0.0061 and <= 1, Imaginary: >= -0.2 and <= 0.7 }).OrderBy(z => z.Real),
            Chain(Damped, n).Solve(Query.Box(new(1, -0.2), new(-0.0061, 0.7))));

    [Fact]
    public void A_thin_box_is_covered_without_gaps_or_copies() =>
        Check(DampedModes(200).Where(z => z.Imaginary is >= 0.1 and <= 1.5).OrderBy(z => z.Real),
            Chain(Damped, 200).Solve(Query.Box(new(-0.05, 0.1), new(0, 1.5))));

    [Fact]
    public void An_interval_has_the_real_eigenvalues_and_its_ends()
    {
        // The roots are 1, 2 and 3, and 2 ± i/1000.
        var problem = Chain("(lambda - 1)*(lambda - 2)*(lambda - 3)*((lambda - 2)^2 + 1e-6)*K", 1);

        Expect.Spectrum([1, 2, 3], problem.Solve(Query.Interval(3, 1)), 1e-8);
    }

    [Fact]
    public void An_interval_of_a_large_problem_is_in_increasing_order() =>
        Check(Stiffnesses(400).Where(k => k is >= 1 and <= 1.3).Select(k => (Complex)k),
            Chain("K - lambda*I", 400).Solve(Query.Interval(1, 1.3)));

    [Theory]
    [InlineData(2, 2)]
    [InlineData(300, 5)]
    public void The_lowest_modes_have_no_conjugates(int n, int count) =>
        Check(DampedModes(n).Where(z => z.Imaginary > -z.Real).OrderBy(Complex.Abs).Take(count),
            Chain(Damped, n).Solve(Query.Modes(count)));

    [Fact]
    public void The_lowest_modes_lie_past_the_real_eigenvalues_at_a_pole()
    {
        // Each k gives (λ² + k)(λ + a) + kλ = 0, with one root near −a/2.
        const double A = 1e-4;
        var modes = Stiffnesses(150).SelectMany(k => FindRoots.Polynomial([k * A, 2 * k, A, 1])).Where(z => z.Imaginary > 1e-3);

        var solution = Chain("lambda^2*I + (1 + lambda/(lambda + 1e-4))*K", 150).Solve(Query.Modes(3));

        Expect.Spectrum(modes.OrderBy(Complex.Abs).Take(3), solution, reference: 1e-14);
        Assert.True(solution.CountChecked);
    }

    [Fact]
    public void Rigid_body_modes_are_no_modes_of_vibration()
    {
        var stiffness = Matrix<double>.Build.SparseDiagonal(200, 200, i => i < 6 ? 0 : (i - 5) * (i - 5));
        var problem = new NonlinearProblem("K + lambda^2*I", new Dictionary<string, Coefficient> { ["K"] = stiffness });

        Check([new(0, 1), new(0, 2)], problem.Solve(Query.Modes(2)));
    }

    [Fact]
    public void A_problem_with_fewer_modes_says_so()
    {
        var solution = Chain("lambda^2*I + 3*lambda*K + K", 3).Solve(Query.Modes(2));

        Assert.Empty(Expect.Converged(solution).Eigenpairs);
        Assert.Contains(solution.Remarks, remark => remark.Contains("only 0 modes", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(2600)]
    public void The_rightmost_are_found_where_others_are_nearer_to_the_origin(int n)
    {
        var diagonal = Matrix<Complex>.Build.SparseDiagonal(n, n, i => i == 7 ? new Complex(-0.5, 40) : -1 - i);
        var problem = new NonlinearProblem("A - lambda*I", new Dictionary<string, Coefficient> { ["A"] = diagonal });

        Check([new(-0.5, 40), -1], problem.Solve(Query.Rightmost(2)));
    }

    [Fact]
    public void The_rightmost_in_a_region_are_those_of_the_region()
    {
        var (problem, values) = (Chain("K - lambda*I", 400), Stiffnesses(400).Reverse().Where(k => k < 1.3).Take(3).ToList());

        Check(values.Select(k => (Complex)k), problem.Solve(Query.Rightmost(3, Query.Disc(1.2, 0.1))));
        Check(values.Select(k => (Complex)k), problem.Solve(Query.Rightmost(3, Query.Box(new(0, -0.01), new(1.3, 0.01)))));
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(2)]
    [InlineData(7)]
    public void The_unstable_roots_of_a_delay_equation_are_found_past_nearer_stable_ones(double delay)
    {
        // Each a gives λ + a exp(−τλ) = 0, whose rightmost root is W(−aτ)/τ on the principal branch.
        double[] gains = [0.05, 1, 3];
        var matrices = new Dictionary<string, Coefficient> { ["A"] = Matrix<double>.Build.DenseOfDiagonalArray(gains) };
        var problem = new NonlinearProblem("lambda*I + exp(-tau*lambda)*A", matrices, new Dictionary<string, Complex> { ["tau"] = delay });
        var root = Planted.AnalyticFamilies.LambertW(-3 * delay, 0) / delay;

        Check([root, Complex.Conjugate(root)], problem.Solve(Query.Rightmost(2)));
    }

    [Fact]
    public void A_spectrum_without_a_bound_needs_a_region()
    {
        var mass = Matrix<double>.Build.SparseDiagonal(2600, 2600, i => i == 0 ? 0 : 1);
        var problem = new NonlinearProblem("I - lambda*M", new Dictionary<string, Coefficient> { ["M"] = mass });

        Assert.Contains("box", Assert.Throws<TwoparException>(() => problem.Solve(Query.Rightmost(1))).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A + lambda*B + lambda^2*C")]
    [InlineData("A + lambda*B + C/(lambda + 1)")]
    [InlineData("A + lambda*B + sqrt(lambda + 0.5)*C")]
    public void Every_region_agrees_with_the_whole_spectrum(string equation) => Assert.All(Enumerable.Range(0, 8), seed =>
    {
        var random = new Random(seed);
        var problem = new NonlinearProblem(equation, "ABC".ToDictionary(
            name => $"{name}", _ => Coefficient.From(Matrix<double>.Build.Dense(14, 14, (_, _) => Draw()))));
        var all = problem.SolveAll().Eigenpairs.Select(pair => pair.Lambda).ToList();
        var (a, b) = (new Complex(Draw(), seed % 2 * Draw()), new Complex(Draw(), Draw()));
        var inBox = all.FindAll(z => IsBetween(z.Real, a.Real, b.Real) && IsBetween(z.Imaginary, a.Imaginary, b.Imaginary));

        Same(inBox, Query.Box(a, b));
        Same(all.Where(z => z.Imaginary == 0 && IsBetween(z.Real, a.Real, b.Real)), Query.Interval(a.Real, b.Real));
        Same(all.Where(z => z.Imaginary > Math.Abs(z.Real)).Take(3), Query.Modes(3));
        Same(all.Where(z => z.Imaginary > 0.1).OrderBy(z => -z.Real).Where(z => z.Real < 2 && z.Imaginary < 2 && z.Real > -2).Take(2),
            Query.Rightmost(2, Query.Box(new(-2, 0.1), new(2, 2))));

        double Draw() => (4 * random.NextDouble()) - 2;

        void Same(IEnumerable<Complex> expected, Query query) =>
            Expect.Spectrum(expected, problem.Solve(new DefaultSolver(new(DenseUpTo: 0)), query, null, default), reference: 1e-11);

        static bool IsBetween(double x, double one, double other) => (x - one) * (x - other) <= 0;
    });

    [Fact]
    public void Empty_regions_and_counts_are_refused() => Assert.All<Func<Query>>(
        [
            () => Query.Box(1, 1), () => Query.Interval(0, double.NaN), () => Query.Modes(0), () => Query.Rightmost(0),
            () => Query.Rightmost(1, Query.Nearest(0, 3)),
        ],
        make => Assert.Throws<TwoparException>(make));

    private static void Check(IEnumerable<Complex> inOrder, Solution solution)
    {
        List<Complex> expected = [.. inOrder];
        Expect.Spectrum(expected, solution, reference: 1e-14);
        Assert.True(solution.CountChecked);
        Assert.Equal(expected.Select(z => z.Real), solution.Eigenpairs.Select(pair => pair.Lambda.Real), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    private static IEnumerable<double> Stiffnesses(int n) =>
        Enumerable.Range(1, n).Select(j => 4 * Math.Pow(double.SinPi(j / (2.0 * (n + 1))), 2));

    private static IEnumerable<Complex> DampedModes(int n) => Stiffnesses(n).SelectMany(IEnumerable<Complex> (k) =>
    {
        var decay = 0.005 * (k + 1);
        return [-decay + Complex.Sqrt((decay * decay) - k), -decay - Complex.Sqrt((decay * decay) - k)];
    });

    private static NonlinearProblem Chain(string equation, int n)
    {
        var k = Matrix<double>.Build.Sparse(n, n, (i, j) => i == j ? 2 : Math.Abs(i - j) == 1 ? -1 : 0);
        return new(equation, new Dictionary<string, Coefficient> { ["K"] = k });
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.DefaultSolving;

/// <summary>
/// Problems whose structure makes eigenvalues coincide with each other, with the origin or with a pole. All have closed forms.
/// </summary>
public class DegenerateTests
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_mode_that_a_root_does_not_touch_is_found_once(int sheets)
    {
        // Only the last unknown, whose eigenvalues are far away, sees the root.
        var problem =
            Equation($"A - lambda*B + lambda^(1/{sheets})*C", Diagonal(80, i => i + 1), Diagonal(80, _ => 1), Diagonal(80, i => i / 79));

        foreach (var target in (double[])[0.4, 3, 3.2, 7.1, 11.3])
            for (var count = 1; count < 4; count += 2)
                Expect.Spectrum(Expect.Nearest(Whole(79), target, count), problem.Solve(Expect.Krylov, target, count));
    }

    [Fact]
    public void Untouched_modes_on_the_cut_of_a_root_are_all_found()
    {
        var problem = Equation(
            "A - lambda*B + i*(lambda - 50)^(1/3)*C", Diagonal(80, i => i + 1), Diagonal(80, _ => 1), Diagonal(80, i => i / 79));

        for (var center = 8; center < 30; center += 3)
            Expect.Spectrum(Expect.Nearest(Whole(79), center, 11), problem.SolveInDisc(center + 0.1, 5.5));
    }

    [Fact]
    public void A_polynomial_of_high_degree_has_its_roots_and_no_others()
    {
        // Σ λ^k = (λ^25 − 1)/(λ − 1) in the first unknown; the second one stops at λ^4.
        var matrices =
            Enumerable.Range(0, 25).ToDictionary(k => $"M{k}", k => Coefficient.From(Mixed(Diagonal(2, i => i == 0 || k < 5 ? 1 : 0))));
        var problem = new NonlinearProblem(string.Join(" + ", Enumerable.Range(0, 25).Select(k => $"lambda^{k}*M{k}")), matrices);

        Expect.Spectrum([.. Unity(25), .. Unity(5)], problem.SolveAll(), reference: 1e-14);

        static IEnumerable<Complex> Unity(int k) =>
            Enumerable.Range(1, k - 1).Select(j => Complex.FromPolarCoordinates(1, 2 * Math.PI * j / k));
    }

    [Fact]
    public void Powers_beside_a_root_keep_its_sheet() => Expect.Spectrum(
        [4], Equation("(sqrt(lambda) - 2)*A + lambda^2*B + lambda^3*C", Diagonal(1, _ => 1), Diagonal(1, _ => -4e-9),
            Diagonal(1, _ => 1e-9)).SolveInDisc(4, 3));

    [Fact]
    public void A_power_that_divides_the_equation_puts_eigenvalues_at_zero() => Expect.Spectrum(
        [0, 0, 0, 0, 0, 0, -2, -3],
            Equation("lambda^2*A + lambda^3*B", Mixed(Diagonal(3, i => i + 2)), Mixed(Diagonal(3, i => i < 2 ? 1 : 0))).SolveAll());

    [Fact]
    public void A_triple_pole_with_a_singular_matrix_is_no_eigenvalue()
    {
        var problem = Equation("A + lambda*B + C/(lambda - 1)^3", Mixed(Diagonal(2, i => i == 0 ? -1 : 3)) / 3,
            Mixed(Diagonal(2, _ => 1)) / 3, Mixed(Diagonal(2, i => i - 1)) / 3);

        Expect.Spectrum([-3, 0, 2, new(1, 1), new(1, -1)], problem.SolveAll(), reference: 1e-14);
    }

    [Fact]
    public void Eigenvalues_that_crowd_towards_a_pole_are_all_found()
    {
        // k = λ + 64/(λ − 1000) puts one eigenvalue near k, and one about 64/k from the pole.
        var stiffness = Enumerable.Range(0, 20).Select(i => 3e7 * (i + 1)).ToArray();
        var problem = Equation("A - lambda*I - 64/(lambda - 1000)*I", Build.DenseOfDiagonalArray(stiffness));

        var found = problem.Solve(near: 1000, count: 20);

        Assert.Equal(SolveStatus.Converged, found.Status);
        Assert.Equal(stiffness.Reverse().Select(k => 64 / (k - 1000)), found.Eigenpairs.Select(pair => pair.Lambda.Real - 1000),
            (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Rigid_body_modes_are_found_below_a_stiff_spectrum()
    {
        var stiffness = Diagonal(200, i => i < 3 ? 0 : i < 199 ? Math.Pow(i, 4) : 1e14);

        var solution = Equation("A - lambda*I", stiffness).Solve(Expect.Krylov, 0, count: 6);

        Expect.Spectrum([0, 0, 0, 81, 256, 625], solution);
        Assert.InRange(solution.Solves, 1, 400);
    }

    [Fact]
    public void Small_eigenvalues_under_a_large_one_are_not_taken_for_each_other()
    {
        double[] values = [0.21875, 0.21875 + (1.0 / 64), 1.78125, 131072];

        Expect.Spectrum(values.Select(value => (Complex)value),
            Equation("A - lambda*B", Mixed(Diagonal(4, i => values[i])), Mixed(Diagonal(4, _ => 1))).SolveAll(), 1e-9);
    }

    [Fact]
    public void A_singular_pencil_keeps_its_double_eigenvalues_and_has_tight_bounds()
    {
        // Twenty eigenvalues, each twice, beside the Kronecker blocks L1 and L2ᵀ.
        var (a, b) = (Diagonal(44, i => i < 40 ? (i / 2) + 1 : 0), Diagonal(44, i => i < 40 ? 1 : 0));
        (a[40, 41], b[40, 40], a[42, 42], a[43, 43], b[41, 42], b[42, 43]) = (1, 1, 1, 1, 1, 1);

        var solution = Equation("A - lambda*B", a, b).SolveAll();

        Expect.Spectrum([.. Whole(20), .. Whole(20)], solution);
        Assert.All(solution.Eigenpairs, pair => Assert.InRange(pair.ErrorBound, 0, 1e-8));
    }

    [Fact]
    public void A_factor_of_the_second_determinant_counts_as_often_as_it_divides()
    {
        // det B = λ² and det A = (μ − 1 − λ)(μ − 2 − λ).
        var solution = new TwoParameterProblem(
            Diagonal(2, i => -1 - i), Diagonal(2, _ => -1), Diagonal(2, _ => 1), Build.Dense(2, 2), Diagonal(2, _ => 1),
                Build.DenseOfRowArrays([0, 2], [0, 0])).SolveAll();

        Expect.Spectrum([0, 0, 0, 0], solution);
        Assert.Equal([1, 1, 2, 2], solution.Eigenpairs.Select(pair => Math.Round(pair.Mu.Real, 6)).Order());
    }

    [Fact]
    public void Two_lines_that_cross_on_a_third_make_a_double_eigenvalue()
    {
        // The second equation is λ = 1 or μ = λ + 1, and the first is μ = 2 or μ = 5.
        var solution = new TwoParameterProblem(
            Diagonal(2, i => -2 - (3 * i)), Build.Dense(2, 2), Diagonal(2, _ => 1), Diagonal(2, _ => -1), Diagonal(2, i => 1 - (2 * i)),
                Diagonal(2, i => i)).SolveAll();

        Expect.Spectrum([1, 1, 1, 4], solution);
        Assert.Equal([2, 2, 5, 5], solution.Eigenpairs.Select(pair => Math.Round(pair.Mu.Real, 6)).Order());
    }

    [Fact]
    public void Some_copies_of_a_lambda_with_many_mu_are_all_different()
    {
        // The first equation gives λ = 1, 2, …, and the second μ = 1 … 30, so each λ comes thirty times.
        var problem = new TwoParameterProblem(
            Diagonal(30, i => i + 1), Diagonal(30, _ => -1), Build.Dense(30, 30), Diagonal(30, i => i + 1), Build.Dense(30, 30),
                Diagonal(30, _ => -1));

        for (var count = 2; count < 9; count++)
        {
            var solution = problem.Solve(Expect.Krylov, 1.1, count);

            Expect.Spectrum(Enumerable.Repeat(Complex.One, count), solution);
            Assert.Equal(count, solution.Eigenpairs.DistinctBy(pair => Math.Round(pair.Mu.Real)).Count());
        }
    }

    [Fact]
    public void Eigenvalues_are_counted_where_the_second_equation_holds_for_every_mu()
    {
        var problem = new TwoParameterProblem(
            Diagonal(2, i => -3 - i), Build.Dense(2, 2), Diagonal(2, _ => 1), -Diagonal(2, _ => 1), Diagonal(2, i => 1 - (2 * i)),
                Diagonal(2, i => i));

        var solution = problem.SolveInDisc(1, 0.5);

        Expect.Spectrum([1, 1], solution);
        Assert.True(solution.CountChecked);
    }

    [Theory]
    [InlineData(3.5)]
    [InlineData(3.7)]
    public void A_pole_whose_matrix_has_many_rows_and_low_rank_does_not_hold_up_the_search(double target)
    {
        // C has rank one and no zero entry. Its one mode solves 1 − λ + 1/(λ − 3.5) = 0, and the others are 2, 3, ….
        var (a, b, c) = (Diagonal(120, i => i + 1), Diagonal(120, _ => 1), Diagonal(120, i => i == 0 ? 1 : 0));
        var mixer = Build.Dense(120, 120, (i, j) => i == j ? 1 : Math.Sin((3 * i) + (j * j)) / 32);
        var problem = Equation("A - lambda*B + C/(lambda - 3.5)", [.. new[] { a, b, c }.Select(part => mixer * part * mixer)]);

        var solution = problem.Solve(Expect.Krylov, target, count: 5);

        Expect.Spectrum([2, 3, 4, 5, (4.5 + Math.Sqrt(10.25)) / 2], solution, reference: 1e-13);
        Assert.InRange(solution.Solves, 1, 300);
    }

    [Fact]
    public void A_double_eigenvalue_counts_twice_where_B3_has_more_rank_than_branches()
    {
        // det B = λ − μ, though B3 has rank two, and det A = (μ − 2)².
        var b3 = Build.DenseOfRowArrays([-1, 0, 0], [0, 0, 1], [0, 0, 0]);
        var problem = new TwoParameterProblem(
            Diagonal(4, i => i < 2 ? -2 : 1), Build.Dense(4, 4), Diagonal(4, i => i < 2 ? 1 : 0),
            Diagonal(3, i => i == 0 ? 0 : 1), Diagonal(3, i => i == 0 ? 1 : 0), b3);

        Expect.Spectrum([2, 2], problem.SolveAll());
    }

    [Fact]
    public void A_large_root_with_graded_eigenvectors_is_not_taken_for_infinity()
    {
        // With y = (1, λ, …, λ^5), the second equation is λ^5 (1 − λ/1024) = μ, and the first is μ = 1.
        var b1 = Build.Dense(6, 6, (i, j) => j == i + 1 ? -1 : i == 5 && j == 5 ? 1 : 0);
        var b2 = Diagonal(6, i => i < 5 ? 1 : -1.0 / 1024);
        var b3 = Build.Dense(6, 6, (i, j) => i == 5 && j == 0 ? -1 : 0);
        var problem = new TwoParameterProblem(Diagonal(1, _ => -1), Build.Dense(1, 1), Diagonal(1, _ => 1), b1, b2, b3);

        var pairs = Expect.Converged(problem.SolveAll()).Eigenpairs;

        Assert.Equal(6, pairs.Count);
        Assert.Equal(1024, pairs[^1].Lambda.Real, 1e-8);
    }

    [Fact]
    public void The_points_at_which_a_curve_of_solutions_meets_itself_are_eigenvalues()
    {
        // A + λB has the eigenvalues ±√(λ² + 2λ + 5), which meet at −1 ± 2i. The second equation is (A + λB − μ)² y = 0.
        var (a, b, one) = (Build.DenseOfRowArrays([1, 2], [2, -1]), Diagonal(2, i => 1 - (2 * i)), Diagonal(2, _ => 1));
        var chained = a.DiagonalStack(a) - Build.DenseOfRowArrays([0, 0], [1, 0]).KroneckerProduct(one);
        var mixer = Build.Dense(4, 4, (i, j) => i == j ? 1 : (((3 * i) + j) % 4 - 1.5) / 8);
        var (b1, b2) = (mixer * chained, mixer * b.DiagonalStack(b));

        Expect.Spectrum([new(-1, 2), new(-1, -2)], new TwoParameterProblem(a, b, -one, b1, b2, -mixer).SolveAll());
    }

    [Fact]
    public void A_cube_root_on_its_cut_is_refined_to_the_last_bit()
    {
        var pair = Assert.Single(Equation("(1 + sqrt(3)*i)*A - lambda^(1/3)*A", Diagonal(1, _ => 1)).SolveAll().Eigenpairs);

        Assert.InRange((pair.Lambda + 8).Magnitude, 0, 1e-28);
    }

    private static IEnumerable<Complex> Whole(int last) => Enumerable.Range(1, last).Select(k => (Complex)k);

    private static Matrix<double> Diagonal(int size, Func<int, double> entry) => Build.Dense(size, size, (i, j) => i == j ? entry(i) : 0);

    /// <summary>The matrix between two fixed ones of short binary fractions.</summary>
    private static Matrix<double> Mixed(Matrix<double> a)
    {
        var mixer = Build.Dense(a.RowCount, a.RowCount, (i, j) => i == j ? 1 : (((3 * i) + j) % 4 - 1.5) / 8);
        return mixer * a * mixer;
    }

    /// <summary>An equation over the matrices A, B and C.</summary>
    private static NonlinearProblem Equation(string text, params Matrix<double>[] matrices) =>
        new(text, matrices.Zip("ABC").ToDictionary(pair => $"{pair.Second}", pair => Coefficient.From(pair.First)));
}

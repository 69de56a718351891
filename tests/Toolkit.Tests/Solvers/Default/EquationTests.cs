using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.DefaultSolving;

/// <summary>
/// Equations in the second-difference matrix K and the identity, whose eigenvalues solve a scalar equation for each eigenvalue k of K.
/// </summary>
public class EquationTests
{
    private static readonly Complex I = Complex.ImaginaryOne;

    public static TheoryData<string> Equations => [.. Roots.Keys];

    private static Dictionary<string, Func<double, IEnumerable<Complex>>> Roots => new()
    {
        ["K - lambda*I"] = k => [k],
        ["K + lambda^2*I"] = k => [I * Math.Sqrt(k), -I * Math.Sqrt(k)],
        ["K + 0.5*lambda*K + lambda^2*I"] = k => Quadratic(1, 0.5 * k, k),
        ["lambda*K + lambda^2*I"] = k => [0, -k],
        ["K - lambda^3*I"] = k => Enumerable.Range(0, 3).Select(j => Complex.FromPolarCoordinates(Math.Cbrt(k), 2 * Math.PI * j / 3)),
        ["K - lambda^8*I"] = k => Enumerable.Range(0, 8).Select(j => Complex.FromPolarCoordinates(Math.Pow(k, 0.125), 2 * Math.PI * j / 8)),
        ["K - lambda*I + lambda/(lambda - 1)*I"] = k => Quadratic(-1, k + 2, -k),
        ["K - 1/lambda*I"] = k => [1 / k],
        ["K - 1/(lambda - 1)^2*I"] = k => [1 + (1 / Math.Sqrt(k)), 1 - (1 / Math.Sqrt(k))],
        ["K - sqrt(lambda)*I"] = k => [k * k],
        ["K + sqrt(lambda)*I"] = _ => [],
        ["K + i*sqrt(lambda - 2)*I"] = k => [2 - (k * k)],
        ["K - i*sqrt(lambda - 2)*I"] = _ => [],
        ["K - lambda^(1/3)*I"] = k => [k * k * k],
        ["K - lambda*I + sqrt(lambda)*I"] = k => [Math.Pow((1 + Math.Sqrt(1 + (4 * k))) / 2, 2)],
        ["K + 2*I - sqrt(lambda + 2)*I - sqrt(lambda + 1)*I"] = k => [Math.Pow((k + 2 - (1 / (k + 2))) / 2, 2) - 1],
    };

    [Theory]
    [MemberData(nameof(Equations))]
    public void All_eigenvalues_are_those_of_the_equation_as_written(string equation) =>
        Expect.Spectrum(Spectrum(equation, 9), Problem(equation, 9).SolveAll(), reference: 1e-13);

    [Theory]
    [MemberData(nameof(Equations))]
    public void The_nearest_eigenvalues_are_those_of_the_equation_as_written(string equation)
    {
        foreach (var target in (Complex[])[new(0.93, 0.11), new(1.7, 0.9)])
            Expect.Spectrum(
                Expect.Nearest(Spectrum(equation, 60), target, 5), Problem(equation, 60).Solve(Expect.Krylov, target, 5), reference: 1e-13);
    }

    [Theory]
    [MemberData(nameof(Equations))]
    public void A_disc_holds_the_eigenvalues_of_the_equation_as_written(string equation) => Expect.Spectrum(
        Spectrum(equation, 90).Where(z => (z - 1).Magnitude < 0.41), Problem(equation, 90).SolveInDisc(1, 0.41), reference: 1e-13);

    [Theory]
    [InlineData("K - lambda*I + sqrt(lambda)*I", 4.1)]
    [InlineData("K + 2*I - sqrt(lambda + 2)*I - sqrt(lambda + 1)*I", 2.3)]
    public void A_large_problem_is_searched_on_its_own_sheet(string equation, double target)
    {
        var (problem, spectrum) = (Problem(equation, 500), Spectrum(equation, 500));

        Expect.Spectrum(Expect.Nearest(spectrum, target, 6), problem.Solve(target), reference: 1e-13);
        Expect.Spectrum(spectrum.Where(lambda => (lambda - target).Magnitude < 0.1), problem.SolveInDisc(target, 0.1), reference: 1e-13);
    }

    [Fact]
    public void Other_sheets_are_returned_on_request_with_their_labels()
    {
        var solution = Problem("K + sqrt(lambda)*I", 5).SolveAll(new SolveOptions { AllSheets = true });

        Expect.Spectrum(Spectrum("K - sqrt(lambda)*I", 5), solution, reference: 1e-13);
        Assert.All(solution.Eigenpairs, pair => Assert.Equal([1], pair.Sheets));
        Assert.All(solution.Eigenpairs, pair => Assert.Equal(-Math.Sqrt(pair.Lambda.Real), pair.Mu.Real, 1e-12));
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void The_unit_of_lambda_does_not_matter(double unit)
    {
        var problem = Problem("K + 0.5*(lambda/u)*K + (lambda/u)^2*I", 100, new() { ["u"] = unit });
        var expected = Expect.Nearest(Spectrum("K + 0.5*lambda*K + lambda^2*I", 100), 0, 6);

        var found = Expect.Converged(problem.Solve(Expect.Krylov, 0, count: 6)).Eigenpairs;

        Assert.Equal(
            expected.Select(z => z.Magnitude), found.Select(pair => pair.Lambda.Magnitude / unit), (a, b) => Math.Abs(a - b) < 1e-11);
    }

    [Fact]
    public void A_pole_that_the_scalars_cancel_leaves_no_eigenvalue()
    {
        var problem = Problem("K - lambda*I + lambda/(lambda - s)*I", 7, new() { ["s"] = 0 });

        Expect.Spectrum(Spectrum("K - lambda*I", 7).Select(k => k + 1), problem.SolveAll(), reference: 1e-13);
    }

    [Fact]
    public void A_target_far_outside_the_spectrum_finds_its_edge() => Expect.Spectrum(
        Expect.Nearest(Spectrum("K - lambda*I", 3000), -100, 4),
        Problem("K - lambda*I", 3000).Solve(near: -100, count: 4),
        reference: 1e-13);

    [Theory]
    [InlineData("K - lambda*M", "M")]
    [InlineData("K - lambda*s*I", "s has no value")]
    [InlineData("K - erf(lambda)*I", "column 5")]
    [InlineData("I - lambda*I", "no matrix but I")]
    public void A_bad_equation_is_refused_by_name(string equation, string message) =>
        Assert.Contains(message, Assert.Throws<TwoparException>(() => Problem(equation, 3)).Message, StringComparison.Ordinal);

    private static Complex[] Quadratic(double a, double b, double c) =>
        [.. new[] { 1, -1 }.Select(sign => (-b + (sign * Complex.Sqrt((b * b) - (4 * a * c)))) / (2 * a))];

    private static List<Complex> Spectrum(string equation, int n) =>
        [.. Enumerable.Range(1, n).Select(j => 4 * Math.Pow(Math.Sin(Math.PI * j / (2 * (n + 1))), 2)).SelectMany(Roots[equation])];

    private static NonlinearProblem Problem(string equation, int n, Dictionary<string, Complex>? scalars = null)
    {
        var entries = Enumerable.Range(0, n)
            .SelectMany(i => new[] { (i, i - 1, -1.0), (i, i, 2), (i, i + 1, -1) })
            .Where(e => e.Item2 >= 0 && e.Item2 < n);
        return new(equation, new Dictionary<string, Coefficient> { ["K"] = Matrix<double>.Build.SparseOfIndexed(n, n, entries) }, scalars);
    }
}

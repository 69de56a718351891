using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.DefaultSolving;

/// <summary>A string of linear elements whose ends are held by penalties. Its eigenvalues are those of the clamped string.</summary>
public class PenaltyTests
{
    [Theory]
    [InlineData(10, 1e20)]
    [InlineData(10, 1e30)]
    [InlineData(300, 1e30)]
    public void A_penalty_costs_the_small_eigenvalues_no_digits(int n, double penalty)
    {
        var values = Clamped(n).Take(3).ToList();
        var linear = Held("K - lambda*M", n, penalty).Solve(near: 0, count: 3);
        var quadratic = Held("K + lambda^2*M", n, penalty).Solve(near: 0, count: 6);

        Expect.Spectrum(values.Select(value => (Complex)value), linear, tolerance: 1e-14);
        Expect.Spectrum(values.SelectMany(value => (Complex[])[Complex.Sqrt(-value), -Complex.Sqrt(-value)]), quadratic, tolerance: 1e-13);
        Assert.All(linear.Eigenpairs.Concat(quadratic.Eigenpairs), pair => Assert.InRange(pair.ErrorBound, 0, 1e-11));
    }

    [Theory]
    [InlineData(1e16)]
    [InlineData(1e30)]
    public void All_eigenvalues_include_those_of_the_penalties(double penalty)
    {
        // The large eigenvalues are the penalty times those of the corner entries of M⁻¹.
        var inverse = Tridiagonal(10, 1, 4, 4).Inverse();
        double[] large = [penalty * (inverse[0, 0] + inverse[0, 9]), penalty * (inverse[0, 0] - inverse[0, 9])];

        Expect.Spectrum(Clamped(10).Concat(large).Select(value => (Complex)value), Held("K - lambda*M", 10, penalty).SolveAll());
    }

    private static IEnumerable<double> Clamped(int n) => Enumerable.Range(1, n - 2)
        .Select(k => 4 * Math.Pow(Math.Sin(Math.PI * k / (2 * (n - 1))), 2)).Select(stiffness => stiffness / (6 - stiffness));

    private static NonlinearProblem Held(string equation, int n, double penalty) =>
        new(equation, new Dictionary<string, Coefficient> { ["K"] = Tridiagonal(n, -1, 2, penalty), ["M"] = Tridiagonal(n, 1, 4, 4) });

    private static Matrix<double> Tridiagonal(int n, double beside, double diagonal, double ends) =>
        Matrix<double>.Build.Dense(n, n, (i, j) => Math.Abs(i - j) == 1 ? beside : i != j ? 0 : i == 0 || i == n - 1 ? ends : diagonal);
}

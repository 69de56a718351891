using MathNet.Numerics.LinearAlgebra;
using Twopar.Tests.Planted;

namespace Twopar.Tests.DefaultSolving;

/// <summary>Problems in which plain double precision loses digits or structure, against closed forms.</summary>
public class RefinementTests
{
    [Theory]
    [InlineData(1000)]
    [InlineData(4000)]
    public void The_first_tones_of_a_fine_beam_are_those_of_the_stored_matrices(int n)
    {
        // The square of the second difference has whole entries, so the stored matrix has exactly the closed form's eigenvalues.
        var stiffness = SecondDifference(n) * SecondDifference(n);
        var tones = Enumerable.Range(1, 3).Select(k => Math.Pow(Eigenvalue(k, n), 2)).ToArray();
        var pairs = Expect.Converged(Of("A - lambda*I", stiffness).Solve(near: 0, count: 3)).Eigenpairs;
        Assert.All(tones.Zip(pairs), tone => Assert.Equal(1, tone.Second.Lambda.Real / tone.First, 1e-8));
        Assert.All(pairs, pair => Assert.True(!pair.IsDefective && pair.Lambda.Imaginary == 0, $"{pair}"));
    }

    [Fact]
    public void A_fine_damped_beam_keeps_its_frequencies()
    {
        const int N = 4095;
        var scaled = SecondDifference(N) * ((N + 1.0) * (N + 1));
        var squares = Enumerable.Range(1, 2).Select(k => Math.Pow(Eigenvalue(k, N) * (N + 1) * (N + 1), 2));
        var solution = Of("A + (2*lambda + lambda^2)*I", scaled * scaled).Solve(near: new(0, 22), count: 2);
        Expect.Spectrum(squares.Select(square => new Complex(-1, Math.Sqrt(square - 1))), solution, tolerance: 1e-8);
        Assert.DoesNotContain(solution.Eigenpairs, pair => pair.IsDefective);
    }

    [Fact]
    public void Summands_of_a_factor_that_cancel_cost_no_digits()
    {
        // The factor is (λ − 100)² − 1, and the entries make each root a short binary fraction.
        double[] offsets = [1.0 / 8, 3.0 / 4, 33.0 / 32, 1025.0 / 1024, 2];
        var problem = Hidden("A + (lambda^2 - 200*lambda + 9999)*B", offsets.Select(s => 1 - (s * s)));
        var roots = offsets.SelectMany(s => new Complex[] { 100 + s, 100 - s });
        Expect.Spectrum(roots, problem.SolveAll(), tolerance: 1e-15, reference: 0);
    }

    [Fact]
    public void A_Drude_model_is_accurate_where_its_permittivity_vanishes()
    {
        // d + 1 − 81 / (λ (λ + i/4)) = 0.
        double[] entries = [.. Enumerable.Range(1, 5).Select(k => Math.ScaleB(1, -4 * k))];
        var problem = Hidden("A + (1 - 81/(lambda^2 + 0.25*i*lambda))*B", entries);
        var roots = entries.Select(d => new Complex(Math.Sqrt((81 / (1 + d)) - (1.0 / 64)), -1.0 / 8));
        Expect.Spectrum(roots, problem.SolveInDisc(center: 9, radius: 2), tolerance: 1e-15, reference: 3e-16);
    }

    [Theory]
    [InlineData(6, false)]
    [InlineData(6, true)]
    [InlineData(20, false)]
    [InlineData(20, true)]
    public void A_Hermitian_definite_pencil_has_real_eigenvalues_and_modes_orthogonal_in_the_mass(int n, bool isComplex)
    {
        // A square membrane of bilinear elements, whose modes (j, k) and (k, j) have one tone. Phases make it complex.
        var (line, mass) = (SecondDifference(n), (6 * Matrix<double>.Build.SparseIdentity(n)) - SecondDifference(n));
        var k = WithPhases(line.KroneckerProduct(mass) + mass.KroneckerProduct(line));
        var m = WithPhases(mass.KroneckerProduct(mass));
        var ofLine = Enumerable.Range(1, n).Select(j => Eigenvalue(j, n) / (6 - Eigenvalue(j, n))).ToArray();
        var solution = Planting.Equation("A - lambda*B", k, m).Solve(near: new(0, 0.001), count: 8);
        Expect.Spectrum(Expect.Nearest(ofLine.SelectMany(a => ofLine.Select(b => (Complex)(a + b))), 0, 8), solution);
        Assert.All(solution.Eigenpairs, pair => Assert.Equal(0, pair.Lambda.Imaginary));

        var modes = Matrix<Complex>.Build.DenseOfColumnVectors(solution.Eigenpairs.Select(pair => pair.X));
        var gram = modes.ConjugateTransposeThisAndMultiply(m * modes);
        Assert.All(
            gram.EnumerateIndexed().Where(entry => entry.Item1 != entry.Item2),
            entry => Assert.InRange(entry.Item3.Magnitude / gram[entry.Item1, entry.Item1].Real, 0, 1e-11));

        Matrix<Complex> WithPhases(Matrix<double> matrix) => Matrix<Complex>.Build.SparseOfIndexed(
            matrix.RowCount,
            matrix.ColumnCount,
            matrix.EnumerateIndexed(Zeros.AllowSkip).Select(e => (e.Item1, e.Item2, e.Item3 * Phase(e.Item1) / Phase(e.Item2))));

        Complex Phase(int row) => isComplex && row % 3 == 1 ? Complex.ImaginaryOne : 1;
    }

    private static Matrix<double> SecondDifference(int n) => Matrix<double>.Build.SparseOfIndexed(
        n,
        n,
        from i in Enumerable.Range(0, n)
        from j in Enumerable.Range(i - 1, 3)
        where j >= 0 && j < n
        select (i, j, i == j ? 2.0 : -1));

    /// <summary>The k-th eigenvalue of the second difference.</summary>
    private static double Eigenvalue(int k, int n) => Math.Pow(2 * Math.Sin(k * Math.PI / (2 * (n + 1))), 2);

    private static NonlinearProblem Of(string equation, Coefficient a) => new(equation, new Dictionary<string, Coefficient> { ["A"] = a });

    private static NonlinearProblem Hidden(string equation, IEnumerable<double> entries) => Planting.Equation(
        equation,
        new Planting(seed: 2).Hidden(
            Planting.Diagonal(entries.Select(d => (Complex)d)), Planting.Diagonal(entries.Select(_ => Complex.One))));
}

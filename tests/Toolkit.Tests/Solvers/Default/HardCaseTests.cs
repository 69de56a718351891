using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.DefaultSolving;

public class HardCaseTests
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(4, false)]
    public void A_defective_eigenvalue_is_counted_in_full_and_given_no_bound(int chain, bool hidden)
    {
        var jordan = Build.Dense(60, 60, (i, j) => i == j ? Math.Max(i - chain + 2, 1) : j == i + 1 && j < chain ? 1 : 0);
        var problem = Pencil(Hide(jordan, hidden), Hide(Build.DenseIdentity(60), hidden));

        Solution[] solutions =
            [problem.Solve(1.2, chain + 1), problem.Solve(Expect.Krylov, 1.2, chain + 1), problem.Solve(Expect.Krylov, 1, chain + 1)];
        foreach (var solution in solutions)
        {
            Expect.Spectrum([.. Enumerable.Repeat(Complex.One, chain), 2], solution, tolerance: 10 * Math.Pow(1e-14, 1.0 / chain));
            var unbounded = solution.Eigenpairs.Select(pair => pair.IsDefective && double.IsInfinity(pair.ErrorBound));
            Assert.Equal([.. Enumerable.Repeat(true, chain), false], unbounded);
            Assert.Contains(solution.Remarks, remark => remark.Contains("defective", StringComparison.Ordinal));
        }

        Assert.True(Expect.Converged(problem.Solve(Expect.Krylov, 1.2, count: 1)).Eigenpairs[0].IsDefective);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    [InlineData(1e-11)]
    [InlineData(1e-13)]
    [InlineData(1e-14)]
    public void Close_eigenvalues_are_both_found(double gap)
    {
        double[] values = [1, 1 + gap, .. Enumerable.Range(2, 78).Select(k => (double)k)];
        var problem = Pencil(Hide(Build.DenseOfDiagonalArray(values), true), Hide(Build.DenseIdentity(80), true));

        Expect.Spectrum([1, 1 + gap, 2], problem.Solve(Expect.Krylov, 0.7, count: 3), reference: 1e-14);
        Expect.Spectrum([1, 1 + gap, 2], problem.Solve(0.7, count: 3), reference: 1e-14);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fewer_eigenvalues_than_asked_for_are_a_remark(bool hidden)
    {
        // Three finite eigenvalues, and infinite ones with chains of length two.
        var a = Build.Dense(200, 200, (i, j) => i == j ? i + 1 : 0);
        var b = Build.Dense(200, 200, (i, j) => (i == j && i < 3) || (j == i + 1 && i is > 3 and < 12 && i % 2 == 0) ? 1 : 0);
        var problem = Pencil(Hide(a, hidden), Hide(b, hidden));

        var solution = problem.Solve(Expect.Krylov, 0.3, count: 6);

        Expect.Spectrum([1, 2, 3], solution);
        Expect.Spectrum([1, 2, 3], problem.SolveAll());
        Assert.Contains(solution.Remarks, remark => remark.Contains("only 3", StringComparison.Ordinal));
    }

    [Fact]
    public void An_eigenvalue_of_full_multiplicity_is_returned_as_often_as_asked() =>
        Expect.Spectrum([2, 2, 2, 2], Pencil(2 * Build.SparseIdentity(500), Build.SparseIdentity(500)).Solve(near: 2, count: 4));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_singular_pencil_keeps_its_true_eigenvalues(bool hidden)
    {
        // Kronecker blocks: the eigenvalues 4 and −2, an infinite one, L2 and L1ᵀ.
        var (a, b) = (Build.Dense(7, 7), Build.Dense(7, 7));
        (a[0, 0], b[0, 0], a[1, 1], b[1, 1], a[2, 2]) = (4, 1, -2, 1, 1);
        (a[3, 4], a[4, 5], b[3, 3], b[4, 4], a[6, 6], b[5, 6]) = (1, 1, 1, 1, 1, 1);

        var solution = Pencil(Hide(a, hidden), Hide(b, hidden)).SolveAll();

        Expect.Spectrum([4, -2], solution);
        Assert.Contains(solution.Remarks, remark => remark.Contains("singular", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_singular_pencil_is_searched_near_a_target_too(int count)
    {
        var a = Build.Dense(60, 60, (i, j) => i == j ? i : 0);
        var solution = Pencil(Hide(a, true), Hide(a.PointwiseSign(), true)).Solve(Expect.Krylov, 0.3, count);

        Expect.Spectrum(Enumerable.Range(1, count).Select(k => (Complex)k), solution);
        Assert.Contains(solution.Remarks, remark => remark.Contains("singular", StringComparison.Ordinal));
    }

    [Fact]
    public void A_constraint_in_the_second_equation_changes_no_eigenvalue()
    {
        // The border forces y's last entry to zero, which leaves the leading block.
        var planted = new PlantedProblem(5, Traits.Real, n: 70, m: 4);
        var (a, b) = (planted.A, planted.B);
        var bordered = b.Select((part, k) =>
            Matrix<Complex>.Build.Dense(5, 5, (i, j) => Math.Max(i, j) < 4 ? part[i, j] : k == 0 && i + j == 7 ? 1 : 0)).ToArray();
        var leading = b.Select(part => part.SubMatrix(0, 3, 0, 3)).ToArray();
        var reduced = new TwoParameterProblem(a[0], a[1], a[2], leading[0], leading[1], leading[2]);
        var expected = reduced.SolveAll().Eigenpairs.Select(pair => pair.Lambda).ToList();
        var problem = new TwoParameterProblem(a[0], a[1], a[2], bordered[0], bordered[1], bordered[2]);

        Expect.Spectrum(expected, problem.SolveAll(), tolerance: 1e-8, reference: 1e-9);
        var target = new Complex(0.2, 0.1);
        Expect.Spectrum(Expect.Nearest(expected, target, 5), problem.Solve(Expect.Krylov, target, 5), reference: 1e-12);
    }

    [Fact]
    public void An_eigenvalue_on_a_branch_point_is_found()
    {
        // The branches are ±√λ, and the first equation says μ = kλ, so λ = 0 or 1/k².
        var a2 = Build.DenseOfDiagonalArray([2]);
        var problem = new TwoParameterProblem(
            Build.Dense(1, 1), a2, -Build.DenseIdentity(1),
            Build.DenseOfRowArrays([0, 1], [0, 0]), Build.DenseOfRowArrays([0, 0], [1, 0]), -Build.DenseIdentity(2));

        Expect.Spectrum([0, 0.25], problem.SolveAll());
    }

    [Fact]
    public void An_eigenvalue_on_the_branch_point_of_a_root_is_found()
    {
        var k = Hide(Build.DenseOfDiagonalArray([0, 1, 2]), true);
        var matrices = new Dictionary<string, Coefficient> { ["K"] = k, ["M"] = Hide(Build.DenseIdentity(3), true) };
        var problem = new NonlinearProblem("K - sqrt(lambda)*M", matrices);

        Expect.Spectrum([0, 1, 4], problem.SolveAll());
    }

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        var (good, small) = (Build.DenseIdentity(3), Build.DenseIdentity(2));

        Refused("A2 is 2×2", () => new TwoParameterProblem(good, small, good, small, small, small));
        Refused("A1 is 2×2", () => new TwoParameterProblem(small, good, good, small, small, small));
        Refused("B1 is 2×3", () => new TwoParameterProblem(good, good, good, Build.Dense(2, 3), small, small));
        Refused("B3 has a NaN", () => new TwoParameterProblem(good, good, good, small, small, double.NaN * small));
        Refused("both zero", () => new TwoParameterProblem(good, good, 0 * good, small, small, 0 * small).Solve(0));
        Refused("at least 1", () => Pencil(good, good).Solve(0, count: 0));
        Refused("finite", () => Pencil(good, good).Solve(double.NaN));
        Refused("positive", () => Pencil(good, good).SolveInDisc(0, -1));
        Refused("near a target", () => Pencil(Build.SparseIdentity(100_000), Build.SparseIdentity(100_000)).SolveAll());

        static void Refused(string words, Func<object> call) =>
            Assert.Contains(words, Assert.Throws<TwoparException>(call).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_solve_stops_when_it_is_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new SolveOptions { Progress = new Canceller(cancellation) };

        var problem = new PlantedProblem(1, Traits.Real, 80, 5).Problem;
        Assert.ThrowsAny<OperationCanceledException>(() => problem.Solve(0, 6, options, cancellation.Token));
    }

    private static NonlinearProblem Pencil(Matrix<double> a, Matrix<double> b) =>
        new("A - lambda*B", new Dictionary<string, Coefficient> { ["A"] = a, ["B"] = b });

    /// <summary>The matrix between two fixed, well-conditioned ones of short binary fractions.</summary>
    private static Matrix<double> Hide(Matrix<double> a, bool hidden)
    {
        var random = new Random(1);
        return hidden ? Mixer() * a * Mixer() : a;

        Matrix<double> Mixer() =>
            Build.Dense(a.RowCount, a.RowCount, (i, j) => i == j ? 1 : random.Next(-8, 9) / (a.RowCount > 20 ? 256.0 : 32.0));
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => source.Cancel();
    }
}

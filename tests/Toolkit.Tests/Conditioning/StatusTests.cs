using static Twopar.Tests.Conditioning.Specimen;
using Column = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;
using Mat = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Twopar.Tests.Conditioning;

/// <summary>Rough points, vectors from elsewhere, defective eigenvalues and bad input.</summary>
public class StatusTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_finite_bound_always_reaches_an_eigenvalue(bool real) => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var specimen = new Specimen(seed, real, n: 2 + (seed % 4), m: 2);
        var spectrum = specimen.Problem.SolveAll().Eigenpairs;
        foreach (var offset in (double[])[1e-13, 1e-9, 1e-6, 1e-3, 1e-2, 0.1, 0.3, 1, 10])
        {
            var lambda = specimen.Lambda + (offset * specimen.Number());
            var report = specimen.Problem.ConditioningAt(lambda, specimen.Mu + (offset * specimen.Number()));
            AssertNoNaN(report);
            Assert.InRange(spectrum.Min(pair => (pair.Lambda - lambda).Magnitude), 0, report.ErrorBound);
            Assert.False(report.IsDefective);
            if (offset <= 1e-6)
                Assert.InRange(report.ErrorBound, 0, 10 * report.Kappa * offset);
        }
    });

    [Fact]
    public void The_bound_covers_what_first_order_misses()
    {
        // From above, Newton's step on λ² − 4 falls short of the root.
        var problem = Equation("A + lambda^2*B", ("A", Diagonal(-4)), ("B", Diagonal(1)));
        var report = problem.ConditioningAt(2.1);

        Assert.True(report.Kappa * report.BackwardError < 0.099);
        Assert.InRange(report.ErrorBound, 2.1 - 2, 0.1001);
        Assert.All([0, 0.01, 1e6], far => Assert.Equal(ConditioningStatus.TooFar, problem.ConditioningAt(far).Status));
        Assert.Contains("too far", problem.ConditioningAt(0).ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 1e-8)]
    [InlineData(2, 1e-4)]
    [InlineData(3, 0)]
    [InlineData(3, 1e-5)]
    [InlineData(3, 1e-2)]
    [InlineData(40, 0)]
    public void A_Jordan_block_is_defective(int size, double offset)
    {
        var jordan = Mat.Build.Dense(size, size, (i, j) => j == i || j == i + 1 ? 1 : 0);
        var q = new Specimen(size, real: false).Matrix(size, size).QR().Q;
        Assert.All([jordan, q * jordan * q.ConjugateTranspose()], matrix =>
        {
            var report = Equation("A - lambda*I", ("A", matrix)).ConditioningAt(1 + offset);
            Assert.True(report.IsDefective, report.ToString());
            Assert.Equal((double.PositiveInfinity, double.PositiveInfinity), (report.Kappa, report.ErrorBound));
            Assert.Contains("no first-order bound", report.Remark, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-8)]
    [InlineData(1e-4)]
    public void Curves_that_touch_are_defective(double offset)
    {
        // The line μ = 2λ − 1 touches the parabola μ = λ² at (1, 1).
        var (zero, swap) = (Diagonal(0, -1), Mat.Build.Dense(2, 2, (i, j) => i == j ? 0 : 1));
        var problem = ProblemOf([Diagonal(1), Diagonal(-2), Diagonal(1), zero, swap, Diagonal(-1, 0)]);
        var report = problem.ConditioningAt(1 + offset, 1 + (2 * offset));

        AssertNoNaN(report);
        Assert.True(report.IsDefective);
        double[] conditions = [report.Kappa, report.KappaA, report.KappaMu, report.K, report.BoundsForStableG(1).ByG];
        Assert.All(conditions, value => Assert.True(double.IsInfinity(value)));
        Close(2, report.KappaGLambda, 1e-3);
        Assert.True(problem.ConditioningAt(problem.Solve(1, count: 1).Eigenpairs[0]).IsDefective);
    }

    [Fact]
    public void An_exact_double_eigenvalue_is_not_defective_and_tiny_rows_make_none()
    {
        var absolute = new ConditioningOptions { Weights = Weights.Absolute };
        var twice = Equation("A - lambda*B", ("A", Diagonal(1, -0.5, 3)), ("B", Diagonal(1, -0.5, 1))).ConditioningAt(1, absolute);
        var graded = Equation("A - lambda*B", ("A", Diagonal(1, 2e-20, 3)), ("B", Diagonal(1, 1e-20, 1))).ConditioningAt(1, absolute);

        Close(2 / 0.5, twice.Kappa);
        Close(2, graded.Kappa);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void Uneven_units_give_the_condition_that_the_solver_reports(double offset) => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var specimen = new Specimen(seed, real: seed % 2 == 0, n: 4, m: 2);
        var (units, unit) = (Diagonal(1e6, 1, 1e-6, 1e-12), Math.Pow(1e30, (seed % 3) - 1));
        var problem = ProblemOf([.. specimen.Matrices.Select((a, j) => j >= 3 ? unit * a : seed < 6 ? units * a : a * units)]);
        var pair = problem.Solve(specimen.Lambda, count: 1).Eigenpairs[0];
        var report = problem.ConditioningAt(specimen.Lambda + offset, specimen.Mu);

        Close(pair.Condition, report.Kappa, 1e-3);
        Assert.InRange(report.ErrorBound, offset, double.MaxValue);
    });

    [Fact]
    public void Uneven_units_do_not_inflate_the_bound() => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var specimen = new Specimen(seed, real: seed % 2 == 0, n: 4, m: 2);
        var units = Diagonal(1e6, 1, 1e-6, 1e-12);
        var problem = ProblemOf([.. specimen.Matrices.Select((a, j) => j >= 3 ? a : seed < 6 ? units * a : a * units)]);
        var even = specimen.Problem.Solve(specimen.Lambda, count: 1).Eigenpairs[0];
        var pair = problem.Solve(specimen.Lambda, count: 1).Eigenpairs[0];

        Assert.True(pair.Condition > 1e6 * even.Condition);
        Assert.All([problem.ConditioningAt(pair), problem.ConditioningAt(pair.Lambda, pair.Mu)], report =>
            Assert.InRange(report.ErrorBound, (pair.Lambda - even.Lambda).Magnitude - even.ErrorBound, 100 * even.ErrorBound));
    });

    [Fact]
    public void The_pair_of_a_neighbouring_problem_does_not_bring_its_bound()
    {
        var pair = Graded(2).Solve(near: 2, count: 1).Eigenpairs[0];

        Assert.InRange(Graded(2).ConditioningAt(pair).ErrorBound, 0, 1e-13);
        Assert.InRange(Graded(2.001).ConditioningAt(pair).ErrorBound, 2.001 - 2, double.PositiveInfinity);

        static NonlinearProblem Graded(double eigenvalue) =>
            Equation("A - lambda*B", ("A", Diagonal(1, eigenvalue * 1e-13, 3)), ("B", Diagonal(1, 1e-13, 1)));
    }

    [Fact]
    public void Zero_matrices_and_zero_weights_give_no_NaN()
    {
        var zeros = ProblemOf([.. Enumerable.Repeat(Diagonal(0, 0), 6)]);
        var origin = ProblemOf([Diagonal(0), Diagonal(1), Diagonal(1), Diagonal(0), Diagonal(1), Diagonal(-1)]).ConditioningAt(0, 0);
        var specimen = new Specimen(seed: 1, real: false);
        var exact = specimen.Problem.ConditioningAt(specimen.Lambda + 1e-9, specimen.Mu, new() { Weights = Weights.Of(new double[6]) });

        Assert.All([zeros.ConditioningAt(1, 2), origin, exact], AssertNoNaN);
        Assert.True(zeros.ConditioningAt(0, 0).IsDefective);
        Assert.Equal((ConditioningStatus.Bounded, 0, 0), (origin.Status, origin.Kappa, origin.ErrorBound));
        Assert.Equal((0, double.PositiveInfinity), (exact.Kappa, exact.BackwardError));
        Assert.InRange(exact.ErrorBound, 1e-9, 1e-6);
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(3)]
    [InlineData(1e307)]
    public void Given_vectors_may_have_any_length_and_set_the_backward_error(double length)
    {
        var specimen = new Specimen(seed: 4, real: false);
        var (lambda, mu, problem) = (specimen.Lambda, specimen.Mu, specimen.Problem);
        var ((x, v, _), (y, w, _)) = (specimen.Last(0, lambda, mu), specimen.Last(1, lambda, mu));
        var (computed, scale) = (problem.ConditioningAt(lambda, mu), new Complex(0.6, 0.8) * length);
        var given = problem.ConditioningAt(lambda, mu, new() { X = scale * x, V = length * v, Y = -scale * y, W = w });
        var rough = (x + (1e-6 * specimen.Matrix(x.Count, 1).Column(0))).Normalize(2);
        var theirs = problem.ConditioningAt(lambda, mu, new() { X = scale * rough });

        Close(computed.Kappa, given.Kappa);
        Assert.InRange(given.BackwardError, 0, 1e-15);
        Close((specimen.At(0, lambda, mu) * rough).L2Norm() / theirs.Theta1, theirs.BackwardError, 1e-6);
        Close(theirs.Kappa * theirs.BackwardError, theirs.ErrorBound, 1e-6);
    }

    [Fact]
    public void A_left_vector_in_the_wrong_convention_gets_no_bound()
    {
        var specimen = new Specimen(seed: 4, real: false);
        var (x, v, _) = specimen.Last(0, specimen.Lambda, specimen.Mu);
        var report = specimen.Problem.ConditioningAt(specimen.Lambda, specimen.Mu, new() { X = x, V = v.Conjugate() });

        Assert.InRange(report.BackwardError, 0.01, 1);
        Assert.Equal(ConditioningStatus.TooFar, report.Status);
    }

    [Fact]
    public void Bad_input_is_named()
    {
        var problem = new Specimen(seed: 1, real: true).Problem;
        var rational = Equation("A + 1/(lambda - 2)*B", ("A", Diagonal(1)), ("B", Diagonal(1)));

        Refused("λ must be", () => problem.ConditioningAt(double.NaN, 0));
        Refused("μ must be", () => problem.ConditioningAt(0, double.PositiveInfinity));
        Refused("overflows", () => problem.ConditioningAt(1e308, 1e308));
        Refused("has a pole at λ = 2", () => rational.ConditioningAt(2));
        Refused("Y has 6 entries", () => problem.ConditioningAt(0, 0, new() { Y = Column.Build.Dense(6, 1) }));
        var infinite = Column.Build.Dense(6, i => 1.0 / (i - 2));
        Refused("V has a NaN or an infinity in row 3", () => problem.ConditioningAt(0, 0, new() { V = infinite }));
        Refused("X is zero", () => problem.ConditioningAt(0, 0, new() { X = Column.Build.Dense(6) }));
        Refused("only one", () => rational.ConditioningAt(1, new() { W = Column.Build.Dense(1, 1) }));
        Refused("γ must be", () => problem.ConditioningAt(0, 0, new() { Gamma = -1 }));
        Refused("Weight number 2", () => Weights.Of(1, double.NaN));
        Refused("A1, A2, A3, B1, B2, B3", () => problem.ConditioningAt(0, 0, new() { Weights = Weights.Of(1, 2, 3) }));
        Refused("B has no weight", () => rational.ConditioningAt(1, new() { Weights = Only("A") }));
        Refused("given for Z", () => rational.ConditioningAt(1, new() { Weights = Only("Z") }));
        Refused("ε must be", () => rational.ConditioningAt(1).WorstCase(-1));
        Refused("another size", () => rational.ConditioningAt(problem.Solve(0, count: 1).Eigenpairs[0]));
        Assert.ThrowsAny<OperationCanceledException>(() => problem.ConditioningAt(0, 0, cancellationToken: new(canceled: true)));

        static Weights Only(string name) => Weights.ByName(new Dictionary<string, double> { [name] = 1 });

        static void Refused(string words, Func<object> call) =>
            Assert.Contains(words, Assert.Throws<TwoparException>(call).Message, StringComparison.Ordinal);
    }

    private static void AssertNoNaN(TwoParameterReport r)
    {
        var (byG, byC0, byK) = r.BoundsForStableG(1e-16);
        double[] numbers =
            [r.Kappa, r.KappaA, r.KappaGB, r.KappaGLambda, r.KappaG, r.KappaMu, r.K, r.BackwardError, r.ErrorBound, byG, byC0, byK];
        Assert.DoesNotContain(numbers, double.IsNaN);
        Assert.All([.. r.C0.Enumerate(), .. r.X, .. r.V, .. r.Y, .. r.W, .. r.WorstCase(1e-8).Changes.Select(change => change.Scale)],
            (Complex entry) => Assert.True(Complex.IsFinite(entry)));
    }
}

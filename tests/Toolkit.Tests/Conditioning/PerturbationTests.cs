using static Twopar.Tests.Conditioning.Specimen;

namespace Twopar.Tests.Conditioning;

/// <summary>The condition numbers against problems that are really perturbed and solved.</summary>
public class PerturbationTests
{
    private const double Epsilon = 1e-8;

    private static readonly Dictionary<string, Weights> Kinds = new()
    {
        ["relative"] = Weights.Relative,
        ["absolute"] = Weights.Absolute,
        ["own"] = Weights.Of(3, 0, 0.5, 0.01, 2, 0),
        ["only A"] = Weights.Of(1, 2, 3, 0, 0, 0),
        ["only B"] = Weights.Of(0, 0, 0, 1, 2, 3),
    };

    public static TheoryData<bool, string> Cases
    {
        get
        {
            var cases = new TheoryData<bool, string>();
            foreach (var kind in Kinds.Keys)
            {
                cases.Add(true, kind);
                cases.Add(false, kind);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_worst_case_moves_lambda_by_kappa_epsilon(bool real, string weights) => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var specimen = new Specimen(seed, real, lambda: seed % 3 == 0 ? 0 : null, mu: seed % 4 == 0 ? 0 : null);
        var report = specimen.Problem.ConditioningAt(specimen.Lambda, specimen.Mu, new() { Weights = Kinds[weights] });
        var worst = report.WorstCase(Epsilon);
        var perturbed = Assert.IsType<TwoParameterProblem>(worst.ToProblem());

        AssertAttained(report, perturbed);
        Coefficient[] matrices = [perturbed.A1, perturbed.A2, perturbed.A3, perturbed.B1, perturbed.B2, perturbed.B3];
        Assert.All(matrices, (matrix, j) =>
        {
            var (change, factors) = (matrix.ToComplexMatrix() - specimen.Matrices[j], worst.Changes[j]);
            Close(Epsilon * report.Weights[j].Weight, change.FrobeniusNorm(), 1e-4);
            Assert.InRange((change - (factors.Scale * factors.Left.OuterProduct(factors.Right.Conjugate()))).FrobeniusNorm(), 0, 1e-13);
            Assert.Equal(real, matrix.IsReal);
        });
    });

    [Theory]
    [MemberData(nameof(Cases))]
    public void Random_changes_never_move_the_eigenvalue_by_more(bool real, string weights)
    {
        var specimen = new Specimen(seed: 5, real, n: 2, m: 2);
        var report = specimen.Problem.ConditioningAt(specimen.Lambda, specimen.Mu, new() { Weights = Kinds[weights] });
        var moves = Enumerable.Range(0, 60).Select(_ =>
        {
            var changed = ProblemOf([.. specimen.Matrices.Select((a, j) => a + specimen.Change(2, Epsilon * report.Weights[j].Weight))]);
            var pair = changed.Solve(specimen.Lambda, count: 1).Eigenpairs[0];
            return (Lambda: (pair.Lambda - specimen.Lambda).Magnitude / Epsilon, Mu: (pair.Mu - specimen.Mu).Magnitude / Epsilon);
        }).ToList();

        Assert.InRange(moves.Max(move => move.Lambda), 0.2 * report.Kappa, report.Kappa);
        Assert.InRange(moves.Max(move => move.Mu), 0.2 * report.KappaMu, report.KappaMu);
        Assert.InRange(moves.Max(move => double.Hypot(move.Lambda, move.Mu)), 0.2 * report.K, report.K);
    }

    [Theory]
    [InlineData("A - lambda*B + 2*C")]
    [InlineData("A + lambda*B + lambda^2*C")]
    [InlineData("A - lambda*B + lambda/(lambda - 1)*C")]
    [InlineData("A - lambda*I + i*sqrt(lambda)*B + i*sqrt(lambda - 2)*C")]
    [InlineData("(1 + lambda^2)*A + (lambda - lambda^3)*B + C")]
    public void The_worst_case_of_an_equation_is_attained_on_every_sheet(string equation) => Assert.All([true, false], real =>
    {
        var source = new Specimen(seed: 3, real);
        var problem = Equation(equation, ("A", source.Matrix(4, 4)), ("B", source.Matrix(4, 4)), ("C", source.Matrix(4, 4)));
        var pairs = problem.Solve(new Complex(0.5, 0.5), count: 4, new() { AllSheets = true }).Eigenpairs;

        Assert.Equal(4, pairs.Count);
        Assert.All(pairs, pair => Assert.All([Weights.Relative, Weights.Absolute], weights =>
            AssertAttained(problem.ConditioningAt(pair, new() { Weights = weights }), sheets: true)));
    });

    [Fact]
    public void A_multiple_eigenvalue_gets_the_condition_of_its_most_sensitive_copy() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var source = new Specimen(seed, real: seed % 2 == 0);
        var (q, z) = (source.Matrix(5, 5).QR().Q, source.Matrix(5, 5).QR().Q);
        var problem = Equation("A - lambda*B", ("A", q * Diagonal(2, -2, 0.02, 5, 7) * z), ("B", q * Diagonal(1, -1, 0.01, 1, 1) * z));
        var report = problem.ConditioningAt(2, new() { Weights = Weights.Absolute });
        var moves = report.WorstCase(Epsilon).ToProblem().Solve(2, count: 3).Eigenpairs.Select(pair => (pair.Lambda - 2).Magnitude);

        Assert.Equal(ConditioningStatus.Bounded, report.Status);
        Close(3 / 0.01, report.Kappa);
        Close(report.Kappa * Epsilon, moves.Max(), 0.01);
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_bounds_for_a_stable_g_hold_in_their_order(bool real) => Assert.All(Enumerable.Range(0, 8), seed =>
    {
        var specimen = new Specimen(seed, real);
        var (lambda, mu, m) = (specimen.Lambda, specimen.Mu, specimen.Matrices);
        var report = specimen.Problem.ConditioningAt(lambda, mu);
        var (beta1, beta3) = (report.Weights[3].Weight, report.Weights[5].Weight);
        var bounds = report.BoundsForStableG(Epsilon);

        var c0 = specimen.C0(lambda, mu);
        var (delta, slope) = (Epsilon * (beta1 + (mu.Magnitude * beta3)), c0[0, 0] - (c0[1, 0] / c0[1, 1] * c0[0, 1]));
        Close(delta / c0[1, 1].Magnitude * c0[0, 1].Magnitude / slope.Magnitude, bounds.ByG);
        Close(delta * c0[0, 1].Magnitude / c0.Determinant().Magnitude, bounds.ByC0);
        Close(delta * report.K / report.Theta2, bounds.ByK);
        Assert.True(bounds.ByG <= bounds.ByC0 && bounds.ByC0 < bounds.ByK);
        Close(3 * bounds.ByC0, report.BoundsForStableG(Epsilon, 3 * beta1, 3 * beta3).ByC0);

        var weights = Weights.Of(0, 0, 0, beta1, 0, beta3);
        var worst = specimen.Problem.ConditioningAt(lambda, mu, new() { Weights = weights }).WorstCase(Epsilon);
        Close(bounds.ByG, (Nearest(worst.ToProblem(), lambda) - lambda).Magnitude, 0.01);
        for (var trial = 0; trial < 10; trial++)
        {
            var (b1, b3) = (m[3] + specimen.Change(3, Epsilon * beta1), m[5] + specimen.Change(3, Epsilon * beta3));
            var changed = ProblemOf([.. m[..3], b1, m[4], b3]);
            Assert.InRange((Nearest(changed, lambda) - lambda).Magnitude, 0, bounds.ByG);
        }
    });

    private static void AssertAttained(ConditioningReport report, Problem? perturbed = null, bool sheets = false)
    {
        var (shift, problem) = (report.Kappa * Epsilon, perturbed ?? report.WorstCase(Epsilon).ToProblem());
        var moved = problem.Solve(report.Lambda, count: 1, new() { AllSheets = sheets }).Eigenpairs[0].Lambda;
        Assert.Equal(ConditioningStatus.Bounded, report.Status);
        Assert.InRange((moved - report.Lambda - shift).Magnitude, 0, 0.01 * shift);
    }
}

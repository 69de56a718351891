using static Twopar.Tests.Conditioning.Specimen;
using Mat = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Twopar.Tests.Conditioning;

/// <summary>The report's numbers against closed forms, dense singular vectors and brute force.</summary>
public class FormulaTests
{
    private static readonly ConditioningOptions Absolute = new() { Weights = Weights.Absolute };

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(true, 1e-3)]
    [InlineData(false, 1e-3)]
    [InlineData(true, 7)]
    [InlineData(false, 7)]
    public void Every_number_follows_from_the_last_singular_vectors(bool real, double offset) => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        var specimen = new Specimen(seed, real, n: 30, m: 4);
        var (lambda, mu) = (specimen.Lambda + offset, specimen.Mu - offset);
        var report = specimen.Problem.ConditioningAt(lambda, mu, new() { Weights = Weights.Of(1, 2, 3, 4, 5, 6), Gamma = 7 });
        var c0 = specimen.C0(lambda, mu);
        var (theta1, theta2) = (1 + (2 * lambda.Magnitude) + (3 * mu.Magnitude), 4 + (5 * lambda.Magnitude) + (6 * mu.Magnitude));
        var slope = -c0[1, 0] / c0[1, 1];
        var derivative = (c0[0, 0] + (slope * c0[0, 1])).Magnitude;

        Close(theta1 / derivative, report.KappaA, 1e-7);
        Close(theta2 / c0[1, 1].Magnitude, report.KappaGB, 1e-7);
        Close(7 * slope.Magnitude, report.KappaGLambda, 1e-7);
        Close((theta2 / c0[1, 1].Magnitude) + (7 * slope.Magnitude), report.KappaG, 1e-7);
        Close(report.KappaA + (report.KappaGB * c0[0, 1].Magnitude / derivative), report.Kappa, 1e-7);
        Close((theta1 * c0.Inverse()[1, 0].Magnitude) + (theta2 * c0.Inverse()[1, 1].Magnitude), report.KappaMu, 1e-7);
        Assert.All(c0.EnumerateIndexed(), entry => Close(entry.Item3.Magnitude, report.C0[entry.Item1, entry.Item2].Magnitude, 1e-7));
        Assert.InRange((report.W.ConjugateDotProduct(specimen.Matrices[5] * report.Y) - report.C0[1, 1]).Magnitude, 0, 1e-13);
        var eta = Math.Max(specimen.Last(0, lambda, mu).Sigma / theta1, specimen.Last(1, lambda, mu).Sigma / theta2);
        Assert.Equal(eta, report.BackwardError, 1e-13);
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void K_is_the_maximum_over_all_phases(bool real) => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var specimen = new Specimen(seed, real);
        var report = specimen.Problem.ConditioningAt(specimen.Lambda, specimen.Mu);
        var inverse = specimen.C0(specimen.Lambda, specimen.Mu).Inverse();
        var phases = Enumerable.Range(0, 2000).Select(k => Complex.FromPolarCoordinates(1, k * Math.PI / 1000));
        var most = phases.Max(phase => ((report.Theta1 * inverse.Column(0)) + (phase * report.Theta2 * inverse.Column(1))).L2Norm());

        Close(most, report.K, 1e-5);
        Assert.All(specimen.Matrices, (matrix, j) => Close(matrix.L2Norm(), report.Weights[j].Weight, 1e-3));
    });

    [Fact]
    public void Two_lines_have_the_closed_form()
    {
        // −5 + λ + 2μ = 0 and −1 + 3λ − μ = 0 meet at (1, 2), and det C0 = −7.
        var problem = ProblemOf([Diagonal(-5), Diagonal(1), Diagonal(2), Diagonal(-1), Diagonal(3), Diagonal(-1)]);
        var (relative, absolute) = (problem.ConditioningAt(1, 2), problem.ConditioningAt(1, 2, Absolute));

        Close(((10 * 1) + (6 * 2)) / 7.0, relative.Kappa);
        Close(((4 * 1) + (4 * 2)) / 7.0, absolute.Kappa);
        Close(3, relative.KappaGLambda);
        Assert.Equal(0, relative.BackwardError);
        Close(((8 * relative.Kappa) + 2) * Math.ScaleB(1, -53), absolute.ErrorBound);
    }

    [Fact]
    public void An_equation_is_summed_over_its_own_matrices()
    {
        // 6 − λ − √λ vanishes at 4, with the derivative −5/4.
        var problem = Equation("K - lambda*M - sqrt(lambda)*W", ("K", Diagonal(6, 10)), ("M", Diagonal(1, -2)), ("W", Diagonal(1, 3)));
        var byName = Weights.ByName(new Dictionary<string, double> { ["W"] = 5, ["K"] = 0, ["M"] = 0 });

        Close((10 + (4 * 2) + (2 * 3)) / 1.25, problem.ConditioningAt(4).Kappa, 1e-3);
        Close((1 + 4 + 2) / 1.25, problem.ConditioningAt(4, Absolute).Kappa);
        Close(2 * 5 / 1.25, problem.ConditioningAt(4, new() { Weights = byName }).Kappa);
        Assert.Equal(ConditioningStatus.TooFar, problem.ConditioningAt(9).Status);
    }

    [Fact]
    public void At_a_branch_point_g_is_ill_conditioned_but_lambda_is_not()
    {
        // The line μ = λ meets the parabola μ² = λ at its vertex.
        var problem = ProblemOf([Diagonal(0), Diagonal(1), Diagonal(-1), Rows([0, 1], [0, 0]), Rows([0, 0], [1, 0]), Diagonal(1, 1)]);
        var report = problem.ConditioningAt(0, 0, Absolute);

        Assert.Equal(ConditioningStatus.Bounded, report.Status);
        Close(1, report.Kappa);
        Close(1, report.BoundsForStableG(1).ByG);
        Assert.InRange(report.KappaGB, 1e14, double.PositiveInfinity);
        Assert.InRange(report.KappaA, 0, 1e-14);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_computed_pair_keeps_its_numbers(bool real)
    {
        var problem = new Specimen(seed: 1, real).Problem;
        var pairs = problem.SolveAll().Eigenpairs;

        Assert.Equal(18, pairs.Count);
        Assert.All(pairs, pair =>
        {
            var report = problem.ConditioningAt(pair);
            Close(pair.Condition, report.Kappa, 1e-12);
            Close(pair.BackwardError, report.BackwardError, 1e-12);
            Close(pair.ErrorBound, report.ErrorBound, 1e-12);
            Close(pair.Condition, problem.ConditioningAt(pair.Lambda, pair.Mu).Kappa);
        });
        Assert.Equal(ConditioningStatus.TooFar, new Specimen(seed: 2, real).Problem.ConditioningAt(pairs[0]).Status);
    }

    [Fact]
    public void A_million_unknowns_have_the_closed_form_and_a_worst_case_in_factors()
    {
        // tridiag(−1, 2, −1) has the eigenvalues 4 sin²(kπ / 2(n + 1)), with sines for vectors.
        const int n = 1_000_000;
        var starts = Enumerable.Range(0, n + 1).Select(i => Math.Clamp((3 * i) - 1, 0, (3 * n) - 2)).ToArray();
        var positions = Enumerable.Range(1, (3 * n) - 2).ToArray();
        var laplacian = new SparseCoefficient<double>(
            n, n, starts, Array.ConvertAll(positions, p => (p / 3) + (p % 3) - 1), Array.ConvertAll(positions, p => p % 3 == 1 ? 2.0 : -1));
        var problem = new NonlinearProblem("K - lambda*I", new Dictionary<string, Coefficient> { ["K"] = laplacian });
        var exact = 4 * Math.Pow(Math.Sin(3 * Math.PI / (2 * (n + 1.0))), 2);
        var report = problem.ConditioningAt(1.05 * exact, Absolute);
        var worst = report.WorstCase(1e-13);

        Close(1, report.Kappa);
        Close(0.05 * exact, report.ErrorBound, 0.01);
        Assert.InRange(report.ErrorBound, 0.05 * exact, exact);
        Close(Math.Sqrt(2.0 / (n + 1)), worst.Changes[0].Right[n / 2].Magnitude, 1e-4);
        Assert.Contains("Changes", Assert.Throws<TwoparException>(worst.ToProblem).Message, StringComparison.Ordinal);
    }

    private static Mat Rows(params Complex[][] rows) => Mat.Build.DenseOfRowArrays(rows);
}

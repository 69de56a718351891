using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Twopar.Symbolic;

namespace Twopar.Tests;

/// <summary>Problems in k parameters, large ones and polynomial ones, against planted eigenvalues and closed forms.</summary>
public class MultiparameterTests
{
    private static readonly SolveOptions Uncounted = new() { CheckCount = CountCheck.Never };

    [Theory]
    [InlineData(3, 4)]
    [InlineData(2, 3, 4)]
    [InlineData(2, 3, 2, 2)]
    public void All_planted_eigenvalues_are_found_within_their_bounds_and_counted(params int[] sizes)
    {
        var (problem, planted) = Planted(1, sizes);
        var solution = problem.SolveAll();

        Assert.True(solution.CountChecked);
        AssertAre(planted, solution, 1e-8);
        Assert.All(solution.Eigenpairs, pair => Assert.Equal(sizes, pair.RightVectors.Select(vector => vector.Count)));
        Assert.All(solution.Eigenpairs, pair => Assert.All(pair.Parameters, value => Assert.InRange(value.ErrorBound, 0, 1e-6)));
    }

    [Theory]
    [InlineData(7, 6, 5)]
    [InlineData(4, 4, 4, 3)]
    public void The_operator_search_finds_the_nearest(params int[] sizes)
    {
        var (problem, planted) = Planted(2, sizes);
        var solution = problem.Solve(near: 0.3, count: 5);

        Assert.Equal(["operator", "count"], solution.Route);
        AssertAre(planted.OrderBy(point => (point[0] - 0.3).Magnitude).Take(5), solution, 1e-8);
    }

    [Theory]
    [InlineData(null, 0.4, null)]
    [InlineData(null, -0.2, 0.5)]
    [InlineData(0.1, 0.2, 0.3)]
    public void A_target_may_be_in_any_parameters(double? lambda, double? mu, double? nu)
    {
        var (problem, planted) = Planted(3, 4, 5, 3);
        double?[] point = [lambda, mu, nu];
        var target = problem.Parameters.Zip(point).Where(part => part.Second is not null)
            .ToDictionary(part => part.First, part => new Complex(part.Second!.Value, 0));
        var nearest = planted.OrderBy(values => values.Zip(point, (value, z) => Math.Pow(value.Real - z ?? 0, 2)).Sum()).Take(3).ToList();
        var solution = problem.SolveNear(target, count: 3);

        AssertAre(nearest, solution, 1e-8);
        Assert.Equal(nearest[0][1].Real, solution.Eigenpairs[0].Mu.Real, 1e-8);
        Assert.Equal(problem.Parameters, solution.Eigenpairs[0].Parameters.Select(parameter => parameter.Name));
    }

    [Theory]
    [InlineData(14, 12)]
    [InlineData(7, 6, 6)]
    [InlineData(5, 3, 3, 2)]
    public void Jacobi_Davidson_finds_the_eigenvalue_at_its_target_and_further_ones(params int[] sizes)
    {
        var (problem, planted) = Planted(4, sizes);
        var wanted = planted.MinBy(point => point.Sum(Complex.Abs))!;
        var target = problem.Parameters.Zip(wanted).ToDictionary(part => part.First, part => part.Second + 1e-3);
        var solution = problem.SolveNear(target, count: 2, new JacobiDavidson());

        Assert.False(solution.CountChecked);
        AssertAre([wanted, planted.MinBy(point => Distance(point, solution.Eigenpairs[1]))!], solution, 1e-8);
    }

    /// <summary>The equations are K_i x = (λ + Σ c_ij μ_j) x with second differences K_i, and each column of c sums to zero.</summary>
    [Theory]
    [InlineData(0, 6000, 5500)]
    [InlineData(3000, 300, 400)]
    [InlineData(0, 100, 90, 80)]
    public void Projection_finds_the_nearest_of_large_equations(double target, params int[] sizes)
    {
        double[][] couplings = sizes.Length == 2 ? [[1], [-1]] : [[1, 1], [-1, 1], [0, -2]];
        var problem = new MultiparameterProblem([.. sizes.Select(Coefficient[] (n, i) =>
            [SecondDifferences(n, Stiffness(i)), Identity(n, -1), .. couplings[i].Select(c => Identity(n, -c))])]);
        var sums = sizes.Index().Aggregate((IEnumerable<double>)[0], (earlier, size) => earlier.SelectMany(sum => Enumerable.Range(1, 50)
            .Select(j => sum + (Stiffness(size.Index) * Math.Pow(2 * (size.Item + 1) * Math.Sin(j * Math.PI / 2 / (size.Item + 1)), 2)))));
        var solution = problem.Solve(target, count: 4, Uncounted);

        Assert.Equal("projection", solution.Route[0]);
        Assert.False(solution.CountChecked);
        AssertAre(sums.Select(sum => sum / sizes.Length).OrderBy(lambda => Math.Abs(lambda - target)).Take(4)
            .Select(lambda => new Complex[] { lambda }), solution, 1e-7);

        static double Stiffness(int i) => Math.Sqrt(1 + i);
    }

    /// <summary>The couplings have rank one, and the second equation is past the size that can be eliminated.</summary>
    [Fact]
    public void Projection_takes_two_large_domains_that_meet_in_a_point()
    {
        const int N = 5200;
        var problem = new TwoParameterProblem(
            SecondDifferences(N, 1), Identity(N, -1), End(1), SecondDifferences(N, 2), Identity(N, -1), End(-1));
        var solution = problem.Solve(near: 0, count: 3);

        // The eigenvalues solve a secular equation, which has one root between each two eigenvalues of the separate domains.
        double[] poles = [.. Enumerable.Range(1, 4).SelectMany(j => new[] { 1.0 * j * j, 2.0 * j * j }).Order()];
        Assert.True(solution.Status == SolveStatus.Converged, solution.Reason);
        Assert.All(solution.Eigenpairs.Index(), pair =>
            Assert.InRange(pair.Item.Lambda.Real / (Math.PI * Math.PI), poles[pair.Index], poles[pair.Index + 1]));

        static Coefficient End(double sign) => Diagonal(N, j => j == N / 7 ? sign * N : 0);
    }

    [Fact]
    public void Eigenvalues_that_share_a_lambda_keep_their_own_further_parameters()
    {
        var problem = new MultiparameterProblem(
            [Diagonal(6, j => j + 1), Identity(6, -1), Identity(6, 0), Identity(6, 0)],
            [Diagonal(6, j => j), Identity(6, 1), Identity(6, -1), Identity(6, 0)],
            [Diagonal(5, j => 2 * j), Identity(5, 0), Identity(5, 1), Identity(5, -1)]);
        var expected = from j in Enumerable.Range(0, 6) from k in Enumerable.Range(0, 5) select new Complex[] { 2, 2 + j, 2 + j + (2 * k) };

        AssertAre(expected, problem.SolveInDisc(2.1, 0.5), 1e-10);
    }

    [Fact]
    public void A_circle_and_a_hyperbola_meet_four_times()
    {
        var problem = new MultiparameterProblem(
            ["(x^2 + y^2 - 5)*I", "(x*y - c)*I"], new Dictionary<string, Coefficient>(), ["x", "y"],
                new Dictionary<string, Complex> { ["c"] = 2 });

        AssertAre([[1, 2], [2, 1], [-1, -2], [-2, -1]], problem.SolveAll(), 1e-12);
        AssertAre([[1, 2]], problem.SolveNear(new Dictionary<string, Complex> { ["y"] = 3 }, count: 1), 1e-12);
    }

    [Fact]
    public void Quadratic_equations_have_as_many_solutions_as_Bezout_says()
    {
        var (problem, matrices) = Quadratic();
        var solution = problem.SolveAll();

        Assert.True(solution.CountChecked);
        Assert.Equal(4 * 2 * 3, solution.Eigenpairs.DistinctBy(pair => (float)pair.Lambda.Real + (float)pair.Lambda.Imaginary).Count());
        Assert.All(solution.Eigenpairs, pair =>
        {
            var (l, m) = (pair.Lambda, pair.Mu);
            var terms = new[] { 1, l, m, l * l, l * m, m * m }.Select((f, j) => f * matrices[$"B{j}"].ToComplexMatrix()).ToList();
            Assert.InRange((terms.Aggregate((a, b) => a + b) * pair.Y!).L2Norm() / terms.Sum(term => term.L2Norm()), 0, 1e-14);
        });
    }

    [Theory]
    [InlineData(3, 2)]
    [InlineData(3, 2, 2)]
    [InlineData(2, 2, 2, 2)]
    [InlineData(0)]
    public void The_worst_perturbation_attains_each_condition_number(params int[] sizes)
    {
        var problem = sizes is [0] ? Quadratic().Problem : Planted(5, sizes).Problem;
        var pair = problem.SolveAll(Uncounted).Eigenpairs[0];
        foreach (var (j, parameter) in pair.Parameters.Index())
        {
            var epsilon = 1e-7 / pair.Parameters.Max(any => any.Condition);
            var moved = problem.ConditioningAt(pair).WorstCase(epsilon, parameter.Name).ToProblem().Solve(pair.Lambda, 1, Uncounted);
            Assert.Equal(1, (moved.Eigenpairs[0].Parameters[j].Value - parameter.Value).Real / (epsilon * parameter.Condition), 1e-3);
        }
    }

    [Fact]
    public void The_proven_condition_numbers_of_three_parameters_are_the_cores()
    {
        var problem = Planted(6, 2, 3, 2).Problem;
        var pair = problem.SolveAll(Uncounted).Eigenpairs[1];
        var values = pair.Parameters.Skip(1).ToDictionary(parameter => parameter.Name, parameter => parameter.Value);
        foreach (var (i, equation) in problem.Form.Equations.Index())
        {
            foreach (var (j, matrix) in equation.Matrices.Index())
            {
                values[$"{"vwu"[i]}{"ABC"[i]}{j + 1}{"xyz"[i]}"] =
                    pair.LeftVectors[i].ConjugateDotProduct(matrix.ToComplexMatrix() * pair.RightVectors[i]);
                values[(i == 0 ? "alpha" : i == 1 ? "beta" : "gamma") + (j + 1)] = matrix.Norm;
            }
        }

        Assert.All(pair.Parameters.Index(), parameter =>
            Assert.Equal(1, parameter.Item.Condition / ThreeParameters.condition(parameter.Index).Evaluate(pair.Lambda, values), 1e-9));
    }

    /// <summary>Against a ball of the same volume, the lowest eigenvalue changes only to second order in the eccentricity.</summary>
    [Fact]
    public void A_nearly_round_ellipsoid_has_the_lowest_tone_of_a_ball()
    {
        var solution = Gallery.Ellipsoid(n: 7, a: 1.05, b: 1, c: 1 / 1.05).Solve(near: 0, count: 1);

        Assert.True(solution.CountChecked);
        Assert.InRange(solution.Eigenpairs[0].Lambda.Real, Math.PI * Math.PI, 1.005 * Math.PI * Math.PI);
    }

    [Fact]
    public void What_cannot_be_solved_is_refused_with_its_cause()
    {
        var one = Identity(300, 1);
        var twice = new MultiparameterProblem([.. Enumerable.Range(1, 3).Select(Coefficient[] (i) => [one, Identity(300, i), one, one])]);

        Assert.Contains(
            "one equation for each parameter", Refusal(() => new MultiparameterProblem([one, one, one, one], [one, one, one, one])));
        Assert.Contains("Nothing determines the parameter nu", Refusal(() => twice.Solve(0)));
        Assert.Contains("do not fit in memory", Refusal(() => twice.SolveAll()));
        Assert.Contains("no parameter", Refusal(() => twice.SolveNear(new Dictionary<string, Complex> { ["eta"] = 0 })));
        Assert.Contains("Branches need", Refusal(() => Planted(7, 2, 2, 2).Problem.Solve(new AugmentedNewton(), 0)));

        static string Refusal(Func<object> call) => Assert.Throws<TwoparException>(call).Message;
    }

    /// <summary>Each equation is diagonal in bases of its own, so one row of each makes a linear system for an eigenvalue.</summary>
    private static (MultiparameterProblem Problem, List<Complex[]> Eigenvalues) Planted(int seed, params int[] sizes)
    {
        var (normal, k) = (new Normal(new Random(seed)), sizes.Length);
        var rows = Array.ConvertAll(sizes, n => Matrix<double>.Build.Random(n, k + 1, normal));
        var choices = rows.Aggregate((IEnumerable<MathNet.Numerics.LinearAlgebra.Vector<double>[]>)[[]], (earlier, own) =>
            earlier.SelectMany(chosen => own.EnumerateRows().Select(row => chosen.Append(row).ToArray())));
        return (new([.. rows.Select(Mixed)]), [.. choices.Select(Matrix<double>.Build.DenseOfRowVectors)
            .Select(system => system.RemoveColumn(0).Solve(-system.Column(0)).Select(value => new Complex(value, 0)).ToArray())]);

        Coefficient[] Mixed(Matrix<double> diagonals)
        {
            var (u, v) = (Rotation(diagonals.RowCount), Rotation(diagonals.RowCount));
            return [.. diagonals.EnumerateColumns().Select(d => Coefficient.From(u * Matrix<double>.Build.DenseOfDiagonalVector(d) * v))];
        }

        Matrix<double> Rotation(int n) => Matrix<double>.Build.Random(n, n, normal).QR().Q;
    }

    private static (MultiparameterProblem Problem, Dictionary<string, Coefficient> Matrices) Quadratic()
    {
        const string Text = "A0 + lambda*A1 + mu*A2 + lambda^2*A3 + lambda*mu*A4 + mu^2*A5";
        var normal = new Normal(new Random(8));
        var matrices = Enumerable.Range(0, 12).ToDictionary(
            j => $"{"AB"[j / 6]}{j % 6}", j => Coefficient.From(Matrix<double>.Build.Random(2 + (j / 6), 2 + (j / 6), normal)));
        return (new([Text, Text.Replace('A', 'B')], matrices), matrices);
    }

    private static Coefficient Diagonal(int n, Func<int, double> entry) => Matrix<double>.Build.Diagonal(n, n, entry);

    private static Coefficient Identity(int n, double factor) => Diagonal(n, _ => factor);

    private static Coefficient SecondDifferences(int n, double factor) => Matrix<double>.Build.SparseOfIndexed(n, n,
        from i in Enumerable.Range(0, n)
        from j in Enumerable.Range(i - 1, 3)
        where j >= 0 && j < n
        select (i, j, (i == j ? 2 : -1) * factor * (n + 1.0) * (n + 1)));

    private static double Distance(Complex[] point, Eigenpair pair) =>
        point.Zip(pair.Parameters, (value, found) => (value - found.Value).Magnitude / Math.Max(1, value.Magnitude)).Max();

    private static void AssertAre(IEnumerable<Complex[]> expected, Solution solution, double tolerance)
    {
        Assert.True(solution.Status == SolveStatus.Converged, solution.Reason);
        var left = solution.Eigenpairs.ToList();
        foreach (var point in expected)
        {
            var nearest = left.MinBy(pair => Distance(point, pair));
            Assert.InRange(nearest is null ? double.PositiveInfinity : Distance(point, nearest), 0, tolerance);
            left.Remove(nearest!);
        }

        Assert.Empty(left);
    }
}

using MathNet.Numerics.LinearAlgebra;
using static Twopar.Tests.Sweeps.Families;

namespace Twopar.Tests.Sweeps;

public sealed class ModeIdentityTests
{
    private static readonly SweepOptions AllSheets = new() { Solve = new() { AllSheets = true } };

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(21)]
    public void Lines_that_cross_keep_their_identity_on_and_between_the_points(int points)
    {
        double[] heights = [0, 0, 0.7, 0, -0.6], slopes = [1, -1, 0.3, 0.25, 0.45];
        var sweep = Pencil(Diagonal(heights), Diagonal(slopes)).Sweep("p", Grid.Linear(-2, 2, points), Query.All);
        Assert.Equal(5, sweep.Modes.Count);
        foreach (var (height, slope) in heights.Zip(slopes))
            Assert.All(AssertCurve(sweep, p => height + (slope * p)).Points, point => Assert.Equal(slope, point.Slope.Real, 1e-9));
    }

    [Theory]
    [InlineData(1e-1, 2)]
    [InlineData(1e-3, 8)]
    [InlineData(1e-6, 3)]
    public void Curves_that_veer_do_not_cross(double gap, int points)
    {
        var sweep = Pencil(new[,] { { 1, gap }, { gap, 1 } }, Diagonal(1, -1)).Sweep("p", Grid.Linear(-1, 1.1, points), Query.All);
        Assert.Equal(2, sweep.Modes.Count);
        AssertCurve(sweep, p => 1 + double.Hypot(p, gap));
        AssertCurve(sweep, p => 1 - double.Hypot(p, gap));
        Assert.Empty(sweep.ExceptionalPoints);
    }

    [Fact]
    public void A_mode_that_veers_from_one_outside_the_query_stays_in_it()
    {
        var problem = Pencil(new[,] { { 5, 1e-3 }, { 1e-3, 5 } }, Diagonal(1, -1));
        var sweep = problem.Sweep("p", Grid.Linear(-3, 3.3, 4), Query.Nearest(0, 1));
        Assert.Same(Assert.Single(sweep.Modes), AssertCurve(sweep, p => 5 - double.Hypot(p, 1e-3)));
    }

    [Fact]
    public void A_double_eigenvalue_is_two_modes_through_a_crossing()
    {
        var sweep = Pencil(Diagonal(1, 1, 2, 2), Diagonal(1, 1, -1, -1)).Sweep("p", Grid.Linear(0, 1, 7), Query.All);
        Assert.Equal(4, sweep.Modes.Count);
        Assert.Equal(2, sweep.Modes.Count(mode => mode.Points.All(point => (point.Lambda - 1 - point.Value).Magnitude < 1e-9)));
        Assert.Equal(2, sweep.Modes.Count(mode => mode.Points.All(point => (point.Lambda - 2 + point.Value).Magnitude < 1e-9)));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(5)]
    [InlineData(2)]
    public void An_exceptional_point_is_passed_and_reported(int points)
    {
        var problem = Pencil(new double[,] { { 2, 1 }, { 0, 2 } }, new double[,] { { 0, 0 }, { 1, 0 } });
        var sweep = problem.Sweep("p", Grid.Linear(-1, 1, points), Query.All);
        Assert.Equal(SolveStatus.Converged, sweep.Status);
        Assert.Equal([points, points], sweep.Modes.Select(mode => mode.Points.Count));
        var meeting = Assert.Single(sweep.ExceptionalPoints);
        Assert.Equal(0, meeting.Value, 1e-7);
        Assert.Equal(2, meeting.Lambda.Real, 1e-7);
        Assert.Equal([1, 2], meeting.Modes);
    }

    [Theory]
    [InlineData("A + p*B - lambda*I + 0*C", 1)]
    [InlineData("A + p*B + lambda*C + lambda^2*I", 2)]
    [InlineData("A + i*p*B + lambda*C - lambda^2*I", 3)]
    [InlineData("A + p*B - lambda*I + i*sqrt(lambda - p)*C", 4)]
    public void The_modes_are_the_same_on_a_coarse_grid_a_fine_one_and_in_reverse(string equation, int seed)
    {
        var problem = Equation(equation, 0, Seeded(5, seed), Seeded(5, 10 + seed), Seeded(5, 20 + seed));
        var fine = problem.Sweep("p", Grid.Linear(-2, 2, 41), Query.All, AllSheets);
        AssertSameModes(problem.Sweep("p", Grid.Linear(-2, 2, 3), Query.All, AllSheets), fine);
        AssertSameModes(problem.Sweep("p", Grid.Linear(2, -2, 6), Query.All, AllSheets), fine);
        Assert.All(fine.Points, point => Assert.True(point.CountChecked));
        Assert.Contains("continuation", fine.Points[1].Route);
    }

    [Fact]
    public void The_modes_of_a_symmetric_matrix_stay_in_their_order()
    {
        Matrix<double> a = Seeded(12, 1), b = Seeded(12, 2);
        var diagonal = CreateMatrix.DenseOfDiagonalVector(b.Diagonal());
        var problem = Equation("A + p*B - lambda*I", 0, (0.01 * (a + a.Transpose())) + Of(Diagonal([.. a.Row(0)])), diagonal);
        var sweep = problem.Sweep("p", Grid.Linear(-4, 4, 4), Query.All);
        var orders = sweep.Points.Select(point => string.Join(' ', point.Eigenvalues.OrderBy(e => e.Lambda.Real).Select(e => e.Mode)));
        Assert.Single(orders.Distinct());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void Rigid_body_modes_stay_beside_the_others(int points)
    {
        var spring = Of(new double[,] { { 1, -1 }, { -1, 1 } });
        var sweep = Equation("p*A + lambda^2*I", 1, spring).Sweep("p", Grid.Linear(1, 3, points), Query.All);
        Assert.Equal([points, points, points, points], sweep.Modes.Select(mode => mode.Points.Count));
        AssertCurve(sweep, p => new(0, Math.Sqrt(2 * p)));
        Assert.All(sweep.Points, point => Assert.Empty(point.Remarks));
        Assert.Empty(sweep.ExceptionalPoints);
    }

    [Fact]
    public void Eigenvalues_that_stay_defective_are_followed_by_their_vectors()
    {
        var chains = Diagonal(0, 0, 1, 1);
        chains[0, 1] = chains[2, 3] = 1;
        var sweep = Pencil(chains, Diagonal(0.1, 0.1, 0.3, 0.3)).Sweep("p", Grid.Linear(0, 2, 4), Query.All);
        Assert.Equal([4, 4, 4, 4], sweep.Modes.Select(mode => mode.Points.Count));
        AssertCurve(sweep, p => 0.1 * p, 1e-6);
        AssertCurve(sweep, p => 1 + (0.3 * p), 1e-6);
    }

    [Fact]
    public void A_double_mode_splits_into_forward_and_backward_whirl()
    {
        var problem = Equation("A + p*lambda*B + lambda^2*I", 0, Of(Diagonal(4, 4)), Of(new double[,] { { 0, 2 }, { -2, 0 } }));
        var sweep = problem.Sweep("p", Grid.Linear(0, 3, 4), Query.Modes(2));
        Assert.Equal(2, sweep.Modes.Count);
        Assert.Equal(1, AssertCurve(sweep, p => new(0, double.Hypot(p, 2) + p)).Points[0].Slope.Imaginary, 1e-9);
        Assert.Equal(-1, AssertCurve(sweep, p => new(0, double.Hypot(p, 2) - p)).Points[0].Slope.Imaginary, 1e-9);
    }

    [Fact]
    public void Every_kind_of_query_gives_the_eigenvalues_of_a_solve()
    {
        Query[] queries =
            [Query.Nearest(0.2, 3), Query.Disc(0, 0.7), Query.Box(new(-1, -0.5), new(0.3, 1)), Query.Interval(-1, 1), Query.Rightmost(3)];
        foreach (var query in queries)
        {
            Assert.All(At(0).Sweep("p", Grid.Linear(0, 2, 4), query).Points, point =>
            {
                var expected = At(point.Value).Solve(query).Eigenpairs;
                Assert.Equal((SolveStatus.Converged, expected.Count), (point.Status, point.Eigenvalues.Count));
                Assert.All(expected.Zip(point.Eigenvalues), both =>
                    Assert.Equal(query.Level(both.First.Lambda), query.Level(both.Second.Lambda), 1e-9));
            });
        }

        static Problem At(double p) => Equation("A + p*B + lambda*C + lambda^2*I", p, Seeded(6, 1), Seeded(6, 2), Seeded(6, 3));
    }

    [Fact]
    public void Modes_that_cannot_be_followed_are_paired_with_a_remark()
    {
        // The three cube roots of p meet at zero.
        var cycle = Of(new double[,] { { 0, 1, 0 }, { 0, 0, 1 }, { 0, 0, 0 } });
        var problem = Equation("A + p*B - lambda*I", 0, cycle, (cycle * cycle).Transpose());
        var sweep = problem.Sweep("p", Grid.Linear(-1, 1, 4), Query.All);
        Assert.Equal([4, 4, 4], sweep.Modes.Select(mode => mode.Points.Count));
        Assert.Equal([0, 0, 1, 0], sweep.Points.Select(point => point.Remarks.Count));
    }

    [Fact]
    public void A_mode_passes_through_a_cut_or_ends_there()
    {
        // With s = √λ the equation is s = p + 0.1i, so λ = s² leaves the principal sheet where p turns negative.
        var problem = Equation("sqrt(lambda)*A - (p + 0.1i)*A", 0, Of(Diagonal(1)));
        var grid = Grid.Linear(1, -1, 6);
        var all = problem.Sweep("p", grid, Query.All, AllSheets);
        Assert.Equal([0, 0, 0, 1, 1, 1], Assert.Single(all.Modes).Points.Select(point => point.Sheets[0]));
        AssertCurve(all, p => Complex.Pow(new(p, 0.1), 2));
        Assert.Equal(3, Assert.Single(problem.Sweep("p", grid, Query.All).Modes).Points.Count);
    }

    [Theory]
    [InlineData(40, CountCheck.Auto)]
    [InlineData(400, CountCheck.Auto)]
    [InlineData(400, CountCheck.Never)]
    public void Modes_enter_and_leave_a_disc(int size, CountCheck check)
    {
        var chain = CreateMatrix.SparseOfIndexed(size, size, Enumerable.Range(0, size)
            .SelectMany(i => new[] { (i, i, 2.0), (i, i + 1, -1.0), (i + 1, i, -1.0) }).Where(e => Math.Max(e.Item1, e.Item2) < size));
        var problem = Equation("A - p*I - lambda*I", 0, size * size * chain);
        var sweep = problem.Sweep("p", Grid.Linear(0, 900, 10), Query.Disc(100, 230), new() { Solve = new() { CheckCount = check } });
        var curves = Enumerable.Range(1, size).Select(k => Math.Pow(2 * size * Math.Sin(k * Math.PI / (2 * (size + 1))), 2))
            .Where(height => height < 1230).ToList();
        Assert.Equal(curves.Count, sweep.Modes.Count);
        Assert.All(curves, height => Assert.Equal(
            sweep.Points.Select(point => point.Value).Where(p => Math.Abs(height - p - 100) < 230),
            AssertCurve(sweep, p => height - p, 1e-7).Values));
    }
}

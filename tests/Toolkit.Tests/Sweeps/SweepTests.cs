using Twopar.Sweeps;
using static Twopar.Tests.Sweeps.Families;

namespace Twopar.Tests.Sweeps;

public sealed class SweepTests
{
    private static readonly SweepOptions RealPart = new() { Marks = [new("re", point => point.Lambda.Real)] };

    [Theory]
    [InlineData("A + p^2*B + lambda*C + lambda^2*I")]
    [InlineData("A + B/(lambda - p) - lambda*I + exp(p)*C")]
    [InlineData("A + B - lambda*I + i*sqrt(lambda - p^2)*C")]
    public void Slopes_agree_with_differences_of_solves(string equation)
    {
        var grid = Grid.Of(0.4, 0.9);
        AssertSlopes(At(0).Sweep("p", grid, Query.Nearest(0.1, 3)), At);
        AssertSlopes(Sweep.Of(At, grid, Query.Nearest(0.1, 3)), At);

        Problem At(double p) => Equation(equation, p, Seeded(4, 1), Seeded(4, 2), Seeded(4, 3));
    }

    [Fact]
    public void A_two_parameter_problem_has_slopes_and_the_same_modes_on_any_grid()
    {
        var coarse = Sweep.Of(At, Grid.Linear(0, 1, 3), Query.All);
        AssertSlopes(coarse, At);
        AssertSameModes(coarse, Sweep.Of(At, Grid.Linear(1, 0, 11), Query.All));

        static Problem At(double p) => new TwoParameterProblem(
            Seeded(2, 1) + (p * Seeded(2, 7)), Seeded(2, 2), Seeded(2, 3),
            Seeded(3, 4), Seeded(3, 5) + (p * p * Seeded(3, 8)), Seeded(3, 6));
    }

    [Theory]
    [InlineData("lambda mu", "A + p*B + lambda*mu*C + mu*I; B + lambda^2*I + mu*A")]
    [InlineData("lambda mu nu", "A + p*B + lambda*I + mu*C + nu*B; B + lambda*C + mu*I + p*nu*A; C + lambda*A + mu*B + nu*I")]
    public void Polynomial_equations_and_three_parameters_have_slopes_and_modes(string names, string equations)
    {
        var matrices = new Dictionary<string, Coefficient> { ["A"] = Seeded(2, 1), ["B"] = Seeded(2, 2), ["C"] = Seeded(2, 3) };
        var coarse = At(1).Sweep("p", Grid.Linear(0.5, 1, 2), Query.All);
        AssertSlopes(coarse, At);
        AssertSameModes(coarse, At(1).Sweep("p", Grid.Linear(1, 0.5, 5), Query.All));
        Assert.All(coarse.Modes, mode => Assert.Equal(2, mode.Points.Count));

        Problem At(double p) =>
            new MultiparameterProblem(equations.Split(';'), matrices, names.Split(' '), new Dictionary<string, Complex> { ["p"] = p });
    }

    [Fact]
    public void Damped_flutter_is_marked_on_both_modes_of_the_pair()
    {
        var sweep = Pendulum(damping: 0.1).Sweep("p", Grid.Linear(0, 2, 5), Query.All, RealPart);
        Assert.Equal(2, sweep.Marks.Select(mark => mark.Point.Mode).Distinct().Count());
        Assert.All(sweep.Marks, mark => Assert.Equal((41.0 / 28) + 0.005, mark.Point.Value, 1e-10));
    }

    [Fact]
    public void Undamped_flutter_is_marked_at_its_exceptional_point_and_rounding_is_not()
    {
        var sweep = Pendulum(damping: 0).Sweep("p", Grid.Linear(0, 3, 11), Query.All, RealPart);
        Assert.Equal(4, sweep.Marks.Count);
        Assert.All(sweep.Marks, mark => Assert.Equal(3.5 - Math.Sqrt(2), mark.Point.Value, 1e-7));
        Assert.Equal(2, sweep.ExceptionalPoints.Count);
    }

    [Fact]
    public void A_zero_on_the_grid_is_one_mark_and_a_touch_is_none()
    {
        var problem = Equation("p*A + p^2*B + 1i*I - lambda*I", 0, Of(Diagonal(1, 0)), Of(Diagonal(0, 1)));
        var mark = Assert.Single(problem.Sweep("p", Grid.Linear(-0.5, 0.5, 5), Query.All, RealPart).Marks);
        Assert.Equal((0, 1), (mark.Point.Value, Math.Round(mark.Point.Slope.Real, 9)));
    }

    [Fact]
    public void A_point_that_fails_is_reported_and_its_modes_go_on()
    {
        var sweep = Sweep.Of(
            p => p == 2 ? throw new ArgumentException("no mesh") : Equation("A + p*I - lambda*I", p, Of(Diagonal(0, 0.5))),
            Grid.Linear(0, 5, 6),
            Query.All);
        Assert.Equal(SolveStatus.NotConverged, sweep.Status);
        Assert.Equal([null, null, ReasonCode.PointRefused, null, null, null], sweep.Points.Select(point => point.ReasonCode));
        Assert.Contains("no mesh", sweep.Points[2].Reason, StringComparison.Ordinal);
        Assert.Equal([0, 1, 3, 4, 5], AssertCurve(sweep, p => p + 0.5).Values);
    }

    [Fact]
    public void Stretches_in_any_order_and_a_restart_from_bytes_give_the_same_bits()
    {
        var options = new SweepOptions { Marks = RealPart.Marks, KeepVectors = true };
        var sweeper = new Sweeper(Pendulum(damping: 0.1).Varying("p"), Grid.Linear(0, 6, 20), _ => Query.All, options);
        var saved = new List<FinishedPoint>();
        var whole = sweeper.Run(sweeper.Stretches, [], Save, default);
        var resumed = sweeper.Stretches.Reverse()
            .SelectMany(range => sweeper.Run([range], saved.FindAll(p => p.Index % 7 < 3), null, default));

        Assert.Equal(3, sweeper.Stretches.Count);
        Assert.Equal(whole.OrderBy(point => point.Index).Select(Bytes), resumed.OrderBy(point => point.Index).Select(Bytes));
        var single = sweeper.Join(sweeper.Run([0..20], [], null, default));
        AssertSameModes(sweeper.Join(saved), single);
        Assert.Equal(single.Marks.Count, sweeper.Join(saved).Marks.Count);
        Assert.NotNull(single.Points[3].Eigenvalues[0].X);

        void Save(FinishedPoint point, Restart restart)
        {
            using var stream = new MemoryStream();
            SweepRecords.Write(new(stream), point);
            SweepRecords.Write(new(stream), restart);
            stream.Position = 0;
            saved.Add(SweepRecords.ReadPoint(new(stream)) with { Restart = SweepRecords.ReadRestart(new(stream)) });
        }

        static string Bytes(FinishedPoint point)
        {
            using var stream = new MemoryStream();
            SweepRecords.Write(new(stream), point);
            return Convert.ToHexString(stream.ToArray());
        }
    }

    [Fact]
    public void Bad_ranges_and_unknown_scalars_are_refused_at_once()
    {
        Assert.All<(Func<object> Call, string Cause)>(
            [
                (() => Grid.Linear(1, 1, 5), "empty"),
                (() => Grid.Linear(0, double.NaN, 5), "finite"),
                (() => Grid.Linear(0, 1, 0), "from 1 to"),
                (() => Grid.Linear(0, 1, int.MaxValue), "from 1 to"),
                (() => Grid.Logarithmic(0, 1, 5), "zero"),
                (() => Grid.Of(1, 2, 2), "equal"),
                (() => Pendulum(0).Sweep("p", Grid.Of(1), Query.All, new() { Solve = new() { Certify = true } }), "digits"),
                (() => Pendulum(0).Sweep("q", Grid.Of(1), Query.All), "no scalar q to vary; it has p"),
            ],
            refusal => Assert.Contains(refusal.Cause, Assert.Throws<TwoparException>(refusal.Call).Message, StringComparison.Ordinal));
        Assert.Equal([1, 10, 100], Grid.Logarithmic(1, 100, 3).Values);
    }

    /// <summary>Ziegler's double pendulum under a follower load.</summary>
    private static NonlinearProblem Pendulum(double damping)
    {
        var stiffness = Of(new double[,] { { 2, -1 }, { -1, 1 } });
        return Equation(
            "A + p*B + lambda*C + lambda^2*D",
            0,
            stiffness,
            Of(new double[,] { { -1, 1 }, { 0, 0 } }),
            damping * stiffness,
            Of(new double[,] { { 3, 1 }, { 1, 1 } }));
    }

    private static void AssertSlopes(Sweep sweep, Func<double, Problem> at)
    {
        const double Step = 1e-6;
        Assert.Equal(SolveStatus.Converged, sweep.Status);
        Assert.NotEmpty(sweep.Modes);
        foreach (var point in sweep.Points.SelectMany(point => point.Eigenvalues))
        {
            var difference = (Near(point, Step) - Near(point, -Step)) / (2 * Step);
            Assert.InRange((point.Slope - difference).Magnitude, 0, 1e-6 * (1 + difference.Magnitude));
        }

        Complex Near(ModePoint point, double step) => at(point.Value + step).Solve(point.Lambda, 1).Eigenpairs[0].Lambda;
    }
}

using System.Text.Json;

namespace Twopar.Cli.Tests;

public class PaperTests
{
    [Fact]
    public void The_simulations_draw_every_figure_and_refute_only_the_misprint()
    {
        using var scratch = new Scratch();
        var json = Outcome.Of("paper --helmholtz-n 500 --json --out", scratch["figures"]).Succeeded().Json;
        var figures = json.GetProperty("figures").EnumerateArray().Select(path => path.GetString()!).ToList();
        Assert.Equal(9, figures.Count);
        Assert.All(figures, path => Assert.True(PlotTests.Texts(path).Count > 8));
        Assert.All(figures, path => Assert.InRange(new FileInfo(path).Length, 1, 100_000));

        var claims = json.GetProperty("claims").EnumerateArray();
        var untimed = claims.Where(claim => !Text(claim, "statement").Contains("time", StringComparison.Ordinal)).ToList();
        Assert.Equal(["did not hold", .. Enumerable.Repeat("held", 8)], untimed.Select(claim => Text(claim, "status")));
        Assert.Contains("1.4577i", Text(untimed[0], "measured"), StringComparison.Ordinal);

        static string Text(JsonElement claim, string field) => claim.GetProperty(field).GetString()!;
    }

    [Fact]
    public void A_size_past_the_limit_is_refused_before_anything_is_drawn()
    {
        using var scratch = new Scratch();
        Outcome.Of("paper --helmholtz-n 2e9 --out", scratch.Folder).Refused("limit");
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void Rates_are_read_from_a_history_above_its_rounding_floor()
    {
        Assert.Equal(2, WithErrors(1e-1, 1e-2, 1e-4, 1e-8, 2e-16, 1e-16).Order, 1e-9);
        Assert.Equal(2, WithErrors(1e-1, 1e-2, 1e-4, 1e-8, 4e-14, 3e-14, 3.1e-14).Order, 1e-9);
        Assert.True(double.IsNaN(WithErrors(1e-3, 1e-16).Factor));

        var linear = WithErrors([.. Enumerable.Range(0, 30).Select(k => Math.Max(Math.Pow(0.2, k), 1e-16))]);
        Assert.Equal(1, linear.Order, 1e-9);
        Assert.All([linear.Factor, linear.Halves.Early, linear.Halves.Late], factor => Assert.Equal(0.2, factor, 1e-9));
    }

    [Theory]
    [InlineData(2, "Held")]
    [InlineData(1.3, "Undecided")]
    [InlineData(double.NaN, "Undecided")]
    [InlineData(1, "Failed")]
    public void Only_a_clear_order_decides_whether_convergence_is_superlinear(double order, string expected) =>
        Assert.Equal(expected, Rulings.IsSuperlinear(order).ToString());

    [Theory]
    [InlineData(1.0, true, 2.0, "Held")]
    [InlineData(2.0, true, 1.0, "Failed")]
    [InlineData(1.0, true, 1.05, "Undecided")]
    [InlineData(0.01, true, 0.05, "Undecided")]
    [InlineData(1.0, false, 2.0, "Failed")]
    public void A_race_is_won_by_converging_clearly_sooner(double ours, bool oursConverged, double theirs, string expected)
    {
        var race = new Race(ArrivingAfter(ours) with { HasConverged = oursConverged }, ArrivingAfter(theirs));
        Assert.Equal(expected, Claim(race.JudgeTime).Ruling.ToString());

        // The step after the goal would reverse the order.
        static Runner ArrivingAfter(double seconds) =>
            new("", [new(1e-14, TimeSpan.FromSeconds(seconds)), new(1e-15, TimeSpan.FromSeconds(10 / seconds))], HasConverged: true);
    }

    [Fact]
    public void A_rival_that_rounding_holds_above_the_usual_goal_does_not_lose_by_that()
    {
        var race = new Race(WithErrors(1, 1e-3, 1e-6, 1e-9, 1e-12, 1e-15), WithErrors(1, 2e-12, 1e-11));
        var claim = Claim(race.JudgeTime);
        Assert.Equal((Ruling.Failed, "4 s (step 4) against 1 s (step 1) to 2.0e-12"), (claim.Ruling, claim.Measured));
        Assert.Equal(Ruling.Failed, Claim(race.JudgeSteps).Ruling);
    }

    /// <summary>A converged run that takes a second for each step.</summary>
    private static Runner WithErrors(params double[] errors) =>
        new("", [.. errors.Select((error, k) => new SolveStep(error, TimeSpan.FromSeconds(k)))], HasConverged: true);

    private static PaperClaim Claim(Action<Study> judge)
    {
        var study = new Study("", new(), default);
        judge(study);
        return study.Claims.Single();
    }
}

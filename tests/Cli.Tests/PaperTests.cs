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

        var untimed = json.GetProperty("claims").EnumerateArray()
            .Where(claim => !claim.GetProperty("statement").GetString()!.Contains("time", StringComparison.Ordinal))
            .ToList();
        Assert.Equal(["did not hold", .. Enumerable.Repeat("held", 7)], untimed.Select(claim => claim.GetProperty("status").GetString()));
        Assert.Contains("1.4577i", untimed[0].GetProperty("measured").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Rates_are_read_from_a_history_above_its_rounding_floor()
    {
        var (quadratic, linear) = (Of(1e-1, 1e-2, 1e-4, 1e-8, 2e-16, 1e-16), Of([.. Enumerable.Range(0, 30).Select(k => Math.Max(Math.Pow(0.2, k), 1e-16))]));
        Assert.Equal(2, quadratic.Order, 1e-9);
        Assert.Equal(1, linear.Order, 1e-9);
        Assert.All([linear.Factor, linear.Halves.Early, linear.Halves.Late], factor => Assert.Equal(0.2, factor, 1e-9));
        Assert.True(double.IsNaN(Of(1e-3, 1e-16).Factor));

        static Runner Of(params double[] errors) => new("", [.. errors.Select(error => new SolveStep(error, default))], HasConverged: true);
    }

    [Theory]
    [InlineData(1.0, true, 2.0, true, "Held")]
    [InlineData(2.0, true, 1.0, true, "Failed")]
    [InlineData(1.0, true, 1.05, true, "Undecided")]
    [InlineData(0.01, true, 0.05, true, "Undecided")]
    [InlineData(1.0, false, 2.0, true, "Failed")]
    public void A_race_is_won_by_converging_clearly_sooner(double ours, bool oursConverged, double theirs, bool theirsConverged, string expected)
    {
        var study = new Study("", new(), default);
        new Race(Of(ours, oursConverged), Of(theirs, theirsConverged)).JudgeTime(study);
        Assert.Equal(expected, study.Claims.Single().Ruling.ToString());

        static Runner Of(double seconds, bool converged) => new("", [new(1e-14, TimeSpan.FromSeconds(seconds)), new(1e-15, TimeSpan.FromSeconds(10 / seconds))], converged);
    }
}

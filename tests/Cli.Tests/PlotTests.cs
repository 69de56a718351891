using System.Xml.Linq;
using OxyPlot.Series;

namespace Twopar.Cli.Tests;

public sealed class PlotTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("solve --example helmholtz --n 200 --m 16 --near 30 --radius 25", "Re λ|Im λ|eigenvalue|pole|target|disc")]
    [InlineData("solve --example helmholtz --n 200 --m 16 --near 17 --method newton", "step|backward error|method newton|pole")]
    [InlineData("solve --example waveguide --n 40 --near 400 --all-sheets", "branch point|on another sheet")]
    [InlineData("solve --example string --n 1 --near -5 --radius 1", "disc|target")]
    [InlineData("solve --example string --n 1 --all --equation K-k*M --eigenvalue k", "Re k|eigenvalue")]
    [InlineData("solve --example random --n 12 --m 6 --all", "Spectrum|Its inner part")]
    [InlineData("branches --example helmholtz --n 3 --at 18", "λ|μ|g₁|pole")]
    [InlineData("branches --example waveguide --n 3 --at 400", "Re μ|Im μ|g₁|g₂|branch point")]
    [InlineData("branches --example string --n 3 --at 1", "g₁|pole")]
    public void A_plot_is_an_SVG_with_labelled_axes_and_a_legend(string line, string labels)
    {
        Outcome.Of($"{line} --plot", scratch["plot.svg"]).Succeeded();
        Assert.Superset(labels.Split('|').ToHashSet(), Texts(scratch["plot.svg"]));
        Assert.DoesNotContain("NaN", File.ReadAllText(scratch["plot.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void What_did_not_converge_is_drawn_and_named_so()
    {
        var outcome = Outcome.Of("solve --example string --n 20 --near 3 --method resinv --steps 1 --plot", scratch["plot.svg"]);
        Assert.Equal(1, outcome.Exit);
        Assert.Contains("not converged", Texts(scratch["plot.svg"]));
        Assert.DoesNotContain("eigenvalue", Texts(scratch["plot.svg"]));
    }

    [Fact]
    public void Errors_within_one_decade_still_get_a_scale()
    {
        var chart = new Chart("", "x", "y", isLogarithmic: true).Line("line", [(0, 2e-5), (1, 3e-5)], Chart.Colour(0));
        Figure.Save(scratch["plot.svg"], [chart], default);
        Assert.Superset(new HashSet<string> { "1e-5", "1e-4" }, Texts(scratch["plot.svg"]));
    }

    [Fact]
    public void Light_damping_is_magnified_and_rounding_is_not()
    {
        var damped = Window.Around([new(-5, 2e4), new(0, -2e4)]);
        Assert.InRange(damped.Right - damped.Left, 5, 6);
        var undamped = Window.Around([new(-1e-9, 2e4), new(0, -2e4)]);
        Assert.InRange(undamped.Right - undamped.Left, 1e3, 4e4);
    }

    [Fact]
    public void Text_stays_text()
    {
        Figure.Save(scratch["plot.svg"], [new Chart("<b>&a^{2}\e", "x", "y").Line("line", [(0, 0), (1, 1)], Chart.Colour(0))], default);
        Assert.Contains("<b>&a^(2)?", Texts(scratch["plot.svg"]));
    }

    [Fact]
    public void A_branch_is_drawn_at_its_values_with_a_gap_at_its_pole()
    {
        var samples = BranchSamples.Of(Gallery.LoadedString(3), center: 0.013, reach: 3, count: 1, default);
        var line = BranchPlot.Functions(samples, poles: [1]).Single().Model.Series.OfType<LineSeries>().First();
        Assert.All(line.Points.Where(point => point.IsDefined()), point => Assert.Equal(point.X / (point.X - 1), point.Y, 1e-9));
        var gap = line.Points.FindIndex(point => !point.IsDefined());
        Assert.InRange(1, line.Points[gap - 1].X, line.Points[gap + 1].X);
    }

    [Fact]
    public void A_second_equation_too_large_for_branch_points_still_gets_its_spectrum()
    {
        var outcome = Outcome.Of("solve --example random --n 2 --m 52 --near 0 --plot", scratch["plot.svg"]).Succeeded();
        Assert.Contains("no branch points", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("eigenvalue", Texts(scratch["plot.svg"]));
    }

    [Theory]
    [InlineData("plot.png")]
    [InlineData("missing/plot.svg")]
    public void A_bad_target_is_reported_before_the_input_is_read(string name) =>
        Outcome.Of("solve no-such-input --all --plot", scratch[name]).Refused("Cannot write");

    internal static HashSet<string> Texts(string path) =>
        [.. XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
}

namespace Twopar.Cli.Tests;

public sealed class PreciseTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_scalar_is_the_decimal_that_was_typed()
    {
        var folder = scratch.With(("A.csv", "1,0\n0,2\n"));
        var outcome = Outcome.Of(
            "solve --equation A-c*lambda*I --set c=0.3 --near 3 --count 1 --digits 25 --certify --json", folder, "--out", scratch["x.csv"]);
        var pair = outcome.Succeeded().Json.GetProperty("eigenvalues")[0];
        Assert.Equal("3.333333333333333333333333", pair.GetProperty("digits")[0].GetString());
        Assert.Equal("3.33333333333333333333333333", pair.GetProperty("enclosure").GetProperty("center")[0].GetString());
        Assert.InRange(pair.GetProperty("enclosure").GetProperty("radius").GetDouble(), 3.4e-27, 1e-26);
        Assert.EndsWith(",3.333333333333333333333333,0\n", File.ReadAllText(scratch["x.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_double_eigenvalue_fails_alone_and_keeps_its_ordinary_answer()
    {
        var outcome = Outcome.Of("solve --all --certify", scratch.With(("A.csv", "1,0,0\n0,1,0\n0,0,2\n")), "--equation", "A - lambda*I");
        Assert.Equal(1, outcome.Exit);
        Assert.Matches(@"(?s)3 eigenvalues in all:.*not proved.*not proved\s+2 +\d\.\de-16", outcome.Out);
        Assert.Contains("2 of 3 eigenvalues could not be certified.", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Saved_modes_are_normalized_by_a_named_matrix()
    {
        var folder = scratch.With(("K.csv", "2,0\n0,9\n"), ("M.csv", "4,0\n0,1\n"));
        const string Line = "solve --equation K-lambda*M --near 0 --count 1 --normalize";
        Outcome.Of(Line, "M", folder, "--out", scratch["modes.npz"]).Succeeded();
        Assert.Equal(0.5, MatrixSet.Load(scratch["modes.npz"])["X"][0, 0].Real, 1e-15);
        Outcome.Of(Line, "Q", folder).Refused("--normalize", "Q");
    }

    [Fact]
    public void A_column_is_computed_from_each_eigenvalue()
    {
        const string Line = "solve --equation A-c*lambda*I --set c=0.5 --near 9 --count 1 --column";
        var folder = scratch.With(("A.csv", "1,0\n0,2\n"));
        Assert.Matches(@"λ +w +backward error.*\s+4\.0+ +2\.50000 ", Outcome.Of(Line, "w=sqrt(re(lambda))+c", folder).Succeeded().Out);
        var pair = Outcome.Of(Line, "w=abs(lambda)/c", folder, "--json").Json.GetProperty("eigenvalues")[0];
        Assert.Equal(8, pair.GetProperty("columns").GetProperty("w").GetDouble(), 1e-13);
        Outcome.Of(Line, "condition=1", folder).Refused("--column", "condition");
    }

    [Fact]
    public void More_than_thirty_digits_are_refused() =>
        Outcome.Of("solve --example mathieu --near 3 --digits 31").Refused("--digits", "30");
}

namespace Twopar.Cli.Tests;

public sealed class BranchesTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>A problem with the branches ±√λ.</summary>
    private string Root => scratch.With(
        ("A1.csv", "1\n"), ("A2.csv", "1\n"), ("A3.csv", "1\n"),
        ("B1.csv", "0,-1\n0,0\n"), ("B2.csv", "0,0\n-1,0\n"), ("B3.csv", "1,0\n0,1\n"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void JSON_has_each_branch_with_its_derivatives_and_radius()
    {
        var json = Outcome.Of("branches --at 4 --order 3 --json", Root).Succeeded().Json;
        var first = json.GetProperty("branches")[0];
        Assert.Equal(2, json.GetProperty("branches").GetArrayLength());
        var derivatives = first.GetProperty("derivatives").EnumerateArray().Select(Outcome.ComplexOf);
        Assert.Equal([2, 1.0 / 4, -1.0 / 32, 3.0 / 256], derivatives.Select(z => Math.Round(z.Real, 12)));
        Assert.Equal(4, first.GetProperty("convergenceRadius").GetDouble(), 1e-12);
        Assert.Equal(0, Outcome.ComplexOf(Assert.Single(json.GetProperty("branchPoints").EnumerateArray())).Magnitude, 1e-12);
    }

    [Fact]
    public void The_table_lists_the_nearest_poles()
    {
        var text = Outcome.Of("branches --example helmholtz --n 100 --at 35").Succeeded().Out;
        Assert.Matches(@"poles .*: 41\.81\d+, 61\.49\d+, 1\.9(29|30)", text);
    }

    [Fact]
    public void A_branch_point_is_reported_and_has_no_derivatives()
    {
        var text = Outcome.Of("branches --at 0", Root).Succeeded().Out;
        Assert.Contains("Jordan chain", text, StringComparison.Ordinal);
        Assert.Matches("1 +0 +none +none +0", text);
    }

    /// <summary>Far along the negative axis, Mathieu's even and odd branches agree to more digits than a double has.</summary>
    [Fact]
    public void A_radius_that_may_be_too_large_says_so()
    {
        Assert.Contains("may be too large", Outcome.Of("branches --example mathieu --n 5 --m 16 --at 0").Out, StringComparison.Ordinal);
        Assert.Empty(Outcome.Of("branches --example random --n 5 --m 8 --at 0 --json").Json.GetProperty("remarks").EnumerateArray());
    }

    [Fact]
    public void The_point_is_required() => Outcome.Of("branches", Root).Refused("--at");
}

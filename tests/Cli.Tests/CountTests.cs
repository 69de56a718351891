namespace Twopar.Cli.Tests;

/// <summary>The flags that say how a solve works, and the fields that say how it went.</summary>
public sealed class CountTests : IDisposable
{
    private const string Helmholtz = "solve --example helmholtz --n 400 --m 20 --near 18";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("", true, "krylov count", "count confirms")]
    [InlineData("--check-count always", true, "krylov count", "count confirms")]
    [InlineData("--check-count never", false, "krylov", "--check-count always")]
    public void JSON_and_table_say_whether_the_count_was_checked(string flags, bool isChecked, string route, string note)
    {
        var json = Outcome.Of($"{Helmholtz} {flags} --json").Succeeded().Json;
        Assert.Equal(isChecked, json.GetProperty("countChecked").GetBoolean());
        Assert.Equal(route.Split(' '), json.GetProperty("route").EnumerateArray().Select(step => step.GetString()));
        Assert.False(json.TryGetProperty("reasonCode", out _) || json.TryGetProperty("missing", out _));
        Assert.Contains(note, Outcome.Of($"{Helmholtz} {flags}").Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tiar")]
    [InlineData("narnoldi")]
    public void An_Arnoldi_method_says_that_it_is_not_counted(string method)
    {
        Assert.False(Outcome.Of($"{Helmholtz} --method {method} --json").Succeeded().Json.GetProperty("countChecked").GetBoolean());
        Assert.Contains("not counted", Outcome.Of($"{Helmholtz} --method {method}").Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_shortfall_has_a_reason_code()
    {
        var outcome = Outcome.Of($"{Helmholtz} --method resinv --steps 1 --json");
        Assert.Equal((1, "iteration-failed"), (outcome.Exit, outcome.Json.GetProperty("reasonCode").GetString()));
    }

    [Fact]
    public void A_tolerance_spares_solves()
    {
        const string Random = "solve --example random --n 80 --m 4 --near 0 --check-count never --json";
        Assert.True(Solves(Outcome.Of($"{Random} --tolerance 1e-5")) < Solves(Outcome.Of(Random)));
        Outcome.Of($"{Random} --tolerance 0.1").Refused("tolerance");
    }

    [Theory]
    [InlineData("modes.mat")]
    [InlineData("modes.npz")]
    public void Saved_vectors_start_the_next_solve(string file)
    {
        const string Solve = "solve --example helmholtz --n 300 --near 17 --method resinv --json";
        var cold = Outcome.Of(Solve, "--out", scratch[file]).Succeeded();
        var warm = Outcome.Of(Solve, "--start", scratch[file]).Succeeded();
        Assert.Equal(0, (cold.Eigenvalues[0] - warm.Eigenvalues[0]).Magnitude, 1e-9);
        Assert.True(Solves(warm) < Solves(cold));
        Outcome.Of(Helmholtz, "--start", scratch[file]).Refused("Start vector", "400");
    }

    private static int Solves(Outcome outcome) => outcome.Succeeded().Json.GetProperty("work").GetProperty("solves").GetInt32();
}

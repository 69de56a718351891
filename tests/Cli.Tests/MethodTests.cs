namespace Twopar.Cli.Tests;

public class MethodTests
{
    private const string Helmholtz = "solve --example helmholtz --n 200 --m 16 --near 18";

    [Theory]
    [InlineData("newton")]
    [InlineData("resinv")]
    [InlineData("tiar")]
    [InlineData("narnoldi")]
    [InlineData("inviter")]
    [InlineData("resiter")]
    public void Each_method_runs_under_its_name_and_finds_one_eigenvalue_by_default(string method)
    {
        var outcome = Outcome.Of($"{Helmholtz} --method {method} --json").Succeeded();
        Assert.Equal(method, outcome.Json.GetProperty("method").GetString());
        Assert.InRange((outcome.Eigenvalues.Single() - Outcome.Of($"{Helmholtz} --json").Eigenvalues[0]).Magnitude, 0, 1e-9);
    }

    [Theory]
    [InlineData("--branch 1", 1)]
    [InlineData("--branch 2", 5)]
    [InlineData("--mu 4", 5)]
    public void A_branch_is_chosen_by_number_or_by_value(string choice, double expected)
    {
        // λ = μ, where μ is 1 or 5.
        using var scratch = new Scratch();
        var folder = scratch.With(
            ("A1.csv", "0"), ("A2.csv", "1"), ("A3.csv", "-1"), ("B1.csv", "1,0\n0,5"), ("B2.csv", "0,0\n0,0"), ("B3.csv", "-1,0\n0,-1"));
        var outcome = Outcome.Of($"solve --near 2 --method newton {choice} --json", folder).Succeeded();
        Assert.Equal(expected, outcome.Eigenvalues.Single().Real, 1e-12);
    }

    [Fact]
    public void Not_converging_exits_1_with_the_reason_and_keeps_the_estimate_apart()
    {
        var table = Outcome.Of($"{Helmholtz} --method resinv --steps 1");
        Assert.Equal(1, table.Exit);
        Assert.Matches(@"(?s)No eigenvalue near 18 converged.*Not converged, and without a bound.*≈18\.", table.Out);
        Assert.Contains("1 step", table.Error, StringComparison.Ordinal);

        var json = Outcome.Of($"{Helmholtz} --method resinv --steps 1 --json");
        Assert.Equal((1, 0, 1), (json.Exit, json.Eigenvalues.Length, json.Json.GetProperty("unconverged").GetArrayLength()));
    }

    [Theory]
    [InlineData("--method qz", "newton, resinv")]
    [InlineData("--branch 1", "--method")]
    [InlineData("--method auto --mu 6", "--mu")]
    [InlineData("--method newton --radius 3", "--radius")]
    [InlineData("--method newton --count 2", "one eigenvalue")]
    [InlineData("--method tiar --branch 1 --mu 6", "--branch and --mu")]
    [InlineData("--method tiar --branch 2", "only 1")]
    public void What_a_method_cannot_honour_is_refused(string flags, string cause) => Outcome.Of($"{Helmholtz} {flags}").Refused(cause);
}

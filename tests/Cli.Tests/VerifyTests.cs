namespace Twopar.Cli.Tests;

public class VerifyTests
{
    private const string Quadratic = "A + lambda*B + lambda^2*C";

    [Theory]
    [InlineData(0, "proved", "--theory")]
    [InlineData(0, "proved", "K + lambda^3*M + lambda/(lambda - s)*E + i*sqrt(k^2 - lambda^2)*R")]
    [InlineData(0, "proved", "-K + k^2*M", "--eigenvalue", "k", "--pencil", "[-mu, k; k, -1]")]
    [InlineData(1, "refuted", Quadratic, "--pencil", "[mu, lambda; lambda, -1]")]
    [InlineData(0, "proved", "A + lambda*E*B + lambda^2*C", "--scalars", "E", "--pencil", "[lambda*C + E*B, A; -I, lambda*I]")]
    [InlineData(1, "refuted", Quadratic, "--pencil", "[lambda*C + B, A; I, lambda*I]")]
    [InlineData(0, "proved", "--derivative", "-wB2y/wB3y")]
    [InlineData(1, "refuted", "--dg", "-dlambda*wB2y/wB3y")]
    [InlineData(1, "refuted", "--dlambda", "-vdA1x/vA2x")]
    [InlineData(1, "refuted", "--dmu", "-wdB1y/wB3y")]
    public void The_exit_code_and_the_json_give_the_verdict(int exit, string status, params string[] arguments)
    {
        var outcome = Outcome.Of("verify --json", arguments);

        Assert.Equal((exit, ""), (outcome.Exit, outcome.Error));
        Assert.Equal(status, outcome.Json.GetProperty("status").GetString());
        Assert.NotEmpty(outcome.Json.GetProperty("claims").EnumerateArray());
        Assert.All(outcome.Json.GetProperty("claims").EnumerateArray(), claim =>
        {
            Assert.Equal(status, claim.GetProperty("status").GetString());
            string[] fields = ["name", "statement", "comparedWith", "sizes", "witness"];
            Assert.All(fields, field => Assert.NotEmpty(claim.GetProperty(field).GetString()!));
        });
    }

    [Theory]
    [InlineData("[    -mu   lambda ]", Quadratic)]
    [InlineData("[ -A   0 ]", Quadratic)]
    [InlineData(@"\begin{bmatrix} B & C \\ C & 0 \end{bmatrix}", Quadratic, "--latex")]
    [InlineData("the remainder is -2*lambda^2", Quadratic, "--pencil", "[mu, lambda; lambda, -1]")]
    [InlineData("The exact pencil B for mu = lambda^2", "lambda^2*A + exp(-lambda)*B")]
    [InlineData("approximated in the search", "lambda^2*A + exp(-lambda)*B")]
    [InlineData("\"text\": \"exp(-lambda)\"", "lambda^2*A + exp(-lambda)*B", "--json")]
    [InlineData(@"H^{(1)}_{0}\left(\lambda\right)", "A + hankel1(0, lambda)*B", "--latex")]
    [InlineData("linear already", "A - lambda*B")]
    public void People_see_the_pencils_the_blocks_and_the_witness(string expected, params string[] arguments) =>
        Assert.Contains(expected, Outcome.Of("verify", arguments).Out, StringComparison.Ordinal);

    [Theory]
    [InlineData("Give one thing")]
    [InlineData("Give one thing", Quadratic, "--theory")]
    [InlineData("no option --theroy", "--theroy")]
    [InlineData("--pencil belongs to an equation", "--theory", "--pencil", "[mu]")]
    [InlineData("limit", "A + lambda^1000000000*B")]
    [InlineData("Column 5 of the equation: erf is not a function", "K + erf(-lambda)*M")]
    [InlineData("Column 4 of the pencil", Quadratic, "--pencil", "[mu")]
    public void Bad_input_is_refused_with_its_cause(string words, params string[] arguments) =>
        Outcome.Of("verify", arguments).Refused(words);
}

namespace Twopar.Cli.Tests;

public sealed class SolveTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_JSON_has_the_fields_of_the_contract_and_the_librarys_values()
    {
        var outcome = Outcome.Of("solve --example helmholtz --n 500 --m 20 --near 18 --backend managed --json").Succeeded();
        var (json, expected) = (outcome.Json, Gallery.Helmholtz(500, 20).Solve(18, options: new() { Backend = Backend.Managed }));
        string[] labels = ["status", "method", "backend"];
        Assert.Equal(["converged", "auto", "managed"], labels.Select(name => json.GetProperty(name).GetString()));
        Assert.All(new[] { "read", "solve" }, name => Assert.True(json.GetProperty("seconds").GetProperty(name).GetDouble() > 0));
        Assert.Equal(expected.Factorizations, json.GetProperty("work").GetProperty("factorizations").GetInt32());
        Assert.Equal(expected.History.Count, json.GetProperty("history").GetArrayLength());
        Assert.Equal(expected.Eigenpairs.Select(pair => pair.Lambda), outcome.Eigenvalues);
        Assert.Equal(expected.Eigenpairs[0].ErrorBound, json.GetProperty("eigenvalues")[0].GetProperty("errorBound").GetDouble());
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void A_negative_target_is_a_value_and_no_flag()
    {
        var outcome = Outcome.Of("solve --example beam --n 20 --near -1-40i --count 1 --json").Succeeded();
        Assert.InRange(outcome.Eigenvalues.Single().Imaginary, -40, -39);
    }

    [Fact]
    public void The_table_is_plain_in_a_pipe_and_says_whether_a_disc_was_counted()
    {
        var text = Outcome.Of("solve --example mathieu --near 3 --radius 1").Succeeded().Out;
        Assert.Matches(@"1 eigenvalue within 1 of 3:\s+λ +μ +backward error +condition +error bound\s+3\.56672\d+ +-2\.38753 ", text);
        Assert.Contains("An independent count confirms", text, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', text);
    }

    [Fact]
    public void An_empty_disc_is_an_answer()
    {
        var outcome = Outcome.Of("solve --example string --n 20 --near -5 --radius 1").Succeeded();
        Assert.Contains("No eigenvalue within", outcome.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Progress_goes_to_standard_error_and_gives_the_cursor_back()
    {
        var outcome = Outcome.Of(terminal => terminal with { ShowsProgress = true }, "solve --example string --near 0 --json").Succeeded();
        Assert.Equal(6, outcome.Eigenvalues.Length);
        var hidden = outcome.Error.LastIndexOf("\e[?25l", StringComparison.Ordinal);
        Assert.Contains("\e[?25h", outcome.Error[hidden..], StringComparison.Ordinal);
    }

    [Fact]
    public void MultiParEigs_convention_is_read_and_announced()
    {
        // 7 = λ + 2μ and 1 = λ − μ.
        var folder = scratch.With(("A1.csv", "7"), ("B1.csv", "1"), ("C1.csv", "2"), ("A2.csv", "1"), ("B2.csv", "1"), ("C2.csv", "-1"));
        Assert.Matches(@"(?s)MultiParEig.*3\.0+ +2\.0+ ", Outcome.Of("solve --all", folder).Succeeded().Out);
        Assert.Contains("MultiParEig", Outcome.Of("solve --all --json", folder).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Scalars_come_from_set_and_the_eigenvalue_may_be_renamed()
    {
        var folder = scratch.With(("A.csv", "1,0\n0,4"));
        var outcome = Outcome.Of("solve --near 9 --count 1 --equation c*A-k^2*I --set c=9 --eigenvalue k", folder).Succeeded();
        Assert.Matches(@"k +backward error.*\s+6\.0+ ", outcome.Out);
    }

    [Fact]
    public void A_defective_eigenvalue_is_marked_and_has_no_bound()
    {
        var folder = scratch.With(("A.csv", "2,1\n0,2"));
        Assert.Matches("≈2.0000 .* defective", Outcome.Of("solve --all --equation A-lambda*I", folder).Succeeded().Out);
    }

    [Fact]
    public void Other_sheets_are_labelled()
    {
        // −2 + √λ vanishes at 4 with the principal root, and 3 + √λ at 9 with the other.
        var folder = scratch.With(("A.csv", "-2,0\n0,3"));
        Assert.Single(Outcome.Of("solve --all --json --equation A+sqrt(lambda)*I", folder).Succeeded().Eigenvalues);
        var text = Outcome.Of("solve --all --all-sheets --equation A+sqrt(lambda)*I", folder).Succeeded().Out;
        Assert.Matches(@"4\.0+ +2\.0+ +principal .*\s+9\.0+ +-3\.0+ +1 ", text);
    }

    [Fact]
    public void What_a_reader_took_for_labels_is_said_on_standard_error()
    {
        var outcome = Outcome.Of("solve --all --json --equation A-lambda*I", scratch.With(("A.csv", "left,right\n1,0\n0,4"))).Succeeded();
        Assert.Equal(2, outcome.Eigenvalues.Length);
        Assert.Contains("A.csv", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_saved_result_is_the_printed_one()
    {
        var outcome = Outcome.Of("solve --example string --n 20 --near 0 --json --out", scratch["result.json"]).Succeeded();
        Assert.Equal(outcome.Out.TrimEnd(), File.ReadAllText(scratch["result.json"]).TrimEnd());
    }

    [Theory]
    [InlineData("model.mat", "./model.mat")]
    [InlineData("MODEL.mat", "model.mat")]
    [InlineData("model.mat", "link.mat")]
    [InlineData("link.mat", "model.mat")]
    [InlineData("", "model.mat")]
    [InlineData("files", "files/K.mat")]
    [InlineData("shortcut/", "files/M.mat")]
    public void The_result_never_replaces_the_matrices(string input, string target)
    {
        Outcome.Of("example string --n 3 --out", scratch["model.mat"]).Succeeded();
        Outcome.Of("example string --n 3 --format mat --out", scratch["files"]).Succeeded();
        File.CreateSymbolicLink(scratch["link.mat"], "model.mat");
        Directory.CreateSymbolicLink(scratch["shortcut"], "files");
        Outcome.Of("solve --all --equation K-lambda*M", scratch[input], "--out", scratch[target]).Refused("holds the matrices");
    }

    [Theory]
    [InlineData("result.csv")]
    [InlineData("result.mat")]
    public void An_earlier_result_among_the_matrices_is_replaced(string name)
    {
        foreach (var eigenvalue in (int[])[2, 3])
        {
            var folder = scratch.With(("A.csv", $"{eigenvalue}"));
            Outcome.Of("solve --all --equation A-lambda*I", folder, "--out", scratch[name]).Succeeded();
            var saved = MatrixSet.Load(scratch[name]);
            Assert.Equal(eigenvalue, saved[saved.Names[0]][0, 0]);
        }
    }

    [Theory]
    [InlineData("missing/result.json")]
    [InlineData("result.xls")]
    public void A_bad_target_is_reported_before_the_input_is_read(string name) =>
        Outcome.Of("solve no-such-input --all --out", scratch[name]).Refused("Cannot write");

    [Theory]
    [InlineData("helmholtz --n 60", "folder", "")]
    [InlineData("random --n 12 --m 3 --seed 7", "folder", "--format npz")]
    [InlineData("mathieu --n 16 --m 8", "all.mat", "")]
    [InlineData("beam --n 8", "all.npz", "")]
    [InlineData("string --n 30", "folder", "--format mat")]
    [InlineData("waveguide --n 50", "folder", "")]
    public void An_examples_files_solve_as_the_example_does_by_the_command_it_suggests(string example, string name, string format)
    {
        var advice = Outcome.Of($"example {example} {format} --out", scratch[name]).Succeeded().Out;
        var near = advice.Split(' ')[^1].Trim();
        string[] equation = advice.Split('"') is [_, var text, _] ? ["--equation", text] : [];
        var expected = Outcome.Of($"solve --example {example} --near {near} --json").Succeeded().Eigenvalues;
        Assert.Equal(6, expected.Length);
        Assert.Equal(expected, Outcome.Of($"solve --near {near} --json", [scratch[name], .. equation]).Succeeded().Eigenvalues);
    }
}

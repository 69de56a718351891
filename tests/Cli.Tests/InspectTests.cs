namespace Twopar.Cli.Tests;

public sealed class InspectTests : IDisposable
{
    private const string Sparse = "%%MatrixMarket matrix coordinate real general\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void JSON_has_the_entries_row_by_row_up_to_400()
    {
        var folder = scratch.With(
            ("A.csv", "1,2+3i\n4,5\n6,7\n"), ("B.mtx", Sparse + "20 20 0\n"), ("C.mtx", Sparse + "1 401 1\n1 9 NaN\n"));
        var matrices = Outcome.Of("inspect --json", folder).Succeeded().Json.GetProperty("matrices");
        Assert.Equal(["A", "B", "C"], matrices.EnumerateArray().Select(matrix => matrix.GetProperty("name").GetString()));
        Assert.Equal((3, 2), (matrices[0].GetProperty("rows").GetInt32(), matrices[0].GetProperty("columns").GetInt32()));
        Assert.Equal([1, new(2, 3)], matrices[0].GetProperty("entries")[0].EnumerateArray().Select(Outcome.ComplexOf));
        Assert.Equal(20, matrices[1].GetProperty("entries").GetArrayLength());
        Assert.False(matrices[2].TryGetProperty("entries", out _));
        Assert.Equal(1, matrices[2].GetProperty("notFinite").GetInt32());
    }

    [Fact]
    public void The_table_shows_the_matrix_and_standard_error_what_was_left_out()
    {
        scratch.With(("[bold]K.csv", "Stiffness \u001B[31m\n1.5,-2\n0,40\n"));
        var outcome = Outcome.Of("inspect", scratch["[bold]K.csv"]).Succeeded();
        Assert.Matches(@"\[bold\]K +2×2 +real dense +3 +4.0e1", outcome.Out);
        Assert.Contains("   1.5   -2\n     0   40\n", outcome.Out.ReplaceLineEndings("\n"), StringComparison.Ordinal);
        Assert.Contains("Took line 1 for a title: \"Stiffness ?[31m\"", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Notes_in_a_folder_are_passed_over()
    {
        var outcome = Outcome.Of("inspect", scratch.With(("A.csv", "1\n"), ("README.txt", "The model.\n"))).Succeeded();
        Assert.Contains("README.txt", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("B.mtx", Sparse + "2 2 1\n", "B.mtx: It ends at line 2")]
    [InlineData("C.tsv", "2\n", "C.csv and C.tsv")]
    public void A_broken_file_or_an_ambiguous_name_in_a_folder_exits_2_and_the_rest_is_shown(string name, string text, string message)
    {
        var outcome = Outcome.Of("inspect", scratch.With(("A.csv", "7\n"), ("C.csv", "1\n"), (name, text)));
        Assert.Equal(2, outcome.Exit);
        Assert.Contains("A =", outcome.Out, StringComparison.Ordinal);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void What_holds_no_matrix_is_refused()
    {
        Outcome.Of("inspect", scratch.Folder).Refused(scratch.Folder, "no matrix");
        Outcome.Of("inspect --json", scratch["missing.mat"]).Refused("missing.mat");
        scratch.With(("ragged.csv", "1,2,3\n4,5\n"));
        Outcome.Of("inspect --json", scratch["ragged.csv"]).Refused("ragged.csv", "line 2");
    }
}

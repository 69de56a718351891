namespace Twopar.Tests.Files;

public sealed class MatrixSetTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_name_matches_exactly_and_else_in_any_letter_case()
    {
        var set = MatrixSet.Load(folder.Write("all.mat", Scalars(("Ab", 1), ("AB", 2), ("cd", 3))));
        Assert.Equal([1, 2, 3], new[] { set["Ab"][0, 0], set["AB"][0, 0], set["CD"][0, 0] });
        Assert.Contains("ambiguous: it fits Ab and AB", Refusal(() => set["ab"]));
    }

    [Fact]
    public void A_field_answers_to_its_own_name_unless_another_does()
    {
        var set = MatrixSet.Load(Sample.PathOf("octave-v7.mat"));
        Assert.Same(set["model.sub.M"], set["M"]);
        Assert.Same(set["model.sub.M"], set["sub.m"]);
        Assert.Same(set["model.K"], set["K"]);
        Assert.Contains("pair_1.A and pair_2.A", Refusal(() => set["A"]));
    }

    [Fact]
    public void A_missing_name_is_told_with_the_path_and_what_is_there()
    {
        folder.Write("K.csv", "1,2\n3,4\n");
        folder.Write("M.csv", "1,2\n3,4\n");
        Assert.Equal($"{folder.Path} has no matrix D. It holds K, M.", Refusal(() => MatrixSet.Load(folder.Path)["D"]));
        Assert.Contains("K, M", Refusal(() => MatrixSet.Read(folder.Path)));
        Assert.Contains("nothing.mtx", Refusal(() => MatrixSet.Load(folder["nothing.mtx"])));
    }

    [Fact]
    public void A_scalar_never_matches_a_matrix()
    {
        folder.Write("K.csv", "1,2\n3,4\n");
        folder.Write("CUTOFF.txt", "108.5\n");
        var set = MatrixSet.Load(folder.Path);
        Assert.False(set.TryGetScalar("k", out _));
        Assert.True(set.TryGetScalar("cutoff", out var cutoff));
        Assert.Equal(108.5, cutoff);
        Assert.False(MatrixSet.Load(folder.Write("tiny.mat", Scalars(("K", 1), ("M", 2)))).TryGetScalar("k", out _));
    }

    [Fact]
    public void Other_files_of_a_folder_do_no_harm_until_they_are_asked_for()
    {
        folder.Write("a1.CSV", "Title\n1,2\n3,4\n");
        folder.Write("README.txt", "These are the matrices.\n");
        folder.Write("._a1.csv", "\0\0");
        folder.Write("old.mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n");
        var set = MatrixSet.Load(folder.Path);
        Assert.Equal(Sample.Rows("1 2; 3 4"), Sample.Rows(set["A1"]));
        Assert.Contains("title", Assert.Single(set.Remarks));
        Assert.Contains("old.mtx: It ends at line 3", Refusal(() => set["old"]));
        Assert.Equal(["a1"], set.Names);
    }

    [Fact]
    public void Two_files_for_one_name_are_ambiguous()
    {
        folder.Write("A1.csv", "1\n");
        folder.Write("A1.tsv", "2\n");
        Assert.Contains("A1.csv and A1.tsv", Refusal(() => MatrixSet.Load(folder.Path)["A1"]));
    }

    [Fact]
    public void In_a_folder_a_file_answers_to_its_stem_and_its_variables()
    {
        folder.Write("A1.mat", Scalars(("A", 1)));
        folder.Write("A2.mat", Scalars(("A", 2)));
        folder.Write("rest.mat", Scalars(("A2", 9), ("B1", 3), ("B2", 4)));
        var set = MatrixSet.Load(folder.Path);
        Assert.Equal([1, 2, 3], new[] { set["A1"][0, 0], set["A2"][0, 0], set["b1"][0, 0] });
        Assert.Contains("A in A1.mat and A in A2.mat", Refusal(() => set["A"]));
    }

    [Fact]
    public void Another_matrix_does_not_stand_in_for_a_skipped_variable()
    {
        folder.Write("A1.mat", "# name: A1\n# type: matrix\n# rows: 0\n# columns: 0\n\n" + Scalars(("n", 5)));
        Assert.Contains("it is empty", Refusal(() => MatrixSet.Load(folder.Path)["A1"]));
    }

    [Fact]
    public void A_path_matches_in_any_letter_case_and_a_gzipped_file_goes_by_its_stem()
    {
        File.WriteAllBytes(folder["Stiffness.csv.gz"], Sample.Gzip("1,2\n"u8.ToArray()));
        Assert.Equal("Stiffness", Assert.Single(MatrixSet.Load(folder["stiffness.CSV.gz"]).Names), ignoreCase: true);
    }

    private static string Refusal(Func<object> action) => Assert.Throws<TwoparException>(action).Message;

    private static string Scalars(params (string Name, int Value)[] variables) =>
        string.Concat(variables.Select(variable => $"# name: {variable.Name}\n# type: scalar\n{variable.Value}\n\n"));
}

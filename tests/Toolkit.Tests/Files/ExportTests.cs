using System.Text;

namespace Twopar.Tests.Files;

/// <summary>Small jobs, typed in the layouts of CalculiX and Abaqus.</summary>
public sealed class ExportTests : IDisposable
{
    private const string Sti = "1 1  4.000e+00\n1 2 -1.000e+00\n2 2  5.000e+00\n1 3  0.000e+00\n2 3 -2.000e+00\n3 3  6.000e+00\n";
    private const string Mas = "1 1  1.000e+00\n1 2  5.000e-01\n2 2  2.000e+00\n3 3  3.000e+00\n";
    private const string Stif = "** A comment\n10,1, 10,1, 6.0\n10,1, 9,6, -2.0\n9,6, 9,6, 5.0\n9,2, 9,6, -1.0\n9,2, 9,2, 4.0\n";
    private const string Stiffness = "4 -1 0; -1 5 -2; 0 -2 6";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_upper_triangles_of_CalculiX_become_K_and_M()
    {
        var set = Load(("bar.sti", Sti), ("bar.mas", Mas), ("bar.dof", "2.1\n2.2\n2.3\n"));
        AssertMatrices(set, ("K", Stiffness), ("M", "1 0.5 0; 0.5 2 0; 0 0 3"));
        Assert.Contains("bar.sti: Took it for CalculiX's stiffness matrix K, and mirrored its triangle.", set.Remarks[0]);
    }

    [Fact]
    public void The_files_of_Abaqus_share_one_numbering_by_node_and_freedom()
    {
        var set = Load(
            ("a_b_STIF2.mtx", Stif), ("a_b_MASS2.mtx", "10,1, 10,1, 7\n"), ("a_b_DMPV2.mtx", "9,2, 10,1, 1\n10,1, 9,2, -1\n"),
            ("a_b_DMPS2.mtx", "9,6, 9,6, 8\n"), ("a_b_LOAD2.mtx", "*CLOAD\n9, 2, 1.0\n"));
        AssertMatrices(set, ("K", Stiffness), ("D", "0 0 0; 0 8 0; 0 0 0"), ("C", "0 0 1; 0 0 0; -1 0 0"), ("M", "0 0 0; 0 0 0; 0 0 7"));
        Assert.Contains("MASS2.mtx: It has no entries for 2 of the job's 3", string.Concat(set.Remarks));
        Assert.Equal(Sample.Rows(set["M"]), Sample.Rows(MatrixSet.Read(folder["a_b_MASS2.mtx"])));
    }

    [Fact]
    public void A_freedom_that_only_the_mass_has_and_an_internal_node_are_numbered_too() => AssertMatrices(
        Load(("j_STIF1.mtx", "5,1, 5,1, 2\n5,1, -1,1, 3\n"), ("j_MASS1.mtx", "2,1, 2,1, 7\n")),
        ("K", "0 0 3; 0 0 0; 3 0 2"), ("M", "0 0 0; 0 7 0; 0 0 0"));

    [Theory]
    [InlineData("1 1 4\n2 1 -1\n2 2 5\n", "4 -1; -1 5")]
    [InlineData("1 1 4\n1 2 -1\n2 1 -1\n2 2 5\n", "4 -1; -1 5")]
    [InlineData("1, 1, 4\n1, 2, 3\n2, 1, 0\n2, 2, 5\n", "4 3; 0 5")]
    public void The_coordinate_layout_has_one_triangle_or_both(string lines, string expected) =>
        AssertMatrices(Load(("j_STIF1.mtx", lines), ("j_MASS1.mtx", "1 1 7\n")), ("K", expected), ("M", "7 0; 0 0"));

    [Theory]
    [InlineData("left.sti", Sti, "right_STIF1.mtx", "left (left.sti) and right (right_STIF1.mtx)")]
    [InlineData("left.mas", Mas, "right_STIF1.mtx", "left (left.mas) and right (right_STIF1.mtx)")]
    [InlineData("j_STIF1.mtx", "1 1 1\n", "j_STIF2.mtx", "j, step 1 (j_STIF1.mtx) and j, step 2 (j_STIF2.mtx)")]
    public void Two_jobs_are_both_named_and_a_file_chooses_one(string first, string text, string second, string message)
    {
        Assert.Contains(message, Refusal((first, text), (second, Stif)));
        AssertMatrices(MatrixSet.Load(folder[second]), ("K", Stiffness));
    }

    [Theory]
    [InlineData("K.csv", "9\n")]
    [InlineData("model.oct", "# name: K\n# type: scalar\n9\n# name: c\n# type: scalar\n1\n")]
    public void A_converted_matrix_goes_before_its_original(string name, string text)
    {
        var set = Load(("bar.sti", Sti), ("K.rb", "broken"), (name, text));
        Assert.Equal(9, set["K"][0, 0]);
        Assert.Contains(set.Remarks, remark => remark.Contains($"bar.sti: Passed it over, since {name}", StringComparison.Ordinal));
    }

    [Fact]
    public void Matrix_Market_under_a_name_of_Abaqus_keeps_its_stem() =>
        AssertMatrices(Load(("j_STIF1.mtx", "%%MatrixMarket matrix array real general\n1 1\n2\n")), ("j_STIF1", "2"));

    [Theory]
    [InlineData("j_MASS1.mtx", "1 1 1\n", "j_MASS1.mtx: Its layout is not that of j_STIF1.mtx")]
    [InlineData("j_MASS1.mtx", "9,2, 9,2, 1\n9,2, 9,6\n", "j_MASS1.mtx: line 2: the value is missing")]
    [InlineData("j_MASS1.mtx", "1, 9,2, 9,2, 1\n", "j_MASS1.mtx: line 1: it is neither")]
    [InlineData("j_MASS1.mtx", "9,2, 99999999999,2, 1\n", "line 1: there can be no degree of freedom 2 at a node 99999999999")]
    [InlineData("j_MASS1.mtx", "", "j_MASS1.mtx: It holds no entries")]
    public void A_fault_in_a_file_of_Abaqus_is_named(string name, string text, string message) =>
        Assert.Contains(message, Refusal(("j_STIF1.mtx", Stif), (name, text)));

    [Theory]
    [InlineData("bar.mas", "0 1 1\n", "bar.mas: line 1: the row is 0")]
    [InlineData("bar.mas", "1 1 1\n1 2 1\n", "bar.mas: It ends before the diagonal entry of equation 2")]
    [InlineData("bar.mas", "4 4 1\n", "bar.sti: It ends at equation 3 of the job's 4")]
    [InlineData("bar.mas", "1 1 1\n200000000 200000000 1\n", "bar.mas: line 2: a job with 8 entries has no equation 200000000")]
    [InlineData("bar.dof", "1.1\n1.2\n1.3\n2.1\n", "bar.sti: It ends at equation 3 of the job's 4")]
    public void A_fault_in_a_file_of_CalculiX_is_named(string name, string text, string message) =>
        Assert.Contains(message, Refusal(("bar.sti", Sti), (name, text)));

    [Fact]
    public void A_stiffness_file_of_CalculiX_that_is_cut_anywhere_is_refused() => Assert.All(
        Enumerable.Range(0, Sti.Length - 1), length => Assert.Contains("bar.sti: ", Refusal(("bar.sti", Sti[..length]), ("bar.mas", Mas))));

    [Theory]
    [InlineData("bar.sti", Sti, "bar.mas", Mas)]
    [InlineData("bar.mas", Mas, "bar.sti", Sti)]
    [InlineData("j_STIF1.mtx", Stif, "j_MASS1.mtx", "10,1, 10,1, 7\n")]
    [InlineData("j_STIF1.mtx", Sti, "j_MASS1.mtx", Mas)]
    public void A_mutated_job_gives_matrices_of_one_size_or_is_refused(string name, string text, string other, string otherText)
    {
        const int Trials = 200;
        var (random, refused) = (new Random(text.Length), 0);
        folder.Write(other, otherText);
        for (var trial = 0; trial < Trials; trial++)
        {
            File.WriteAllBytes(folder[name], Mutation.Of(Encoding.ASCII.GetBytes(text), random));
            try
            {
                var set = MatrixSet.Load(folder.Path);
                Assert.Equal(set["K"].RowCount, set["M"].ColumnCount);
            }
            catch (TwoparException refusal)
            {
                Assert.StartsWith(folder.Path, refusal.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 1, Trials - 1);
    }

    private static void AssertMatrices(MatrixSet set, params (string Name, string Rows)[] expected)
    {
        Assert.Equal(expected.Select(matrix => matrix.Name), set.Names);
        Assert.All(expected, matrix => Assert.Equal(Sample.Rows(matrix.Rows), Sample.Rows(set[matrix.Name])));
    }

    private MatrixSet Load(params (string Name, string Text)[] files)
    {
        foreach (var (name, text) in files)
            folder.Write(name, text);
        return MatrixSet.Load(folder.Path);
    }

    private string Refusal(params (string Name, string Text)[] files) => Assert.Throws<TwoparException>(() => Load(files)["K"]).Message;
}

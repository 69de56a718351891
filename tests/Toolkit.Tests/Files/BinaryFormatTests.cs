using System.IO.Compression;
using System.Text;

namespace Twopar.Tests.Files;

public class BinaryFormatTests
{
    private const string Everything = "D Z S SZ O r down E P b sb k kz N F model.K model.sub.M R_1 R_2 R_4 one pair_1.A pair_2.A last";

    [Theory]
    [InlineData("octave-text.mat", Everything)]
    [InlineData("octave-binary.mat", Everything)]
    [InlineData("octave-hdf5.mat.gz", Everything)]
    [InlineData("octave-v6.mat", Everything)]
    [InlineData("octave-v7.mat", Everything)]
    [InlineData("octave-v4.mat", "D Z S SZ")]
    [InlineData("octave-float.mat", "D Z O S SZ")]
    [InlineData("v73.mat.gz", "D Z S SZ N model.K R_1 R_2 pair_1.A pair_2.A")]
    [InlineData("v73-big-endian.mat.gz", "D Z S SZ")]
    [InlineData("numpy.npz", "D Z S SZ N U b k v")]
    public void A_file_of_another_program_gives_its_matrices_and_no_others(string file, string names)
    {
        var set = MatrixSet.Load(Sample.PathOf(file));
        Assert.Equal(names.Split(' ').Order(StringComparer.Ordinal), set.Names.Order(StringComparer.Ordinal));
        Assert.All(set.Names, name => Assert.Equal(Sample.Matrices[name], Sample.Rows(set[name])));
        Assert.Equal(file != "numpy.npz", set["S"].IsSparse);
        Assert.Equal((true, false), (set["D"].IsReal, set["Z"].IsReal));
    }

    [Theory]
    [InlineData("octave-text.mat", "note", "text")]
    [InlineData("octave-text.mat", "f", "function handle")]
    [InlineData("octave-binary.mat", "none", "empty")]
    [InlineData("octave-v7.mat", "cube", "3 dimensions")]
    [InlineData("v73.mat.gz", "plain", "rows from columns")]
    [InlineData("numpy.npz", "pickled", "pickled")]
    public void A_skipped_variable_says_why(string file, string name, string reason)
    {
        var set = MatrixSet.Load(Sample.PathOf(file));
        Assert.False(set.Contains(name));
        Assert.Contains(reason, Assert.Throws<TwoparException>(() => set[name]).Message);
        Assert.Contains(reason, Assert.Single(set.Remarks));
    }

    [Theory]
    [InlineData("csr")]
    [InlineData("csc")]
    [InlineData("coo")]
    [InlineData("dia")]
    public void Each_sparse_layout_of_SciPy_is_read(string layout) =>
        Assert.Equal(Sample.D, Sample.Rows(MatrixSet.Read(Sample.PathOf($"scipy-{layout}.npz"))));

    [Fact]
    public void Blocks_of_SciPy_are_read()
    {
        var kronecker = Sample.Matrices["N"].SelectMany(
            outer => Sample.D.Select(inner => outer.SelectMany(a => inner.Select(b => a * b)).ToArray()));
        Assert.Equal(kronecker, Sample.Rows(MatrixSet.Read(Sample.PathOf("scipy-bsr.npz"))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Version_5_is_read_in_either_byte_order_with_its_short_forms(bool isBigEndian)
    {
        var mat = new Mat5Builder(isBigEndian);
        var contents = Sample.Read("A.mat", mat.File(
            mat.Compressed(mat.Array(0x806, "Z", 2, 2, mat.Element(2, [1, 3, 0, 0]), mat.Element(9, mat.Doubles(2, 0, -0.5, -4)))),
            mat.Array(0x205, "sb", 2, 2, mat.Element(5, mat.Integers(0, 1, 1)), mat.Element(5, mat.Integers(0, 2, 3)),
                mat.Element(9, [1, 1, 1]))));
        Assert.Equal([Sample.Z, Sample.Matrices["sb"]], contents.Variables.Select(variable => Sample.Rows(variable.Matrix!)));
    }

    [Fact]
    public void A_variable_whose_stream_was_flushed_but_never_ended_is_read()
    {
        var mat = new Mat5Builder(isBigEndian: false);
        using var stream = new MemoryStream();
        using var zlib = new ZLibStream(stream, CompressionLevel.Optimal);
        zlib.Write(mat.Array(6, "D", 2, 3, mat.Element(9, mat.Doubles(1.5, 0, -2, 0.25, 0, 3))));
        zlib.Flush();
        var packed = stream.ToArray();
        Assert.Equal(Sample.D, Sample.Rows(Sample.Read("A.mat", mat.File([.. mat.Integers(15, packed.Length), .. packed]))));
        Assert.Contains("cut short", Sample.Refusal("A.mat", mat.File([.. mat.Integers(15, packed.Length - 9), .. packed[..^9]])));
    }

    [Fact]
    public void An_Octave_text_may_have_a_NUL_in_a_string()
    {
        var text = "# name: s\n# type: sq_string\n# elements: 1\n# length: 3\na\0b\n\n\n# name: k\n# type: scalar\n2.5\n";
        Assert.Equal(2.5, Sample.Read("A.oct", text).Named("k")!.Matrix![0, 0]);
    }

    [Fact]
    public void Version_4_is_read_in_big_endian_order()
    {
        var mat = new Mat5Builder(isBigEndian: true);
        byte[] bytes = [.. mat.Integers(1000, 2, 3, 0, 2), .. "D\0"u8, .. mat.Doubles(1.5, 0, -2, 0.25, 0, 3)];
        Assert.Equal(Sample.D, Sample.Rows(Sample.Read("A.mat", bytes)));
    }

    [Fact]
    public void The_narrow_chunks_of_a_large_MAT_file_are_put_together()
    {
        // MATLAB's chunks are tall and narrow, and the last one is ragged.
        var (rows, columns) = (701, 900);
        var entries = Enumerable.Range(0, rows * columns).Select(k => (double)k).ToArray();
        var dataset = new PureHDF.H5Dataset(entries, chunks: [(uint)columns, 50], fileDims: [(ulong)columns, (ulong)rows]);
        dataset.Attributes["MATLAB_class"] = "double";
        var bytes = Sample.Written(stream => new PureHDF.H5File { ["A"] = dataset }.Write(stream));
        var matrix = Assert.Single(Sample.Read("A.mat", bytes).Variables).Matrix!;
        Assert.Equal((rows, columns), (matrix.RowCount, matrix.ColumnCount));
        Assert.True(entries.SequenceEqual(((DenseCoefficient<double>)matrix).Entries.Data));
    }

    [Fact]
    public void An_Octave_text_with_Windows_line_ends_is_read()
    {
        var text = Encoding.UTF8.GetString(Sample.Bytes("octave-text.mat")).Replace(
            "x\n# name: X\n# type: scalar\n5", new string('x', 28), StringComparison.Ordinal);
        var matrices = Sample.Read("A.mat", text.ReplaceLineEndings("\r\n"))
            .Variables.Where(variable => variable.Matrix is not null)
            .ToList();
        Assert.Equal(Everything.Split(' '), matrices.Select(variable => variable.Name));
        Assert.All(matrices, variable => Assert.Equal(Sample.Matrices[variable.Name], Sample.Rows(variable.Matrix!)));
    }
}

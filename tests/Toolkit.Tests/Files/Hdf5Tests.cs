namespace Twopar.Tests.Files;

/// <summary>Files that h5py wrote. Most of their arrays have the entries of <see cref="Entry"/>.</summary>
public class Hdf5Tests
{
    [Theory]
    [InlineData("h5py-earliest.h5.gz", 48)]
    [InlineData("h5py-1.10.h5.gz", 48)]
    [InlineData("h5py-2.h5.gz", 49)]
    public void Every_layout_largest_shape_filter_and_type_gives_the_same_matrix(string file, int count)
    {
        var variables = Sample.Read(file, Sample.Bytes(file)).Variables;
        Assert.Equal(count, variables.Count);
        Assert.All(variables, variable =>
        {
            var isComplex = variable.Name.StartsWith("complex", StringComparison.Ordinal);
            var expected = Table(5, 7, (i, j) => new Complex(Entry(i, j), isComplex ? -Entry(i, j) - 1 : 0));
            Assert.Equal(expected, Sample.Rows(variable.Matrix!));
        });
    }

    /// <summary>Each entry is a chunk, and only every so many lines were written. The others have the fill value −1.</summary>
    [Theory]
    [InlineData("fixed", 2, 4100, 3001)]
    [InlineData("rows", 70001, 2, 17500)]
    [InlineData("columns", 2, 70001, 17500)]
    [InlineData("both", 2, 200, 1)]
    public void An_index_with_pages_or_several_levels_finds_each_chunk(string name, int rows, int columns, int step) => Assert.Equal(
        Table(rows, columns, (i, j) => (rows > columns ? i : j) % step == 0 ? Entry(i, j) : -1),
        Sample.Rows(MatrixSet.Load(Sample.PathOf("h5py-indices.h5.gz"))[name]));

    [Fact]
    public void Plain_arrays_are_read_row_by_row_with_a_remark()
    {
        var set = MatrixSet.Load(Sample.PathOf("h5py-others.h5.gz"));
        Assert.Equal(["D", "O", "b", "k", "model.K", "v"], set.Names);
        Assert.All(set.Names, name => Assert.Equal(Sample.Matrices[name], Sample.Rows(set[name])));
        Assert.Contains("row by row", set.Remarks[0]);
    }

    [Theory]
    [InlineData("link", "soft or external link")]
    [InlineData("model.up", "a link to a group above it")]
    [InlineData("note", "text")]
    [InlineData("long", "128-bit numbers")]
    [InlineData("cube", "3 dimensions")]
    [InlineData("scaled", "scale-offset filter")]
    [InlineData("virtual", "virtual layout")]
    public void What_is_not_read_is_refused_by_name(string name, string reason) =>
        Assert.Contains(reason, Assert.Throws<TwoparException>(() => MatrixSet.Load(Sample.PathOf("h5py-others.h5.gz"))[name]).Message);

    [Fact]
    public void Single_precision_complex_numbers_of_Octave_are_read()
    {
        var set = MatrixSet.Load(Sample.PathOf("octave-float-hdf5.h5.gz"));
        Assert.Equal(["D", "SZ", "Z", "kz"], set.Names);
        Assert.All(set.Names, name => Assert.Equal(Sample.Matrices[name], Sample.Rows(set[name])));
    }

    [Fact]
    public void Thousands_of_variables_are_read()
    {
        var file = new PureHDF.H5File();
        for (var k = 0; k < 2000; k++)
            file[$"v{k}"] = new double[] { k };
        var contents = Sample.Read("A.h5", Sample.Written(stream => file.Write(stream)));
        Assert.All(Enumerable.Range(0, 2000), k => Assert.Equal(k, contents.Named($"v{k}")!.Matrix![0, 0]));
    }

    [Fact]
    public void A_superblock_is_found_behind_a_long_header()
    {
        byte[] bytes = [.. new byte[1 << 14], .. Sample.Bytes("h5py-others.h5.gz")];
        Assert.Equal(Sample.D, Sample.Rows(Sample.Read("A.h5", bytes).Named("D")!.Matrix!));
    }

    [Theory]
    [InlineData("OHDR", 12)]
    [InlineData("FADB", 15)]
    [InlineData("EAIB", 15)]
    [InlineData("BTLF", 7)]
    [InlineData("FHDB", 30)]
    public void A_changed_bit_in_the_structure_is_noticed(string signature, int offset)
    {
        var bytes = Sample.Bytes("h5py-1.10.h5.gz");
        bytes[bytes.AsSpan().IndexOf(System.Text.Encoding.ASCII.GetBytes(signature)) + offset] ^= 1;
        Assert.Matches("at byte [0-9]+: a checksum is wrong", Sample.Refusal("A.h5", bytes));
    }

    [Fact]
    public void A_changed_bit_in_a_chunk_with_a_checksum_is_noticed()
    {
        // Several arrays start with the 64-bit integers 1, 4 and 7, and real_one_fixed_sum has a checksum.
        var (bytes, start) = (Sample.Bytes("h5py-1.10.h5.gz"), new Mat5Builder(isBigEndian: false).Integers(1, 0, 4, 0, 7, 0));
        while (bytes.AsSpan().IndexOf(start) is >= 0 and var at)
            bytes[at] ^= 2;
        Assert.Contains("the checksum of a chunk is wrong", Sample.Refusal("A.h5", bytes));
    }

    private static double Entry(int row, int column) => ((7 * row) + (3 * column) + 1) % 101;

    private static Complex[][] Table(int rows, int columns, Func<int, int, Complex> entry) =>
        [.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => entry(i, j)).ToArray())];
}

namespace Twopar.Tests.Files;

public class HarwellBoeingTests
{
    /// <summary>A 2×2 matrix with the entries (1, 1), (2, 1) and (2, 2).</summary>
    public static string Lower(string type, string format, string values, string counts = "3 1 1 1") =>
        $"% A title\n{counts}\n{type}           2  2  3  0\n(3I1)           (8I3)           {format}\n134\n  1  2  2\n{values}\n";

    [Theory]
    [InlineData("RUA", "(3E10.3)", " 1.000E+00-2.000E+00-3.000E-01", "1 0; -2 -0.3")]
    [InlineData("rsa", "(1P,2D10.3)", " 1.000D+00 2.000D+00\n 3.000D+00", "1 2; 2 3")]
    [InlineData("RSA", "(1P3E10.3)", " 1.000E 00-2.000E 01 3.000-100", "1 -20; -20 3e-100")]
    [InlineData("RUA", "(3(1X,ES9.2))", "  1.00E+00  2.00E+00  3.00E+00", "1 0; 2 3")]
    [InlineData("RUA", "(2P,3F6.1)", "  10.0-200.0  35.0", "0.1 0; -2 0.35")]
    [InlineData("RZA", "(3F5.1)", "  0.0  2.0    0", "0 -2; 2 0")]
    [InlineData("RUA", "(3E25.16)", "1.5 2.5 -3.5", "1.5 0; 2.5 -3.5")]
    [InlineData("isa", "(3I2)", "11-2 3", "11 -2; -2 3")]
    [InlineData("CHA", "(4F4.1)", " 1.0 0.0 2.0 5.0\n 3.0 0.0", "1 2:-5; 2:5 3")]
    [InlineData("CSA", "(3F4.1)", " 1.0 1.0 2.0\n 5.0 3.0 0.0", "1:1 2:5; 2:5 3")]
    [InlineData("PSA", "", "", "1 1; 1 1")]
    public void Types_and_formats_are_read_as_Fortran_reads_them(string type, string format, string values, string expected)
    {
        var text = Lower(type, format, values);
        Assert.Equal(Sample.Rows(expected), Sample.Rows(Sample.Read("A.rb", text)));
        Assert.Equal(Sample.Rows(expected), Sample.Rows(Sample.Read("A.txt", text.ReplaceLineEndings("\r\n"))));
    }

    [Fact]
    public void A_file_of_SciPy_is_read_although_its_fields_are_narrower_than_it_says() =>
        Assert.Equal(Sample.Rows("1.5 -2e-100 0; -1e200 0.25 3; 0 0 -7"), Sample.Rows(MatrixSet.Read(Sample.PathOf("scipy.rua"))));

    [Fact]
    public void Right_hand_sides_are_skipped_with_a_remark()
    {
        var text = Lower("RUA", "(3F4.1)             (2F4.1)\nF    1    0", " 1.0 2.0 3.0\n 7.0 8.0", counts: "4 1 1 1 1");
        var contents = Sample.Read("A.rua", text);
        Assert.Equal(Sample.Rows("1 0; 2 3"), Sample.Rows(contents));
        Assert.Contains("right-hand sides", Assert.Single(contents.Remarks));
    }

    [Theory]
    [InlineData("RSA", "RSE", "line 3: the type \"RSE\" is that of element matrices")]
    [InlineData("RSA", "RZA", "diagonal entry 1 is not zero")]
    [InlineData("2  2  3", "3  2  3", "line 3: a 3×2 matrix is not square")]
    [InlineData("2  2  3", "2  2  2000000000", "line 5: the column starts")]
    [InlineData("2  2  3", "2  2  9000000000", "line 3: the number of entries is outside")]
    [InlineData("(3E8.1)", "(E8.1,I2)", "line 4: the format \"(E8.1,I2)\"")]
    [InlineData("134", "143", "line 5: the column starts")]
    [InlineData("  1  2  2", "  1  3  2", "line 6: the row is 3")]
    [InlineData("  1  2  2", "  1  2  1", "entries in both")]
    [InlineData("  1  2  2", "  1  2", "line 6: it should hold 3 numbers")]
    [InlineData(" 2.0E+00", "      20", "line 7: \"20\" has no decimal point")]
    [InlineData("3.0E+01\n", "3.0E+0", "line 7: the file ends inside the number")]
    [InlineData("3.0E+01\n", "3.0E+01\n4.0\n", "line 8: \"4.0\" is too much")]
    public void A_fault_is_named_with_its_line(string sound, string faulty, string message)
    {
        var text = Lower("RSA", "(3E8.1)", " 1.0E+00 2.0E+00 3.0E+01");
        Assert.Contains(message, Sample.Refusal("A.rsa", text.Replace(sound, faulty, StringComparison.Ordinal)));
    }
}

using System.Globalization;
using System.Text;

namespace Twopar.Tests.Files;

public class DelimitedTextTests
{
    private static readonly Complex[][] Plain = Sample.Rows("1.5 -2; 0.25 4000");

    [Theory]
    [InlineData("1.5,-2\n0.25,4000")]
    [InlineData("1.5, -2, \r\n\r\n.25, 4e3, \r\n,,\r\n")]
    [InlineData("  1.5000000e+00  -2.0000000e+00\r  2.5000000D-01   4.0000000e+03\r")]
    [InlineData("\uFF11\uFF0E\uFF15,-2\n0.25,4000\n")]
    [InlineData("|1.5|-2|\n|0.25|4000|\n")]
    [InlineData("\uFEFF1,5;-2\r\n0,25;4,00E+03\r\n;\r\n")]
    [InlineData("1,5\t\u22122\n0,25\t4\u00A0000\n")]
    [InlineData("1,5 -2\n0,25 4000\n")]
    [InlineData("1,50;-2,00\n0,25;4.000,00\n")]
    [InlineData("sep=;\n1.5;-2\n0.25;4'000\n")]
    [InlineData("sep=:\n1.5:-2\n0.25:4000\n")]
    [InlineData("\"1.5\",\"-2\"\n\"0.25\",\"4,000.00\"\n")]
    [InlineData("\"1,5\",-2\n\"0,25\",4000\n")]
    [InlineData("# a b\n1.5 -2 # first\n% 1 2\n0.25 4000\n")]
    [InlineData("[[ 1.5 -2. ]\n [ 0.25 4000. ]]\n")]
    [InlineData("[1.5, -2;\n0.25, 4000];\n")]
    public void Spellings_of_one_matrix_agree_and_need_no_remark(string text)
    {
        var contents = Sample.Read("A.csv", text);
        Assert.Equal(Plain, Sample.Rows(contents));
        Assert.Empty(contents.Remarks);
    }

    [Theory]
    [InlineData("Stiffness, in N/m (run 3)\n\nleft,right\n1.5,-2\n0.25,4000\n", "line 1 for a title", "line 3 for the labels")]
    [InlineData("Step 3\n1.5 -2\n0.25 4000\nSource: lab\n", "line 1 for a title", "line 4 for a note")]
    [InlineData(",0,1\n0,1.5,-2.0\n1,0.25,4000.0\n", "labels of the columns", "labels of the rows")]
    [InlineData("0,1\n1.5,-2.0\n0.25,4000.0\n", "labels of the columns")]
    [InlineData("0,1.5,-2.0\n1,0.25,4000.0\n", "labels of the rows")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",1.5,-2\n\"2\",0.25,4000\n", "labels of the columns", "labels of the rows")]
    [InlineData("\"V1\" \"V2\"\n\"1\" 1.5 -2\n\"2\" 0.25 4000\n", "labels of the columns", "labels of the rows")]
    [InlineData("node;10;20\n10;1,5;-2\n20;0,25;4000\n", "labels of the columns", "labels of the rows")]
    [InlineData("\"u, left\",1.5,-2\nu right,0.25,4000\n", "labels of the rows: \"u, left\", \"u right\"")]
    [InlineData("1.5\t\t-2\n0.25\t4000\n", "empty cells")]
    [InlineData("a,b,note\n1.5,-2,checked\n0.25,4000,new\n", "labels of the columns", "last column for the labels")]
    [InlineData("u,1.5,-2\nv,0.25,4000\nTotal,1.75,3998\n", "labels of the rows", "line 3 for sums")]
    [InlineData("\u00A0,1.5,-2\nv,0.25,4000\n", "labels of the rows")]
    [InlineData("2\n1.5 -2\n0.25 4000\n", "size")]
    [InlineData("1,5;-2\n0,25;4.000\n", "thousands")]
    [InlineData("1,500;-2\n0,250;4000\n")]
    public void What_is_left_out_is_remarked_on(string text, params string[] remarks)
    {
        var contents = Sample.Read("A.csv", text);
        Assert.Equal(Plain, Sample.Rows(contents));
        Assert.Equal(remarks.Length, contents.Remarks.Count);
        Assert.All(remarks.Zip(contents.Remarks), pair => Assert.Contains(pair.First, pair.Second));
    }

    [Theory]
    [InlineData("1+2i,-0-0.5i\n3+0i,0-4i\n")]
    [InlineData(" (1.0e+00+2.0e+00j)  (0.0e+00+-5.0e-01j)\n (3.0e+00+0.0e+00j)  (0.0e+00-4.0e+00j)\n")]
    [InlineData("(1+2j),-0.5j\n3,-4j\n")]
    [InlineData("1.0 + 2.0im\t0.0 - 0.5im\n3.0 + 0.0im\t0.0 - 4.0im\n")]
    [InlineData("  1 + 2i   0 - 0.5i\n  3 + 0i   0 - 4i\n")]
    [InlineData("( 1.0, 2.0) (0,-0.5)\n(3,0) (0,-4)\n")]
    [InlineData("1+2i;-0,5i\n3;-4i\n")]
    [InlineData("1 + 2*I,-0.5*I\n3,-4*I\n")]
    public void Complex_numbers_are_read_as_tools_spell_them(string text) =>
        Assert.Equal(Sample.Z, Sample.Rows(Sample.Read("Z.txt", text)));

    [Theory]
    [InlineData("name,a,b\nu,n/a,-2\nv,0.25,4\n", "line 2: \"n/a\"")]
    [InlineData("1,2\n3,4\n5,6\nn/a,n/a\n", "line 4: \"n/a\"")]
    [InlineData(",0,1\n0,,2\n1,3,4\n", "line 2: cell 2 is empty")]
    [InlineData("1,2,x\n3,4,y\n5,6,z\n", "line 1: \"x\"")]
    [InlineData("1,2,3\n4,5\n6,7,8\n", "line 2: it has 2 cells, but line 1 has 3")]
    [InlineData("1,2\n3,4,5\n6,7,8\n", "line 2: it has 3 cells, but line 1 has 2")]
    [InlineData("1,2,x\n4,5,6\n7,8,9\n", "line 1: \"x\"")]
    [InlineData("l.5,2,3\n4,5,6\n7,8,9\n", "line 1: \"l.5\"")]
    [InlineData("1,2,3\n4,5,6\n7,8,9\n1,2,x\n", "line 4: \"x\"")]
    [InlineData(",2,3\n4,5,6\n7,8,9\n", "line 1: cell 1 is empty")]
    [InlineData("1,2,3\n4,,6\n7,8,9\n", "line 2: cell 2 is empty")]
    [InlineData("1\t\t\n\t2\t\n\t\t3\n", "empty cells")]
    [InlineData("1,2\n#DIV/0!,4\n", "line 2: \"#DIV/0!\"")]
    [InlineData("1,2\n3,4\nM\n5,6\n7,8\n", "one matrix")]
    [InlineData("1;(2,5)\n3;4\n", "\"(2,5)\"")]
    [InlineData("50%,2\n10%,4\n", "\"50%\"")]
    [InlineData("1,5;2.5\n3;4\n", "mixes decimal marks")]
    [InlineData("1,234\t2\n3\t4\n", "decimals or thousands")]
    [InlineData("K =\n 1.0e+03 *\n 1.0000 2.0000\n 3.0000 4.0000\n", "scales a display")]
    [InlineData("Notes on the model.\n", "no row of numbers")]
    [InlineData("", "empty")]
    public void A_broken_or_ambiguous_table_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Sample.Refusal("A.csv", text));

    [Theory]
    [InlineData("1,2\n3,4\n5,6\n", "1 2; 3 4; 5 6")]
    [InlineData("0,1\n2,3\n", "0 1; 2 3")]
    [InlineData("a,b,c\n1,2,3\n2,5,6\n", "1 2 3; 2 5 6")]
    [InlineData("0,-i\ni,0\n", "0 0:-1; 0:1 0")]
    [InlineData("108.8774\n", "108.8774")]
    public void Numbers_that_merely_resemble_labels_stay(string text, string rows) =>
        Assert.Equal(Sample.Rows(rows), Sample.Rows(Sample.Read("A.csv", text)));

    [Fact]
    public void A_decimal_comma_far_down_decides_for_the_whole_file()
    {
        var rows = Sample.Rows(Sample.Read("A.txt", "1,250\t2\n" + string.Concat(Enumerable.Repeat("1\t2\n", 1000)) + "0,5\t2\n"));
        Assert.Equal([1.25, 0.5], new[] { rows[0][0], rows[^1][0] });
    }

    [Fact]
    public void Unicode_text_from_a_spreadsheet_is_read() =>
        Assert.Equal(
            Plain, Sample.Rows(Sample.Read("A.txt", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("1.5\t\u22122\r\n0.25\t4000\r\n")])));

    [Fact]
    public void The_locale_changes_nothing()
    {
        var (before, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (",", ".", "~");
        CultureInfo.CurrentCulture = odd;
        try
        {
            using var folder = new ScratchFolder();
            var matrix = MatrixSet.Read(folder.Write("A.csv", "1.5,-2\n0.25,4000\n"));
            MatrixSet.Save(folder["B.mtx"], new Dictionary<string, Coefficient> { ["B"] = matrix });
            Assert.EndsWith("2 2\n1.5\n0.25\n-2\n4000\n", File.ReadAllText(folder["B.mtx"]));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}

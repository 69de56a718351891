using System.Globalization;
using System.Text;
using Twopar.Files;

namespace Twopar.Tests.Files;

public class MatrixMarketTests
{
    private const string Banner = "%%MatrixMarket matrix ";

    [Theory]
    [InlineData("coordinate real general\n2 3 2\n2 3 -1.5\n1 1 2", "2 0 0; 0 0 -1.5")]
    [InlineData("coordinate integer general\n2 2 4\n1 2 1\n1 1 7\n1 2 2\n2 2 0\n", "7 3; 0 0")]
    [InlineData("coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", "1 1; 1 0")]
    [InlineData("coordinate real symmetric\n2 2 2\n1 1 1\n1 2 7\n", "1 7; 7 0")]
    [InlineData("coordinate real symmetric\n3 3 2\n2 1 5\n2 3 7\n", "0 5 0; 5 0 7; 0 7 0")]
    [InlineData("coordinate real symmetric\n2 2 3\n1 1 1\n1 2 7\n2 1 7\n", "1 7; 7 0")]
    [InlineData("coordinate complex symmetric\n2 2 1\n2 1 1 2\n", "0 1:2; 1:2 0")]
    [InlineData("coordinate complex hermitian\n2 2 1\n1 2 1 2\n", "0 1:2; 1:-2 0")]
    [InlineData("coordinate real skew-symmetric\n2 2 1\n2 1 3\n", "0 -3; 3 0")]
    [InlineData("coordinate real general\n2 2 0\n", "0 0; 0 0")]
    [InlineData("array real general\n2 3\n1\n2\n3\n4\n5\n6\n", "1 3 5; 2 4 6")]
    [InlineData("array real general\n2 2\n1 2 3 4\n", "1 3; 2 4")]
    [InlineData("array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n", "1 2 3; 2 4 5; 3 5 6")]
    [InlineData("array real symmetric\n2 2\n1\n2\n2\n4\n", "1 2; 2 4")]
    [InlineData("array real skew-symmetric\n3 3\n1\n2\n3\n", "0 -1 -2; 1 0 -3; 2 3 0")]
    [InlineData("array real skew-symmetric\n2 2\n0\n1\n0\n", "0 -1; 1 0")]
    [InlineData("array complex hermitian\n2 2\n1 0\n2 3\n4 0\n", "1 2:-3; 2:3 4")]
    [InlineData("COORDINATE Real GENERAL\r\n%\r\n\r\n  2\t2 3\r\n\r\n 1 1 1.5D+01 % note\r\n2 1 -2.5d-1\r\n2 2 +4.\r\n\u001A",
        "15 0; -0.25 4")]
    [InlineData("coordinate real general\r1 2 2\r1.0000e+00 1 1.5-103\r1 2 0,25\r", "1.5e-103 0.25")]
    [InlineData("array real general\n1 3\nNaN\n-inf\nInfinity\n", "NaN -Infinity Infinity")]
    public void A_file_gives_its_matrix(string text, string rows) =>
        Assert.Equal(Sample.Rows(rows), Sample.Rows(Sample.Read("A.mtx", Banner + text)));

    [Theory]
    [InlineData("coordinate real general\n2 2 2\n0 0 1\n1 1 1\n", "line 3: the row is 0")]
    [InlineData("coordinate real general\n2 2 1\n1 3 1\n", "line 3: the column is 3, outside 1 to 2")]
    [InlineData("coordinate real general\n2 2 1\n1.5 1 1\n", "whole number")]
    [InlineData("coordinate real general\n2 2 2\n1 1 1\n", "cut short")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "line 4: there are more entries")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1 2\n", "complex")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1.2.3\n", "\"1.2.3\" is not a number")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1,234\n", "decimals or thousands")]
    [InlineData("coordinate complex general\n2 2 1\n1 1 1\n", "imaginary part is missing")]
    [InlineData("coordinate pattern general\n2 2 1\n1 1 5\n", "pattern")]
    [InlineData("coordinate real symmetric\n2 3 0\n", "not square")]
    [InlineData("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 2\n", "the triangles differ")]
    [InlineData("coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "diagonal")]
    [InlineData("coordinate quaternion general\n1 1 0\n", "quaternion")]
    [InlineData("array real general\n2 2\n1 2\n3 4\n", "column by column")]
    [InlineData("array real symmetric\n3 3\n1\n2 3\n4 5 6\n", "column by column")]
    [InlineData("array real symmetric\n2 2\n1\n2\n3\n4\n", "lacks the symmetry")]
    [InlineData("array real general\n2000000 2000000\n1\n", "limit")]
    [InlineData("array real general\n-1 2\n", "negative")]
    public void A_broken_or_ambiguous_file_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Sample.Refusal("A.mtx", Banner + text));

    [Fact]
    public void Triplets_without_a_banner_are_not_taken_for_a_table() =>
        Assert.Contains("banner", Sample.Refusal("A.mtx", "2 2 2\n1 1 1\n2 2 1\n"));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_and_gzip_change_nothing(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Banner + "array real general\n% Größe\n1 2\n1.5\n2\n")];
        Assert.Equal(Sample.Rows("1.5 2"), Sample.Rows(Sample.Read("A.txt", bytes)));
        Assert.Equal(Sample.Rows("1.5 2"), Sample.Rows(Sample.Read("A.mtx.gz", Sample.Gzip(bytes))));
    }

    [Fact]
    public void Gzip_members_are_joined()
    {
        byte[] bytes =
            [.. Sample.Gzip(Encoding.ASCII.GetBytes(Banner + "array real general\n1 2\n1")), .. Sample.Gzip("5\n2\n"u8.ToArray())];
        Assert.Equal(Sample.Rows("15 2"), Sample.Rows(Sample.Read("A.mtx.gz", bytes)));
    }

    [Fact]
    public void Lines_are_counted_across_buffers()
    {
        var text = Banner + "array real general\r\n100000 1\r\n" + string.Concat(Enumerable.Repeat("1\r\n", 99_999)) + "x\r\n";
        Assert.Contains("line 100002:", Sample.Refusal("A.mtx", text));
    }

    [Fact]
    public void Numbers_are_rounded_as_the_runtime_rounds_them()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50_000; trial++)
        {
            var digits = random.GetString("0123456789", random.Next(1, 22));
            var text = (random.Next(2) == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".")
                + (random.Next(3) == 0 ? FormattableString.Invariant($"e{random.Next(-330, 300)}") : "");
            Assert.True(NumberText.TryReal(Encoding.ASCII.GetBytes(text), out var value), text);
            Assert.Equal(
                BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)), BitConverter.DoubleToInt64Bits(value));
        }
    }
}

using System.IO.Compression;
using System.Text;

namespace Twopar.Tests.Files;

public class WorkbookTests
{
    private static readonly MatrixSet Workbook = MatrixSet.Load(Sample.PathOf("openpyxl.xlsx"));

    [Fact]
    public void Each_sheet_of_numbers_is_a_matrix_without_its_titles_and_labels()
    {
        Assert.Equal(["D", "Z", "N", "b", "k"], Workbook.Names);
        Assert.All(Workbook.Names, name => Assert.Equal(Sample.Matrices[name], Sample.Rows(Workbook[name])));
        Assert.Contains("Sheet \"N\": Took line 2 for a title", Workbook.Remarks[0]);
    }

    [Theory]
    [InlineData("notes", "no row of numbers")]
    [InlineData("gap", "line 2: cell 2 is empty")]
    [InlineData("error", "line 2: cell 2 is empty")]
    [InlineData("formula", "line 2: cell 2 is empty")]
    [InlineData("date", "line 2: \"a date\" is not a number")]
    [InlineData("grouped", "line 2: the comma in the text \"1,234\"")]
    [InlineData("vast", "1048576×16384 cells is past the limit")]
    public void Any_other_sheet_says_what_is_wrong_and_where(string sheet, string reason) =>
        Assert.Contains(reason, Assert.Throws<TwoparException>(() => Workbook[sheet]).Message);

    [Theory]
    [InlineData("<c r=\"A3\" t=\"e\"><f>1/0</f><v>#DIV/0!</v></c>", true)]
    [InlineData("<c r=\"A3\"><f>A1</f><v/></c>", true)]
    [InlineData("<c r=\"A3\"><f>A1</f></c>", true)]
    [InlineData("<c r=\"A3\" t=\"str\"><f>T(A1)</f><v>A note</v></c>", false)]
    public void A_cell_without_a_value_below_the_matrix_is_remarked_on(string cell, bool isRemarked)
    {
        var contents = Sample.Read("A.xlsx", Sample.Written(stream =>
        {
            stream.Write(Sample.Bytes("openpyxl.xlsx"));
            using var archive = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true);
            using var part = archive.GetEntry("xl/worksheets/sheet1.xml")!.Open();
            var xml = Encoding.UTF8.GetString(Sample.Written(part.CopyTo));
            xml = xml.Replace("</sheetData>", $"<row r=\"3\">{cell}</row></sheetData>", StringComparison.Ordinal);
            part.SetLength(0);
            part.Write(Encoding.UTF8.GetBytes(xml));
        }));
        Assert.Equal(Sample.D, Sample.Rows(contents.Named("D")!.Matrix!));
        Assert.Equal(isRemarked, contents.Remarks[^1].EndsWith("The first is \"A3\".", StringComparison.Ordinal));
    }

    [Fact]
    public void An_older_kind_of_workbook_is_refused_by_name() =>
        Assert.Contains("Save it as .xlsx", Sample.Refusal("A.xls", [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1]));
}

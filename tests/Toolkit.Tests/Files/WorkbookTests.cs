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

    [Fact]
    public void An_older_kind_of_workbook_is_refused_by_name() =>
        Assert.Contains("Save it as .xlsx", Sample.Refusal("A.xls", [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1]));
}

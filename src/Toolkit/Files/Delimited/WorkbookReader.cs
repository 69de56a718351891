using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace Twopar.Files;

/// <summary>
/// Reads an .xlsx workbook, a matrix from each sheet. ExcelDataReader gives the cells. A sheet then goes through
/// <see cref="DelimitedReader"/> with a line for each row, so that titles and labels follow the same rules as in a CSV file.
/// </summary>
internal static class WorkbookReader
{
    public const string OtherKind = "It is a kind of workbook that is not read. Save it as .xlsx, or each sheet as CSV.";

    /// <summary>The bytes that the library and the matrix take for a cell.</summary>
    private const int CellCost = 16;

    private static readonly Dialect Dialect = new(';', '.');

    public static void Read(ZipArchive archive, Stream stream, Contents contents)
    {
        // The library trusts the archive, so its sizes and checksums are checked first.
        foreach (var part in archive.Entries)
            Archive.Read(part, contents.Budget, SkipAll);

        // The library asks for a Windows code page as it starts, although .xlsx has no use for one.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        // Each cell that the file holds takes at least a byte of it.
        var (heldCells, place) = (archive.Entries.Sum(part => part.Length), "its list of sheets or its first sheet");
        try
        {
            stream.Position = 0;
            using var workbook = ExcelReaderFactory.CreateOpenXmlReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            if (workbook.ResultsCount == 0)
                throw new TwoparException("It has no sheet that can be read. If it is a Strict Open XML file, save it as a plain .xlsx.");
            do
            {
                place = $"the sheet {Wording.Quote(workbook.Name)}";
                ReadSheet(workbook, heldCells, contents);
                place = $"the sheet after {Wording.Quote(workbook.Name)}";
            }
            while (workbook.NextResult());

            place = "a sheet";
            if (archive.Entries.Where(IsSheet).SelectMany(CellsWithoutValue).FirstOrDefault() is { } cell)
                contents.Remark($"Took errors and formulas without a saved value for empty cells. The first is {Wording.Quote(cell)}.");
        }
        catch (Exception error) when (error is not (TwoparException or OperationCanceledException or OutOfMemoryException))
        {
            // The library meets damage with exceptions of every type.
            throw new TwoparException($"The workbook is damaged in {place}. Save it again.", error);
        }

        static bool SkipAll(BinaryInput input)
        {
            input.Skip(input.Remaining);
            return true;
        }
    }

    private static bool IsSheet(ZipArchiveEntry part) =>
        part.FullName == $"xl/worksheets/{part.Name}" && part.Name.EndsWith(".xml", StringComparison.Ordinal);

    /// <summary>The library passes these cells off as empty, so a last row and column of them would go without a word.</summary>
    private static IEnumerable<string> CellsWithoutValue(ZipArchiveEntry sheet)
    {
        using var xml = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true });
        var (address, element, isError, hasFormula, hasValue) = ("", "", false, false, false);
        while (xml.Read())
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
                (address, isError, hasFormula, hasValue) = (xml.GetAttribute("r") ?? "", xml.GetAttribute("t") == "e", false, false);
            hasFormula |= element == "f";
            hasValue |= element == "v" && xml.NodeType == XmlNodeType.Text;
            if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "c" } && (isError || (hasFormula && !hasValue)))
                yield return address;
        }
    }

    /// <summary>Workbooks often have sheets of notes, so one that holds no matrix is skipped with the reason.</summary>
    private static void ReadSheet(IExcelDataReader sheet, long heldCells, Contents contents)
    {
        contents.Budget.Visit(0);
        var table = new Contents(sheet.Name, contents.Budget);
        try
        {
            // The library visits every cell up to the last row and column in use, however few of them the file holds.
            var (rows, columns) = (sheet.RowCount, sheet.FieldCount);
            var cells = Math.Max(1L, rows) * Math.Max(1L, columns);
            contents.Budget.SpendUnbacked(CellCost * Math.Min(cells - heldCells, int.MaxValue), $"A sheet of {rows}×{columns} cells");
            using var text = AsText(sheet, contents.Budget);
            DelimitedReader.Read(() => Lines(text, contents.Budget), table, Dialect);
        }
        catch (TwoparException refusal)
        {
            contents.Skip(sheet.Name, $"a sheet without a matrix ({refusal.Message.TrimEnd('.')})");
            return;
        }

        contents.Add(sheet.Name, table.Variables[0].Matrix!);
        foreach (var remark in table.Remarks)
            contents.Remark($"Sheet {Wording.Quote(sheet.Name)}: {remark}");
    }

    private static MemoryStream AsText(IExcelDataReader sheet, Budget budget)
    {
        var (text, line) = (new MemoryStream(), new StringBuilder());
        for (var row = 1; sheet.Read(); row++)
        {
            if (row > sheet.RowCount)
                throw new InvalidDataException();
            var filled = 0;
            for (var column = 0; column < sheet.FieldCount; column++)
            {
                if (sheet.GetValue(column) is not { } value)
                    continue;
                var cell = Cell(value, row);
                line.Append(Dialect.Separator, column - filled).Append(cell);
                filled = column;
                if (line.Length >= TextLines.MaxLength)
                    throw new TwoparException($"line {row}: it is longer than the limit of {TextLines.MaxLength >> 20} MiB.");
            }

            budget.Spend(line.Length + 1);
            text.Write(Encoding.UTF8.GetBytes(line.Append('\n').ToString()));
            line.Clear();
        }

        return text;
    }

    private static TextLines Lines(MemoryStream text, Budget budget)
    {
        text.Position = 0;
        return new TextLines(text, [], budget.CancellationToken);
    }

    /// <summary>A number with all its digits, or a text, which may spell a number as Excel's complex ones do.</summary>
    private static string Cell(object value, int row)
    {
        if (value is double number)
            return number.ToString(CultureInfo.InvariantCulture);
        var text = value is DateTime or TimeSpan ? "a date" : Wording.Printable(Convert.ToString(value, CultureInfo.InvariantCulture)!);
        if (NumberText.LooksGrouped(Encoding.UTF8.GetBytes(text.Trim()), (byte)','))
            throw new TwoparException($"line {row}: the comma in the text {Wording.Quote(text)} may mark decimals or thousands.");

        // Quotes keep a text from being taken for several cells, a comment or a bracket.
        return text.Any(";\"#%!/([]".Contains) ? $"\"{text.Replace('"', '\'')}\"" : text;
    }
}

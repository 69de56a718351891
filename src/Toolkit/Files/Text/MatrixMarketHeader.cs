namespace Twopar.Files;

/// <summary>The banner and the size line of a Matrix Market file.</summary>
/// <param name="IsSparse">Whether the format is coordinate, rather than array.</param>
/// <param name="Parts">The numbers in a value: none for a pattern, two if it is complex.</param>
/// <param name="Symmetry">Which half of the matrix is implied.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The number of columns.</param>
/// <param name="Entries">The number of entries that a coordinate file claims.</param>
internal sealed record MatrixMarketHeader(bool IsSparse, int Parts, Symmetry Symmetry, int Rows, int Columns, long Entries)
{
    private const string Example = "\"%%MatrixMarket matrix coordinate real general\"";

    public static bool IsBanner(string line) =>
        line.TrimStart() is ['%', .. var rest] && rest.TrimStart('%', ' ') is var text
        && text.StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase)
        && (rest[0] == '%' || text[12..].TrimStart().StartsWith("matrix", StringComparison.OrdinalIgnoreCase));

    public static MatrixMarketHeader Read(TextLines lines)
    {
        var banner = ReadBanner(lines);
        if (banner.Length is < 4 or > 5 || banner[1] is not ("matrix" or "vector"))
            throw lines.Error($"the banner should have five words, such as {Example}.");
        var isSparse = banner[2] switch
        {
            "coordinate" or "sparse" => true,
            "array" or "dense" => false,
            var other => throw lines.Error($"the format {Wording.Quote(other)} is neither coordinate nor array."),
        };
        var parts = banner[3] switch
        {
            "pattern" when isSparse => 0,
            "real" or "double" or "float" or "integer" or "unsigned-integer" => 1,
            "complex" => 2,
            var other => throw lines.Error($"the field {Wording.Quote(other)} is not real, complex, integer or, for coordinates, pattern."),
        };
        var symmetry = banner.ElementAtOrDefault(4) switch
        {
            null or "general" or "unsymmetric" => Symmetry.General,
            "symmetric" => Symmetry.Symmetric,
            "skew-symmetric" or "skew_symmetric" or "skewsymmetric" => Symmetry.SkewSymmetric,
            "hermitian" => Symmetry.Hermitian,
            var other => throw lines.Error($"the symmetry {Wording.Quote(other)} is not general, symmetric, skew-symmetric or hermitian."),
        };
        return ReadSize(lines, banner[1] == "vector", isSparse, parts, symmetry);
    }

    private static string[] ReadBanner(TextLines lines)
    {
        while (lines.TryRead(out var line))
        {
            if (line.Contains((byte)'%') && Wording.Decode(line) is var text && IsBanner(text))
                return text.Trim().TrimStart('%').ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (!new Words(line, lines).AtEnd)
                break;
        }

        throw lines.Error($"the Matrix Market banner is missing. The file should start with a line such as {Example}. "
            + "An export of Abaqus needs the name that Abaqus gave it, such as job_STIF1.mtx.");
    }

    private static MatrixMarketHeader ReadSize(TextLines lines, bool isVector, bool isSparse, int parts, Symmetry symmetry)
    {
        while (lines.TryRead(out var line))
        {
            var words = new Words(line, lines);
            if (words.AtEnd)
                continue;
            var rows = Budget.Length(words.Integer("the number of rows"), "rows");
            var columns = isVector ? 1 : Budget.Length(words.Integer("the number of columns"), "columns");
            var entries = isSparse ? Budget.Length(words.Integer("the number of entries"), "entries") : Budget.Entries(rows, columns);
            words.End(isSparse ? "the numbers of rows, columns and entries" : "the numbers of rows and columns of an array");
            if (symmetry != Symmetry.General && rows != columns)
                throw lines.Error($"a {rows}×{columns} matrix is not square, so its banner should say \"general\".");
            return new MatrixMarketHeader(isSparse, parts, symmetry, rows, columns, entries);
        }

        throw new TwoparException("The line with the matrix's size is missing: the file is cut short.");
    }
}

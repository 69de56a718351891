using System.Text.RegularExpressions;

namespace Twopar.Files;

/// <summary>
/// Reads Harwell–Boeing and its successor Rutherford–Boeing. After a title, the header counts the lines, gives the type and size,
/// and names three Fortran formats: those of the starts of the columns, of the rows of the entries, and of their values.
/// </summary>
internal sealed partial class HarwellBoeingReader(TextLines lines, Contents contents)
{
    private delegate void FieldReader(ReadOnlySpan<byte> field);

    public static bool Recognizes(string[] firstLines) =>
        firstLines is [_, _, var type, var formats, ..] && TypeLine().IsMatch(type) && formats.TrimStart().StartsWith('(');

    /// <summary>Whether an extension is .hb, .rb or a type such as .rua.</summary>
    public static bool HasExtension(string extension) => Extension().IsMatch(extension);

    public void Read()
    {
        NextLine("header");
        var hasRightHandSides = CountsRightHandSides(new Words(NextLine("header"), lines));
        var words = new Words(NextLine("header"), lines);
        var (parts, symmetry) = ParseType(Wording.Decode(words.Next("the type")).ToUpperInvariant());
        var (rows, columns, count) = (Size(ref words, "rows"), Size(ref words, "columns"), Size(ref words, "entries"));
        if (symmetry != Symmetry.General && rows != columns)
            throw lines.Error($"a {rows}×{columns} matrix is not square, so the second letter of its type should be R.");
        var formats = FortranFormat.AllOf(Wording.Decode(NextLine("header")), lines);
        if (formats.Count < (parts > 0 && count > 0 ? 3 : 2))
            throw lines.Error("it should give the formats of the column starts, the row indices and the values.");
        if (hasRightHandSides)
            NextLine("header");

        var starts = ReadStarts(formats[0], columns, count);
        var rowIndices = ReadIndices(formats[1], count, rows, "the row", "row indices");
        var values = parts == 0 || count == 0 ? Values.Ones(count, contents.Budget) : ReadValues(formats[2], count, isComplex: parts == 2);
        var entries = new Triplets(rowIndices, Triplets.Expand(starts, columns, count, contents.Budget), values, count);
        CheckTriangle(entries, symmetry);
        if (hasRightHandSides)
            contents.Remark("Skipped its right-hand sides.");
        else
            CheckEnd();
        contents.Add(contents.Stem, entries.ToSparse(rows, columns, contents.Budget, symmetry));
    }

    /// <summary>Harwell–Boeing has a fifth count, of the lines of right-hand sides. They add a line to the header.</summary>
    private static bool CountsRightHandSides(Words counts)
    {
        for (var k = 0; k < 4 && !counts.AtEnd; k++)
            counts.Integer("a number of lines");
        return !counts.AtEnd && counts.Integer("a number of lines") > 0;
    }

    private static void CheckTriangle(Triplets entries, Symmetry symmetry)
    {
        if (symmetry != Symmetry.General && entries.Sides is (Below: true, Above: true))
            throw new TwoparException("line 3: its type implies one triangle, but it has entries in both. Make the second letter U.");
        for (var k = 0; k < entries.Count && symmetry == Symmetry.SkewSymmetric; k++)
            if (entries.Rows[k] == entries.Columns[k] && entries.Values[k] != 0)
                throw new TwoparException($"line 3: its type is skew-symmetric, but diagonal entry {entries.Rows[k] + 1} is not zero.");
    }

    [GeneratedRegex(@"^\s*[RCPIQ][SUHZR][AE](\s+[0-9]+){3}", RegexOptions.IgnoreCase)]
    private static partial Regex TypeLine();

    [GeneratedRegex(@"^\.(hb|rb|[rcpi][suhzr][ae])$")]
    private static partial Regex Extension();

    /// <summary>The numbers in a value, none for a pattern, and which half of the matrix is implied.</summary>
    private (int Parts, Symmetry Symmetry) ParseType(string type) => type switch
    {
        [_, _, 'E'] => throw lines.Error($"the type {Wording.Quote(type)} is that of element matrices, which are not read. Assemble them."),
        ['Q', _, 'A'] => throw lines.Error($"the type {Wording.Quote(type)} has its values in another file, which is not read."),
        [('R' or 'I' or 'C' or 'P') and var field, ('U' or 'R' or 'S' or 'Z' or 'H') and var form, 'A'] => (
            field switch { 'P' => 0, 'C' => 2, _ => 1 },
            form switch { 'S' => Symmetry.Symmetric, 'Z' => Symmetry.SkewSymmetric, 'H' => Symmetry.Hermitian, _ => Symmetry.General }),
        _ => throw lines.Error($"{Wording.Quote(type)} is not a Harwell–Boeing type, such as RUA, RSA or CUA."),
    };

    private int Size(ref Words words, string what) => words.Integer($"the number of {what}") is >= 0 and var size && size < Array.MaxLength
        ? (int)size
        : throw lines.Error(Wording.Invariant($"the number of {what} is outside 0 to {Array.MaxLength - 1:N0}, the limit for a matrix."));

    private int[] ReadStarts(FortranFormat format, int columns, int count)
    {
        var starts = ReadIndices(format, columns + 1, count + 1, "the start of a column", "column starts");
        return starts[0] == 0 && starts[^1] == count && starts.Zip(starts.Skip(1)).All(pair => pair.First <= pair.Second)
            ? starts
            : throw lines.Error($"the column starts up to here should ascend from 1 to {count + 1}, one past the header's entries.");
    }

    private int[] ReadIndices(FortranFormat format, int count, int bound, string what, string section)
    {
        var (indices, done) = (Array.Empty<int>(), 0);
        ReadFields(format, count, section, field =>
        {
            if (done == indices.Length)
                indices = contents.Budget.Grow(indices, Math.Min(count, ValueList.Doubled(done)));
            var words = new Words(field, lines);
            indices[done++] = words.Index(what, bound);
            words.End($"numbers of {format.Width} columns each");
        });
        return indices;
    }

    /// <summary>The row indices have shown that the file has as many entries as it claims.</summary>
    private Values ReadValues(FortranFormat format, int count, bool isComplex)
    {
        var values = new Values(contents.Budget.Allocate<double>(count), isComplex ? contents.Budget.Allocate<double>(count) : null);
        var (last, done, parts) = (new LastNumber(lines), 0L, isComplex ? 2 : 1);
        ReadFields(format, (long)count * parts, "values", field =>
        {
            last.Check(field);
            var (entry, part) = Math.DivRem(done++, parts);
            (part == 0 ? values.Real : values.Imaginary!)[entry] = format.Read(field, lines);
        });
        return values;
    }

    private void ReadFields(FortranFormat format, long count, string section, FieldReader read)
    {
        var room = new Range[format.PerLine];
        for (; count > 0; count -= room.Length)
        {
            var line = NextLine(section);
            while (line.Trim(" \t"u8).IsEmpty)
                line = NextLine(section);
            var fields = room.AsSpan(0, (int)Math.Min(count, room.Length));
            format.Split(line, fields, lines);
            foreach (var field in fields)
                read(line[field].Trim((byte)' '));
        }
    }

    private void CheckEnd()
    {
        while (lines.TryRead(out var line))
            new Words(line, lines).End("nothing, since the header announces no more");
    }

    private ReadOnlySpan<byte> NextLine(string section) => lines.TryRead(out var line)
        ? line
        : throw new TwoparException($"It ends at line {lines.Number}, inside its {section}: it is cut short, or its header is wrong.");
}

namespace Twopar.Files;

/// <summary>
/// Reads a matrix from delimited text. Its body is the run of lines that have the commonest shape; <see cref="TableFrame"/> then has to
/// account for every line around the body, and decides what is a label.
/// </summary>
internal sealed class DelimitedReader
{
    private const int SampleLines = 200;
    private const int SampleBytes = 1 << 18;

    private readonly Dialect dialect;
    private readonly RowShape shape;
    private readonly ValueList values;
    private readonly List<Row> foot = [];

    /// <summary>The first line whose empty cells lie elsewhere than in the first row.</summary>
    private long? misaligned;

    private DelimitedReader(Dialect dialect, RowShape shape, Budget budget) => (this.dialect, this.shape, values) = (dialect, shape, new(budget));

    public static void Read(Func<TextLines> open, Contents contents)
    {
        var (sample, declared) = Sample(open());
        var separator = declared ?? DialectDetection.Separator(sample);
        var shapes = sample.ConvertAll(row => RowShape.Of(row.Text, separator));
        var shape = shapes.Where(row => row.IsTableRow).Reverse().CountBy(row => row).DefaultIfEmpty().MaxBy(tally => Weight(tally.Key, tally.Value)).Key;
        if (shape.Kinds is null)
            throw NoRows(sample, separator);
        var start = shapes.FindIndex(row => row == shape || (separator == '\t' && row.Labels + shape.Labels == 0 && row.Numbers == shape.Numbers && row.Kinds[0] == shape.Kinds[0]));
        var dialect = new Dialect(separator, DialectDetection.DecimalMark(open, separator, sample[start].Number, contents));
        var reader = new DelimitedReader(dialect, shapes[start], contents.Budget);
        reader.ReadBody(open(), sample[start].Number);

        // Runs of tabs that line up columns leave a square matrix; blanks that stand for zeros do not.
        var rows = reader.values.Count / shape.Numbers;
        if (reader.misaligned is { } line && (separator != '\t' || rows != shape.Numbers))
            throw new TwoparException($"line {line}: its empty cells are not where line {sample[start].Number} has them. Write 0 into empty cells.");
        var frame = new TableFrame(dialect, shapes[start], sample[start..], reader.values.Values, rows, contents);
        contents.Add(contents.Stem, frame.Resolve(sample[..start], reader.foot));
    }

    /// <summary>How much speaks for a shape: its numbers, less a little for labels, which titles such as "Step 3" also have.</summary>
    private static double Weight(RowShape shape, int lines) => lines == 0 ? 0 : (double)lines * shape.Numbers / (shape.Labels > 0 && shape.Numbers == 1 ? 4 : 1);

    private static (List<Row> Rows, char? Declared) Sample(TextLines lines)
    {
        var (rows, bytes, declared) = (new List<Row>(), 0, (char?)null);
        while (rows.Count < SampleLines && (bytes < SampleBytes || rows.Count < 8) && lines.TryRead(out var line))
        {
            if (rows.Count == 0 && DialectDetection.Declared(line) is { } separator)
                declared = separator;
            else if (Cells.Content(line) is { IsEmpty: false } content)
                rows.Add(new Row(lines.Number, content.ToArray()));
            bytes += line.Length;
        }

        return (rows, declared);
    }

    private static TwoparException NoRows(List<Row> sample, char separator)
    {
        var row = sample.LastOrDefault(row => row.Text.AsSpan().ContainsAnyInRange((byte)'0', (byte)'9'));
        var cell = row?.Split(separator).FindLast(cell => cell.Length > 0 && !Dialect.IsNumber(System.Text.Encoding.UTF8.GetBytes(cell), separator));
        return new TwoparException("It holds no row of numbers" + (cell is null ? "." : $": {Wording.Quote(cell)} in line {row!.Number} is not one."));
    }

    private void ReadBody(TextLines lines, long firstLine)
    {
        while (lines.TryRead(out var whole))
        {
            var line = Cells.Content(whole);
            if (lines.Number < firstLine || line.IsEmpty)
                continue;
            if (foot.Count == 0 && TryReadRow(line, lines.Number))
                continue;
            var row = new Row(lines.Number, line.ToArray());
            if (foot.Count > 0 && (foot.Count >= SampleLines || RowShape.Of(line, dialect.Separator) == shape))
                throw TableFrame.Misfit(foot[0], firstLine, shape, dialect);
            foot.Add(row);
        }

        if (values.Count == 0)
            throw TableFrame.Misfit(foot[0], firstLine, shape, dialect);
    }

    /// <summary>Adds the numbers of a line if it has the body's shape. A label may look like a number, but then it has to be a word: i, NA.</summary>
    private bool TryReadRow(ReadOnlySpan<byte> line, long number)
    {
        var (before, position, filled, labels, isAligned) = (values.Count, 0, 0, shape.Kinds[0] == RowShape.Number ? 0 : shape.Labels, true);
        var fits = true;
        foreach (var cell in new Cells(line, dialect.Separator))
        {
            isAligned &= cell.IsEmpty == (position >= shape.Kinds.Length || shape.Kinds[position] == RowShape.Empty);
            position++;
            if (cell.IsEmpty)
                continue;
            var isNumber = dialect.TryNumber(cell, out var value);
            fits &= filled++ < labels ? !isNumber || char.IsAsciiLetter((char)cell[0]) : isNumber;
            if (!fits)
                break;
            if (filled > labels)
                values.Add(value);
        }

        if (!fits || filled != shape.Filled)
        {
            values.Truncate(before);
            return false;
        }

        misaligned ??= isAligned ? null : number;
        return true;
    }
}

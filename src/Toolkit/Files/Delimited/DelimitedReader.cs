using System.Text;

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

    private DelimitedReader(Dialect dialect, RowShape shape, Budget budget) =>
        (this.dialect, this.shape, values) = (dialect, shape, new(budget));

    /// <summary>Reads a table, and finds its dialect unless that is known.</summary>
    public static void Read(Func<TextLines> open, Contents contents, Dialect? known = null)
    {
        var (sample, declared) = Sample(open());
        var separator = known?.Separator ?? declared ?? DialectDetection.Separator(sample);
        var shapes = sample.ConvertAll(row => RowShape.Of(row.Text, separator));
        var start = FindBody(shapes, separator) ?? throw NoRows(sample, separator);
        var shape = shapes[start];
        var dialect = known ?? new Dialect(separator, DialectDetection.DecimalMark(open, separator, sample[start].Number, contents));
        var reader = new DelimitedReader(dialect, shape, contents.Budget);
        reader.ReadBody(open(), sample[start]);

        // Runs of tabs that line up columns leave a square matrix; blanks that stand for zeros do not.
        var rows = reader.values.Count / shape.Numbers;
        if (reader.misaligned is { } line && (separator != '\t' || rows != shape.Numbers))
        {
            throw new TwoparException(
                $"line {line}: its empty cells are not where line {sample[start].Number} has them. Write 0 into empty cells.");
        }

        var frame = new TableFrame(dialect, shape, sample[start..], reader.values.Values, rows, contents);
        contents.Add(contents.Stem, frame.Resolve(sample[..start], reader.foot, reader.misaligned is not null));
    }

    /// <summary>The first line of the shape that holds the most numbers. Later lines break ties, since titles come first.</summary>
    private static int? FindBody(List<RowShape> shapes, char separator)
    {
        var tallies = shapes.Where(shape => shape.IsTableRow).Reverse().CountBy(shape => shape).ToList();
        if (tallies.Count == 0)
            return null;
        var commonest = tallies.MaxBy(tally => tally.Value * Weight(tally.Key)).Key;
        return shapes.FindIndex(shape => shape == commonest || (separator == '\t' && Padless(shape) == Padless(commonest)));

        // A label with one number is more often a title, such as "Step 3".
        static double Weight(RowShape shape) => shape is { Labels: > 0, Numbers: 1 } ? 0.25 : shape.Numbers;

        static (char, int, int) Padless(RowShape shape) => (shape.Kinds.FirstOrDefault(), shape.Labels, shape.Numbers);
    }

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
        var cell = row?.Filled(separator).FindLast(cell => !Dialect.IsNumber(Encoding.UTF8.GetBytes(cell), separator));
        var example = cell is null ? "" : $": {Wording.Quote(cell)} in line {row!.Number} is not one";
        return new TwoparException($"It holds no row of numbers{example}.");
    }

    private void ReadBody(TextLines lines, Row first)
    {
        while (lines.TryRead(out var whole))
        {
            var line = Cells.Content(whole);
            if (lines.Number < first.Number || line.IsEmpty)
                continue;
            if (foot.Count == 0 && TryReadRow(line, lines.Number))
                continue;
            var row = new Row(lines.Number, line.ToArray());
            if (foot.Count > 0 && (foot.Count >= SampleLines || RowShape.Of(line, dialect.Separator) == shape))
                throw TableFrame.Misfit(foot[0], first, shape, dialect);
            foot.Add(row);
        }

        if (values.Count == 0)
            throw TableFrame.Misfit(foot[0], first, shape, dialect);
    }

    /// <summary>
    /// Adds the numbers of a line if it has the body's shape. A label may look like a number, but then it has to be a word: i, NA.
    /// </summary>
    private bool TryReadRow(ReadOnlySpan<byte> line, long number)
    {
        var (before, leading, numbers) = (values.Count, shape.Leading, shape.Numbers);
        var (position, filled) = (0, 0);
        var (fits, isAligned) = (true, true);
        foreach (var cell in new Cells(line, dialect.Separator))
        {
            isAligned &= cell.IsEmpty == (position >= shape.Kinds.Length || shape.Kinds[position] == RowShape.Empty);
            position++;
            if (cell.IsEmpty)
                continue;
            var isNumber = dialect.TryNumber(cell, out var value);
            var isLabel = ++filled <= leading || filled > leading + numbers;
            fits = isLabel ? (!isNumber || char.IsAsciiLetter((char)cell[0])) && !TableFrame.IsTotal(Wording.Decode(cell)) : isNumber;
            if (!fits)
                break;
            if (!isLabel)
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

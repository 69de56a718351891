using System.Globalization;
using System.Text;

namespace Twopar.Files;

/// <summary>
/// Accounts for what surrounds the numbers of a delimited text: titles, a line with the size, labels of columns and rows, and notes below.
/// Whatever it leaves out, it says so. A line that may be a damaged row passes only if the matrix is square without it.
/// </summary>
/// <param name="dialect">The separator and the decimal mark.</param>
/// <param name="shape">The shape of the body's lines.</param>
/// <param name="sample">The first lines of the body.</param>
/// <param name="values">The numbers of the body, row by row.</param>
/// <param name="height">The number of lines in the body.</param>
/// <param name="contents">Where remarks go.</param>
internal sealed class TableFrame(Dialect dialect, RowShape shape, List<Row> sample, Values values, int height, Contents contents)
{
    private static readonly string[] IndexTitles =
        ["index", "idx", "id", "row", "no", "no.", "nr", "nr.", "node", "dof", "i", "unnamed: 0"];

    private readonly int width = shape.Numbers;

    /// <summary>1 if the body's first row is labels.</summary>
    private int top;

    /// <summary>1 if the body's first column of numbers is labels.</summary>
    private int left;

    private bool IsSquare => height - top == width - left;

    private IEnumerable<Complex> FirstRow => Enumerable.Range(0, width).Select(j => values[j]);

    private IEnumerable<Complex> FirstColumn => Enumerable.Range(0, height).Select(i => values[i * width]);

    /// <summary>Says how a line differs from the rows of the body.</summary>
    public static TwoparException Misfit(Row row, Row body, RowShape shape, Dialect dialect)
    {
        var cells = row.Split(dialect.Separator);
        var filled = cells.FindAll(cell => cell.Length > 0);
        var numbers = filled.Skip(shape.Leading).SkipLast(filled.Count < shape.Filled ? 0 : shape.Labels - shape.Leading);
        var bad = numbers.FirstOrDefault(cell => Number(cell, dialect) is null);
        var gap = Enumerable.Range(0, Math.Min(cells.Count, shape.Kinds.Length)).FirstOrDefault(
            j => cells[j] == "" && shape.Kinds[j] != RowShape.Empty, -1);
        if (bad is not null)
            return new($"line {row.Number}: {Wording.Quote(bad)} is not a number. A file holds one matrix, with text only around it.");
        if (gap >= 0)
            return new($"line {row.Number}: cell {gap + 1} is empty. Write 0 into empty cells.");
        if (filled.Count == shape.Filled)
        {
            var label = body.Filled(dialect.Separator)[shape.Leading > 0 ? 0 : ^1];
            return new($"line {body.Number}: {Wording.Quote(label)} is not a number, and line {row.Number} has no such label.");
        }

        var (here, there) = ((row.Number, filled.Count), (body.Number, shape.Filled));
        var ((first, firstCount), (second, secondCount)) = row.Number < body.Number ? (here, there) : (there, here);
        return new($"line {second}: it has {Wording.Count(secondCount, "cell")}, but line {first} has {firstCount}. "
            + "Give all rows the same length.");
    }

    /// <summary>Whether a label is that of a spreadsheet's line of sums.</summary>
    public static bool IsTotal(string label) => label.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM";

    /// <summary>The matrix, given the lines above and below the body, and whether its empty cells differ from row to row.</summary>
    public Coefficient Resolve(List<Row> head, List<Row> foot, bool isPadded)
    {
        var header = head.Count > 0 && IsHeader(head[^1].Split(dialect.Separator)) ? head[^1] : null;
        if (header is null)
            FindCounters();

        // A damaged row lies next to the body, and should get the blame rather than the header above it.
        var above = head.ConvertAll(row => (Row: row, Role: row == header ? "the labels of the columns" : IsSize(row) ? "the size" : null));
        var below = foot.ConvertAll(
            row => (Row: row, Role: row.Filled(dialect.Separator) is [var first, ..] && IsTotal(first) ? "sums" : null));
        foreach (var (row, _) in Enumerable.Reverse(above).Concat(below).Where(line => line.Role is null))
            RefuseIfRow(row);
        above.ForEach(line => RemarkOn(line.Row, line.Role ?? "a title"));
        if (top == 1)
            RemarkOn(sample[0], "the labels of the columns");
        AccountForRowLabels();
        below.ForEach(line => RemarkOn(line.Row, line.Role ?? "a note"));
        if (isPadded || shape.Kinds.TrimStart(RowShape.Empty).Contains(RowShape.Empty, StringComparison.Ordinal))
        {
            contents.Remark(IsSquare
                ? "Left out the empty cells between its numbers."
                : throw new TwoparException($"line {sample[0].Number}: it has empty cells between its numbers. Write 0 into empty cells."));
        }

        Hint();

        // What stays moves to the front.
        for (var (i, k) = (top, 0); i < height && top + left > 0; i++, k += width - left)
        {
            Array.Copy(values.Real, (i * width) + left, values.Real, k, width - left);
            values.Imaginary?.AsSpan((i * width) + left, width - left).CopyTo(values.Imaginary.AsSpan(k));
        }

        return values.ToDense(height - top, width - left, byRows: true, contents.Budget);
    }

    private static Complex? Number(string cell, Dialect dialect) =>
        dialect.TryNumber(Encoding.UTF8.GetBytes(cell), out var value) ? value : null;

    private static bool LooksNumeric(string cell) =>
        cell.TrimStart('+', '-', '.', '(', '[', '$', '\u2212') is [>= '0' and <= '9' or '#', ..];

    /// <summary>Whether numbers count up from 0 or 1.</summary>
    private static bool Counts(IEnumerable<Complex> numbers) =>
        numbers.First() is var first && (first == 0 || first == 1) && numbers.Index().All(number => number.Item == first + number.Index);

    /// <summary>Whether the line above the body labels its columns.</summary>
    private bool IsHeader(List<string> cells)
    {
        var names = cells.FindAll(cell => cell.Length > 0);
        if (shape.Labels == 0 && width > 1 && HeadsAnIndex(cells, names))
        {
            left = 1;
            return true;
        }

        // Beside labelled rows, a line that lacks the label can be labels only, even if they are numbers.
        var lacksLabel = shape.Leading > 0 && names.Count == width && (IsSquare || cells[0] == "");
        return width > 1 && names.Count >= width && names.Count <= shape.Filled && (lacksLabel || !names.Exists(LooksNumeric));
    }

    /// <summary>Whether a header shows that the first column of numbers labels the rows, by its corner and its other names.</summary>
    private bool HeadsAnIndex(List<string> cells, List<string> names)
    {
        // R and pandas leave the corner out of a header between blanks.
        var corner = cells.Count == shape.Kinds.Length ? cells[shape.Kinds.IndexOf(RowShape.Number, StringComparison.Ordinal)] : null;
        if (names.Count != width - 1 && (names.Count != width || corner is null || LooksNumeric(corner)))
            return false;
        var columns = names[^(width - 1)..];
        var isIndexCorner = corner == "" || IndexTitles.Contains(corner?.ToLowerInvariant());
        var restIsSquare = height == width - 1;
        if (!columns.Exists(LooksNumeric))
            return corner == "" || (Counts(FirstColumn) && (isIndexCorner || (corner is null && restIsSquare && height > 1)));

        // A header of numbers could be a row that has lost its first entry, so they have to repeat the first column, or count.
        var numbers = columns.ConvertAll(name => Number(name, dialect) ?? Complex.NaN);
        return numbers.SequenceEqual(FirstColumn)
            ? isIndexCorner || height > 1
            : isIndexCorner && Counts(numbers) && (Counts(FirstColumn) || restIsSquare);
    }

    /// <summary>
    /// pandas can write its counters 0, 1, 2 above or beside the numbers without any mark. They are labels if the rest is square and
    /// written with decimal marks, which they lack.
    /// </summary>
    private void FindCounters()
    {
        var lines = sample.Take(Math.Min(height, 8)).Select(row => row.Filled(dialect.Separator).GetRange(shape.Leading, width)).ToList();
        var onlyFirstRowIsWhole = lines[0].TrueForAll(IsWhole) && !lines.Skip(1).Any(line => line.Exists(IsWhole));
        var onlyFirstColumnIsWhole = lines.TrueForAll(line => line.FindLastIndex(IsWhole) == 0);
        if (height == width + 1 && width > 1 && Counts(FirstRow) && onlyFirstRowIsWhole)
            top = 1;
        if (width == height + 1 && height > 1 && shape.Labels == 0 && Counts(FirstColumn) && onlyFirstColumnIsWhole)
            left = 1;

        static bool IsWhole(string cell) => long.TryParse(cell, CultureInfo.InvariantCulture, out _);
    }

    /// <summary>Whether a line gives the order of the square matrix: "3", "3 3" or "3 x 3".</summary>
    private bool IsSize(Row row)
    {
        var sizes = string.Join(' ', row.Filled(dialect.Separator)).Split([' ', 'x'], StringSplitOptions.RemoveEmptyEntries);
        return IsSquare && height > 1 && sizes.Length is 1 or 2 && sizes.All(size => Number(size, dialect) == height);
    }

    private void RemarkOn(Row row, string role) => contents.Remark($"Took line {row.Number} for {role}: {Wording.Quote(row.Text)}.");

    /// <summary>Refuses a line outside the body that looks like a row, rather than like a title or a note.</summary>
    private void RefuseIfRow(Row row)
    {
        var cells = row.Filled(dialect.Separator);
        var numeric = cells.Count(LooksNumeric);
        if (cells is [.., [.., '*']] && numeric > 0)
        {
            throw new TwoparException(
                $"line {row.Number}: {Wording.Quote(row.Text)} scales a display, which is rounded. Save the matrix instead.");
        }

        var isAsLong = cells.Count == shape.Filled;
        var isRow = cells.TrueForAll(cell => Number(cell, dialect) is not null) || (isAsLong && 2 * numeric > cells.Count);
        var mayBeRow = (2 * numeric >= cells.Count && 2 * cells.Count >= width)
            || (isAsLong && width > 1 && (numeric > 0 || row.Number > sample[0].Number));
        if (isRow || (mayBeRow && !IsSquare))
            throw Misfit(row, sample[0], shape, dialect);
    }

    /// <summary>Text after the numbers, or text that resembles a number, is a label only beside a square matrix.</summary>
    private void AccountForRowLabels()
    {
        var rows = sample.Take(height).Skip(top).Select(row => row.Filled(dialect.Separator));
        var (leading, trailing) = (shape.Leading + left, shape.Labels - shape.Leading);
        if (leading > 0)
        {
            var labels = rows.Select(cells => string.Join(' ', cells[..leading])).ToList();
            var isProse = width == 1 && (height == 1 || leading > 1);
            Account(labels, "first", leading, left == 1 || (!isProse && (IsSquare || !labels.Exists(LooksNumeric))));
        }

        if (trailing > 0)
            Account([.. rows.Select(cells => string.Join(' ', cells[^trailing..]))], "last", trailing, IsSquare && height > 1);

        void Account(List<string> labels, string side, int columns, bool isPlausible)
        {
            if (!isPlausible)
                throw new TwoparException($"line {sample[0].Number}: {Wording.Quote(labels[0])} is not a number.");
            contents.Remark($"Took the {side} {(columns > 1 ? $"{columns} columns" : "column")} for the labels of the rows: "
                + $"{string.Join(", ", labels.Take(3).Select(Wording.Quote))}{(labels.Count > 3 ? ", ..." : ".")}");
        }
    }

    /// <summary>Points out readings that the file allows too, where the matrix has come out in a shape that no problem takes.</summary>
    private void Hint()
    {
        var (rows, columns) = (height - top, width - left);
        if (rows == columns + 1 && columns > 1 && top == 0 && Counts(FirstRow))
            contents.Remark("Its first row counts up like labels, but was read as numbers. If it is labels, remove it.");
        else if (columns == rows + 1 && rows > 1 && left == 0 && Counts(FirstColumn))
            contents.Remark("Its first column counts up like labels, but was read as numbers. If it is labels, remove it.");
        else if (columns is 3 or 4 && rows > 4 && Enumerable.Range(0, height).All(StartsWithIndices))
            contents.Remark("It was read as a dense table. If its lines are \"row column value\", put a Matrix Market header above them.");
        else if (columns == 2 && rows != 2 && dialect.Separator == ',' && sample.TrueForAll(row => Dialect.IsNumber(row.Text, ';')))
            contents.Remark("Its commas were taken for separators. If they are decimal marks, put a line \"sep=;\" first.");

        bool StartsWithIndices(int row) => Values.Index(values.Real[row * width]) >= 0 && Values.Index(values.Real[(row * width) + 1]) >= 0;
    }
}

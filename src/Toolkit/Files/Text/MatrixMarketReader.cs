namespace Twopar.Files;

/// <summary>Reads Matrix Market in one pass over its bytes.</summary>
internal sealed class MatrixMarketReader
{
    private readonly TextLines lines;
    private readonly Contents contents;
    private readonly MatrixMarketHeader header;
    private readonly int capacity;

    private MatrixMarketReader(TextLines lines, long length, Contents contents)
    {
        (this.lines, this.contents, header) = (lines, contents, MatrixMarketHeader.Read(lines));

        // Each number takes two bytes at least, which bounds what is reserved on the header's word.
        capacity = (int)Math.Min(header.Entries, length / (2 * (header.Parts + (header.IsSparse ? 2 : 0))));
    }

    private Budget Budget => contents.Budget;

    public static void Read(TextLines lines, long length, Contents contents)
    {
        var reader = new MatrixMarketReader(lines, length, contents);
        contents.Add(contents.Stem, reader.header.IsSparse ? reader.ReadCoordinates() : reader.ReadArray());
    }

    private Coefficient ReadCoordinates()
    {
        var entries = new TripletList(Budget, capacity);
        var expected = header.Parts switch
        {
            0 => "two indices, since the banner says \"pattern\"",
            1 => "two indices and one number, unless the banner says \"complex\"",
            _ => "two indices, a real part and an imaginary part",
        };
        while (lines.TryRead(out var line))
        {
            var words = new Words(line, lines);
            if (words.AtEnd)
                continue;
            var (row, column) = (words.Index("the row", header.Rows), words.Index("the column", header.Columns));
            var value = ReadValue(ref words);
            words.End(expected);
            if (entries.Count == header.Entries)
                throw TooMany();
            if (header.Symmetry == Symmetry.SkewSymmetric && row == column && value != 0)
                throw lines.Error("a skew-symmetric matrix has zeros on its diagonal. Mend the entry, or save the matrix as \"general\".");
            entries.Add(row, column, value);
        }

        if (entries.Count < header.Entries)
            throw TooFew(entries.Count, header.Entries);
        var isWhole = header.Symmetry == Symmetry.General || (entries.Triplets.Sides is (true, true) && ListsBothHalves(entries.Triplets));
        return entries.Triplets.ToSparse(header.Rows, header.Columns, Budget, isWhole ? Symmetry.General : header.Symmetry);
    }

    private Coefficient ReadArray()
    {
        var values = new ValueList(Budget, capacity);
        var lineCount = 0;
        while (lines.TryRead(out var line))
        {
            var words = new Words(line, lines);
            lineCount += words.AtEnd ? 0 : 1;
            while (!words.AtEnd)
                values.Add(values.Count < header.Entries ? ReadValue(ref words) : throw TooMany());
        }

        if (header.Symmetry != Symmetry.General && (values.Count < header.Entries || header.Rows == 0))
            return Unfold(values, lineCount);
        if (values.Count < header.Entries)
            throw TooFew(values.Count, header.Entries);
        var matrix = values.Values.ToDense(header.Rows, header.Columns, byRows: false, Budget);
        if (header.Symmetry != Symmetry.General && !IsMirrored(matrix, header.Symmetry))
            throw new TwoparException("It lists a whole matrix that lacks the symmetry in its banner. Make the banner say \"general\".");
        if (lineCount == header.Rows && Math.Min(header.Rows, header.Columns) > 1 && !IsMirrored(matrix, Symmetry.Symmetric))
            throw LaidOutInRows();
        return matrix;
    }

    private Complex ReadValue(ref Words words) => header.Parts switch
    {
        0 => Complex.One,
        1 => words.Real("the value"),
        _ => new Complex(words.Real("the real part"), words.Real("the imaginary part")),
    };

    /// <summary>The matrix of a lower triangle. A skew-symmetric one should come without its diagonal, but older SciPy writes it.</summary>
    private Coefficient Unfold(ValueList triangle, int lineCount)
    {
        var n = header.Rows;
        var (full, isSkew) = (n * (n + 1L) / 2, header.Symmetry == Symmetry.SkewSymmetric);
        var gap = isSkew && triangle.Count <= full - n ? 1 : 0;
        if (triangle.Count != full - (gap * n))
            throw TooFew(triangle.Count, isSkew ? full - n : full);
        if (n > 2 && lineCount == n - gap)
            throw LaidOutInRows();
        var values = new Values(Budget.Zeros<double>(n * n), header.Parts == 2 ? Budget.Zeros<double>(n * n) : null);
        for (int j = 0, k = 0; j < n; j++)
        {
            for (var i = j + gap; i < n; i++)
            {
                var value = triangle.Values[k++];
                if (isSkew && i == j && value != 0)
                {
                    throw new TwoparException(
                        "A skew-symmetric matrix has zeros on its diagonal, and this one has not. Save it as \"general\".");
                }

                Set(j + (i * n), Triplets.Mirror(value, header.Symmetry));
                Set(i + (j * n), value);
            }
        }

        return values.ToDense(n, n, byRows: false, Budget);

        void Set(int at, Complex value)
        {
            values.Real[at] = value.Real;
            values.Imaginary?[at] = value.Imaginary;
        }
    }

    /// <summary>
    /// Whether a symmetric file holds the whole matrix, which mirroring would double, rather than one of each pair of entries.
    /// </summary>
    private bool ListsBothHalves(Triplets entries)
    {
        var listed = entries.Compress(header.Rows, header.Columns, Budget);
        var (row, column, value) = StoredEntries.Of(listed).FirstOrDefault(e => e.Row != e.Column && listed[e.Column, e.Row] != 0);
        if (value == 0)
            return false;
        if (!IsMirrored(listed, header.Symmetry))
        {
            throw new TwoparException(
                $"Its banner implies one triangle, but it lists both ({row + 1}, {column + 1}) and ({column + 1}, {row + 1}), "
                + "and the triangles differ. Keep one triangle, or make the banner say \"general\".");
        }

        contents.Remark("Its banner implies one triangle, but it lists both, and they agree: each entry was taken once.");
        return true;
    }

    private static bool IsMirrored(Coefficient matrix, Symmetry symmetry) => matrix.RowCount == matrix.ColumnCount
        && StoredEntries.Of(matrix).All(e => matrix[e.Column, e.Row].Equals(Triplets.Mirror(e.Value, symmetry)));

    private static TwoparException LaidOutInRows() => new(
        "Its lines look like the rows of the matrix, but a Matrix Market array goes column by column. Write one entry on each line.");

    private TwoparException TooMany() =>
        lines.Error($"there are more entries than the {header.Entries} that the header announces. Mend the line with the size.");

    private TwoparException TooFew(long found, long expected) => new(
        $"It ends at line {lines.Number} after {Wording.Count(found, "entry", "entries")}, but its header announces {expected}. "
        + "The file is cut short, or the line with the size is wrong.");
}

namespace Twopar.Files;

/// <summary>The lines of one exported matrix: "row column value", or Abaqus's "node, freedom, node, freedom, value".</summary>
/// <param name="File">The file.</param>
/// <param name="Entries">The entries, with the indices of <see cref="Freedoms"/> if the file names nodes.</param>
/// <param name="NamesNodes">Whether the lines have the second form.</param>
/// <param name="Largest">The largest row or column that it mentions, counted from one, and the first line that does.</param>
internal sealed record ExportedEntries(ExportFile File, Triplets Entries, bool NamesNodes, (int Index, long Line) Largest)
{
    private const int Numbered = 3, ByNodes = 5;

    public static ExportedEntries Read(ExportFile file, TextLines lines, Freedoms freedoms, Budget budget)
    {
        var (entries, last, scratch, width) = (new TripletList(budget), new LastNumber(lines), Array.Empty<byte>(), 0);
        var largest = (Index: 0, Line: 0L);
        while (lines.TryRead(out var line))
        {
            if (scratch.Length < line.Length)
                scratch = new byte[2 * line.Length];
            var blanked = scratch.AsSpan(0, line.Length);
            line.Replace(blanked, (byte)',', (byte)' ');
            var words = new Words(blanked, lines);
            if (words.AtEnd || line.StartsWith("**"u8))
                continue;
            width = width > 0 ? width : Width(words, file, lines);
            var (row, column) = width == ByNodes
                ? (freedoms.Read(ref words, lines), freedoms.Read(ref words, lines))
                : (Equation(ref words, "the row", lines), Equation(ref words, "the column", lines));
            if (Math.Max(row, column) >= largest.Index)
                largest = (Math.Max(row, column) + 1, lines.Number);
            last.Check(words.Peek("the value"));
            entries.Add(row, column, words.Real("the value"));
            words.End(width == ByNodes ? "five numbers, as the first does" : "three numbers, as the first does");
        }

        return width > 0 ? new(file, entries.Triplets, width == ByNodes, largest) : throw new TwoparException("It holds no entries.");
    }

    /// <summary>Whether the entries are those of the whole matrix, rather than one of each mirrored pair.</summary>
    public bool ListsBothTriangles(int order, Budget budget)
    {
        if (Entries.Sides is not (Below: true, Above: true))
            return false;
        if (!NamesNodes)
            return true;

        // Abaqus's triangle is one in its own order of the nodes, so only a pair of entries proves that both are listed.
        var ones = Values.Ones(Entries.Count, budget);
        var pattern = (Entries with { Values = ones }).Compress(order, order, budget);
        ones.Release(budget);
        return StoredEntries.Of(pattern).Any(entry => entry.Row > entry.Column && pattern[entry.Column, entry.Row] != 0);
    }

    private static int Width(Words words, ExportFile file, TextLines lines)
    {
        var count = 0;
        for (; !words.AtEnd; count++)
            words.Next("a number");
        var isAbaqus = file.Code == FiniteElementCode.Abaqus;
        return count == Numbered || (count == ByNodes && isAbaqus) ? count : throw lines.Error(isAbaqus
            ? "it is neither \"node, freedom, node, freedom, value\" nor \"row column value\". "
                + "Export the assembled matrix with FORMAT=MATRIX INPUT or FORMAT=COORDINATE."
            : "it is not \"row column value\", as CalculiX writes it for SOLVER=MATRIXSTORAGE.");
    }

    private static int Equation(ref Words words, string what, TextLines lines) =>
        words.Integer(what) is var number && number >= 1 && number < Array.MaxLength
            ? (int)number - 1
            : throw lines.Error(Wording.Invariant($"{what} is {number}, outside 1 to {Array.MaxLength - 1:N0}."));
}

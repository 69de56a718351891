namespace Twopar.Files;

/// <summary>Finds the separator from the first lines of a text, and the decimal mark from all of them.</summary>
internal static class DialectDetection
{
    /// <summary>The separator that a first line "sep=;" declares, as Excel understands it.</summary>
    public static char? Declared(ReadOnlySpan<byte> line) =>
        line.Trim((byte)'"') is [_, _, _, (byte)'=', < 128 and var separator, .. var rest] text
        && System.Text.Ascii.EqualsIgnoreCase(text[..3], "sep"u8) && !rest.ContainsAnyExcept(separator, (byte)' ')
            ? (char)separator
            : null;

    /// <summary>
    /// Each line votes for the separator that makes a row of numbers of it. Titles come first, so later lines break ties.
    /// </summary>
    public static char Separator(IReadOnlyList<Row> sample)
    {
        var votes = sample.Select(row => Vote(row.Text)).OfType<char>().Reverse().ToList();
        if (votes.Count > 0)
            return votes.CountBy(vote => vote).MaxBy(tally => tally.Value).Key;

        // One column, or no good row: any separator in the last line will show what is wrong with it.
        var last = sample.LastOrDefault(row => row.Text.AsSpan().ContainsAnyInRange((byte)'0', (byte)'9'))?.Text ?? [];
        return !last.Contains((byte)'\t') && Dialect.IsNumber(last, ';')
            ? ';'
            : Dialect.Separators.FirstOrDefault(separator => last.Contains((byte)separator), ' ');
    }

    /// <summary>The mark that some number proves, such as 0,25 or 1.234,5, since 1,234 and 1.234 fit either.</summary>
    public static char DecimalMark(Func<TextLines> open, char separator, long firstLine, Contents contents)
    {
        var commas = Survey(open(), separator, firstLine, ',');
        if (commas is (null, null, null) && separator != ';')
            return '.';
        var points = Survey(open(), separator, firstLine, '.');
        var (forPoint, forComma) = (commas.ForPoint ?? points.ForPoint, commas.ForComma ?? points.ForComma);
        if (forPoint is not null && forComma is not null)
        {
            throw new TwoparException(
                $"It mixes decimal marks: {forPoint} has a point, and {forComma} a comma. Use one of them throughout.");
        }

        if (forPoint is not null || forComma is not null)
        {
            if ((forPoint is null ? points.Open : commas.Open) is { } grouped)
            {
                contents.Remark(
                    $"Took the mark in {grouped} for one of thousands, since {forPoint ?? forComma} has the other as its decimal mark.");
            }

            return forPoint is null ? ',' : '.';
        }

        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        if (commas.Open is not null && (separator != ';' || points.Open is not null))
        {
            throw new TwoparException(
                $"The comma in {commas.Open} may mark decimals or thousands. Write numbers with a decimal point only.");
        }

        if ((commas.Open ?? points.Open) is { } undecided)
            contents.Remark($"Took the mark in {undecided} for a decimal mark, not for one of thousands.");
        return commas.Open is null ? '.' : ',';
    }

    private static char? Vote(byte[] line)
    {
        var (best, most) = ((char?)null, 0);
        foreach (var separator in Dialect.Separators)
        {
            var shape = RowShape.Of(line, separator);
            var score = !shape.IsTableRow || shape.Filled < 2 ? 0 : shape.Labels == 0 ? int.MaxValue : shape.Numbers;
            if (score > most)
                (best, most) = (separator, score);
        }

        return best;
    }

    /// <summary>
    /// Among the cells with a mark, the first that needs a decimal point, the first that needs a comma, and the first that fits both.
    /// </summary>
    private static (string? ForPoint, string? ForComma, string? Open) Survey(TextLines lines, char separator, long firstLine, char mark)
    {
        var (forPoint, forComma, open) = ((string?)null, (string?)null, (string?)null);
        while ((forPoint ?? forComma) is null && lines.TryRead(out var line))
        {
            if (lines.Number < firstLine || !line.Contains((byte)mark) || (mark == separator && !line.Contains((byte)'"')))
                continue;
            foreach (var cell in new Cells(Cells.Content(line), separator))
            {
                if (!cell.Contains((byte)mark))
                    continue;
                var withPoint = new Dialect(separator, '.').TryNumber(cell, out _);
                var withComma = new Dialect(separator, ',').TryNumber(cell, out _);
                ref var witness = ref withPoint && withComma ? ref open : ref withPoint ? ref forPoint : ref forComma;
                if (withPoint || withComma)
                    witness ??= $"{Wording.Quote(cell)} in line {lines.Number}";
            }
        }

        return (forPoint, forComma, open);
    }
}

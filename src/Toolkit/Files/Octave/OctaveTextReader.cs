using System.Text;

namespace Twopar.Files;

/// <summary>
/// Reads what Octave's plain save writes: for each variable, lines "# key: value" from its name and type on, and then its numbers.
/// </summary>
internal sealed class OctaveTextReader(TextLines lines, Contents contents)
{
    private Budget Budget => contents.Budget;

    /// <summary>Whether a name is followed by a type of Octave's, which other files' comments do not happen to be.</summary>
    public static bool Recognizes(IEnumerable<string> firstLines)
    {
        string[] types = ["matrix", "scalar", "bool", "range", "string", "cell", "struct", "handle", "class", "index"];
        var keys = firstLines.Where(line => !string.IsNullOrWhiteSpace(line)).Select(line => Split(Encoding.UTF8.GetBytes(line))).ToList();
        return keys.Zip(keys.Skip(1)).Any(pair => pair is (("name", _), ("type", var type)) && types.Contains(type.Split(' ', '_')[^1]));
    }

    public static void Read(TextLines lines, Contents contents)
    {
        var reader = new OctaveTextReader(lines, contents);
        while (reader.FindName() is { } name)
            reader.ReadVariable(name, 0);
    }

    /// <summary>The key and value of a comment; the value is empty without a colon.</summary>
    private static (string? Key, string Value) Split(ReadOnlySpan<byte> line)
    {
        if (line.TrimStart(" \t"u8) is not [(byte)'#' or (byte)'%', .. var comment])
            return (null, "");
        var parts = Wording.Decode(comment).Split(':', 2, StringSplitOptions.TrimEntries);
        return (parts[0], parts.Length > 1 ? parts[1] : "");
    }

    /// <summary>
    /// Reads a value whose name has been read. With a field, it is a cell of that field in each element of an array of structs.
    /// </summary>
    private void ReadVariable(string name, int depth, string? field = null)
    {
        Budget.Visit(depth);
        var type = Keyword("type") ?? throw lines.Error("the line \"# type:\" is missing after a name.");
        type = type.StartsWith("global ", StringComparison.Ordinal) ? type["global ".Length..] : type;
        if (type == "cell")
        {
            var count = Contents.Count(Shape(out _));
            ReadMany(count, (index, _) => ReadVariable(Contents.FieldName(Contents.ItemName(name, index, count), field), depth + 1));
        }
        else if (type == "struct")
        {
            Dimensions();
            ReadMany(Number("length"), (_, own) => ReadVariable(name, depth + 1, field: own));
        }
        else if (type == "scalar struct")
        {
            Dimensions();
            ReadMany(Number("length"), (_, own) => ReadVariable(Contents.FieldName(name, own), depth + 1));
        }
        else if (type == "lazy_index")
        {
            ReadMany(1, (_, _) => ReadVariable(name, depth + 1));
        }
        else if (!TryReadMatrix(name, type.Split(' ', '_')))
        {
            contents.Skip(name, OctaveValues.Describe(type));
            SkipValue(type, depth);
        }
    }

    private void ReadMany(long count, Action<long, string> read)
    {
        for (var index = 0L; index < count; index++)
            read(index, FindName() ?? throw new EndOfStreamException());
    }

    private bool TryReadMatrix(string name, string[] type)
    {
        if (type[^1] == "range")
        {
            var range = ReadValues(3).Real;
            OctaveValues.AddRange(contents, name, range[0], range[1], range[2]);
        }
        else if (type[0] == "sparse")
        {
            contents.Add(name, ReadSparse());
        }
        else if (type[0] == "permutation")
        {
            var (size, ofColumns) = (Number("size"), Keyword("orient") != "r");
            int[] order = [.. ReadValues(size).Real.Take(size).Select(index => Values.Index(index - 1))];
            contents.Add(name, OctaveValues.Permutation(order, ofColumns, Budget));
        }
        else if (type.Contains("diagonal"))
        {
            var (rows, columns) = (Number("rows"), Number("columns"));
            contents.Add(name, OctaveValues.Diagonal(rows, columns, ReadValues(Math.Min(rows, columns)), Budget));
        }
        else if (type[^1] is "matrix" or "scalar" or "bool")
        {
            var byRows = false;
            var shape = type[^1] == "matrix" ? Shape(out byRows) : [];
            var values = ReadValues(Contents.Count(shape), byRows ? shape[1] : 0);
            contents.AddDense(name, shape, byRows, _ => values);
        }
        else
        {
            return false;
        }

        return true;
    }

    private Coefficient ReadSparse()
    {
        var (count, rows, columns, entries) = (Number("nnz"), Number("rows"), Number("columns"), new TripletList(Budget));
        while (entries.Count < count)
        {
            var words = DataLine();
            entries.Add(words.Index("the row", rows), words.Index("the column", columns), words.Complex("the value"));
            words.End("two indices and a value");
        }

        return entries.Triplets.ToSparse(rows, columns, Budget);
    }

    /// <summary>Reads numbers from whole lines, so many on each if a width is given.</summary>
    private Values ReadValues(long count, long width = 0)
    {
        var values = new ValueList(Budget);
        while (values.Count < count)
        {
            var words = DataLine();
            var before = values.Count;
            while (!words.AtEnd && values.Count < count)
                values.Add(words.Complex("a number"));
            words.End("no more numbers than the size above it announces");
            if (width > 0 && values.Count - before != width)
            {
                throw lines.Error(
                    $"it has {Wording.Count(values.Count - before, "number")}, but the matrix has {Wording.Count(width, "column")}.");
            }
        }

        return values.Values;
    }

    /// <summary>
    /// Text is skipped by its length, since it may look like anything. Other values end at a blank line or with their variables.
    /// </summary>
    private void SkipValue(string type, int depth)
    {
        if (type.EndsWith("string", StringComparison.Ordinal))
        {
            if (Dimensions() is { } shape)
                SkipText(Contents.Count(shape));
            else
                for (var rows = Number("elements"); rows > 0; rows--)
                    SkipText(Number("length"));
            return;
        }

        while (lines.TryRead(out var line) && !line.IsEmpty)
        {
            if (Split(line).Key is not ("length" or "name"))
                continue;
            lines.Unread();
            var discarding = new OctaveTextReader(lines, contents.Discarded());
            var count = Keyword("length") is { } length ? Parse(length, "length") : 0;
            discarding.ReadMany(count, (_, name) => discarding.ReadVariable(name, depth + 1));
            return;
        }
    }

    private void SkipText(long length)
    {
        lines.Skip(length);
        lines.TryRead(out _);
    }

    private long[] Shape(out bool byRows)
    {
        var dimensions = Dimensions();
        byRows = dimensions is null;
        return dimensions ?? [Number("rows"), Number("columns")];
    }

    private long[]? Dimensions()
    {
        if (Keyword("ndims") is not { } rank)
            return null;
        var words = DataLine();
        var shape = new List<long>();
        while (shape.Count < Math.Min(Parse(rank, "ndims"), 64))
            shape.Add(words.Integer("a dimension"));
        words.End("a length for each dimension");
        return [.. shape];
    }

    private int Number(string key) => Parse(Keyword(key) ?? throw lines.Error($"the line \"# {key}:\" should follow."), key);

    private int Parse(string text, string key) => Budget.Length(new Words(Encoding.UTF8.GetBytes(text), lines).Integer($"\"{key}\""), key);

    /// <summary>The value on the next line that is not blank, if that line has the key.</summary>
    private string? Keyword(string key)
    {
        while (lines.TryRead(out var line))
        {
            if (line.Trim(" \t"u8).IsEmpty)
                continue;
            if (Split(line) is var (found, value) && found == key)
                return value;
            lines.Unread();
            break;
        }

        return null;
    }

    private string? FindName()
    {
        while (lines.TryRead(out var line))
        {
            if (Split(line) is ("name", var name))
                return name;
            if (!new Words(line, lines).AtEnd)
                throw lines.Error($"{Wording.Quote(line)} belongs to no variable. Check the size of the one before it.");
        }

        return null;
    }

    private Words DataLine()
    {
        while (lines.TryRead(out var line))
        {
            var words = new Words(line, lines);
            if (!words.AtEnd)
                return words;
            if (Split(line).Key == "name")
                throw lines.Error("a variable starts before the one above it has all its numbers.");
        }

        throw new EndOfStreamException();
    }
}

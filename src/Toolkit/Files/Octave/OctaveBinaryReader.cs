using System.Globalization;

namespace Twopar.Files;

/// <summary>
/// Reads Octave's -binary and -float-binary: each variable is its name, the name of its type, and a value in that type's layout.
/// </summary>
internal sealed class OctaveBinaryReader(BinaryInput input, Contents contents)
{
    /// <summary>The types of stored numbers, by their codes.</summary>
    private static readonly string[] StoredTypes =
        ["uint8", "uint16", "uint32", "int8", "int16", "int32", "float32", "float64", "uint64", "int64"];

    public static ReadOnlySpan<byte> Magic => "Octave-1-"u8;

    private static TwoparException Damaged => new("The structure of a variable is damaged. Copy or save the file again.");

    private NumberType Int32 => input.Type(NumberKind.Signed, 4);

    public static void Read(BinaryInput input, Contents contents)
    {
        input.IsBigEndian = input.ReadBytes(Magic.Length + 2)[Magic.Length] == 'B';
        while (input.Remaining > 0)
            new OctaveBinaryReader(input, contents).ReadVariable(name => name, 0);
    }

    /// <summary>
    /// Reads a variable under the name that its own name leads to. A field of an array of structs is a cell of the elements.
    /// </summary>
    private void ReadVariable(Func<string, string> naming, int depth, bool isFieldOfArray = false)
    {
        contents.Budget.Visit(depth);
        var ownName = ReadText();
        ReadText(); // Its documentation.
        var type = input.ReadBytes(2)[1] == 0xFF ? ReadText() : throw Damaged;
        var name = naming(ownName);
        switch (type)
        {
            case "cell":
                var count = Contents.Count(ReadShape());
                ReadMany(
                    count, (index, _) => Contents.FieldName(Contents.ItemName(name, index, count), isFieldOfArray ? ownName : null), depth);
                break;
            case "struct":
                ReadShape();
                ReadMany(input.ReadInt32(), (_, _) => name, depth, isFieldOfArray: true);
                break;
            case "scalar struct":
                ReadMany(input.ReadInt32(), (_, field) => Contents.FieldName(name, field), depth);
                break;
            case "lazy_index":
                ReadVariable(_ => name, depth + 1);
                break;
            case "string" or "sq_string" or "null_string" or "null_sq_string" or "function handle" or "class":
                SkipValue(type, depth);
                contents.Skip(name, OctaveValues.Describe(type));
                break;
            default:
                ReadMatrix(name, type);
                break;
        }
    }

    private void ReadMany(long count, Func<long, string, string> naming, int depth, bool isFieldOfArray = false)
    {
        for (var index = 0L; index < count; index++)
            ReadVariable(name => naming(index, name), depth + 1, isFieldOfArray);
    }

    private void SkipValue(string type, int depth)
    {
        if (type is not ("function handle" or "class"))
        {
            input.Skip(Contents.Count(ReadShape()));
            return;
        }

        // An anonymous function is "@<anonymous> N", its text, and the N variables that it has captured.
        var title = ReadText();
        var variables = type == "class" ? input.ReadInt32() : 0;
        if (title.StartsWith("@<anonymous>", StringComparison.Ordinal))
        {
            ReadText();
            variables = int.TryParse(title["@<anonymous>".Length..], CultureInfo.InvariantCulture, out var captured) ? captured : 0;
        }

        new OctaveBinaryReader(input, contents.Discarded()).ReadMany(variables, (_, name) => name, depth);
    }

    private void ReadMatrix(string name, string type)
    {
        var words = type.Split(' ');
        if (type is "range" or "double_range")
        {
            var range = ReadValues(words, 3).Real;
            OctaveValues.AddRange(contents, name, range[0], range[1], range[2]);
        }
        else if (words[0] == "permutation")
        {
            var (size, ofColumns) = (input.ReadInt32(), input.ReadByte() != 0);
            contents.Add(
                name, OctaveValues.Permutation(input.ReadIndices(input.Type(NumberKind.Signed, 8), size), ofColumns, contents.Budget));
        }
        else if (words[0] == "sparse")
        {
            var (rows, columns, count) = ReadShape() is [var height, var width] ? (height, width, input.ReadInt32()) : throw Damaged;
            var (starts, indices) = (input.ReadIndices(Int32, columns + 1), input.ReadIndices(Int32, count));
            contents.Add(name, Triplets.FromColumns(rows, columns, starts, indices, ReadValues(words, count), contents.Budget));
        }
        else if (words.Contains("diagonal"))
        {
            var (rows, columns) = (input.ReadInt32(), input.ReadInt32());
            contents.Add(name, OctaveValues.Diagonal(rows, columns, ReadValues(words, Math.Min(rows, columns)), contents.Budget));
        }
        else if (words[^1] is "matrix" or "null_matrix" or "scalar" or "bool")
        {
            var shape = words[^1] is "scalar" or "bool" ? [] : ReadShape();
            var values = ReadValues(words, Contents.Count(shape));
            contents.AddDense(name, shape, byRows: false, _ => values);
        }
        else
        {
            throw new TwoparException(
                $"{Wording.Quote(name)} is {OctaveValues.Describe(type)}, which is not read. Save the file with -v7.");
        }
    }

    /// <summary>Integers and truth values are stored as they are. Before floating-point numbers, a byte says how they are stored.</summary>
    private Values ReadValues(string[] type, long count)
    {
        // With -float-binary that byte is left out if no number follows. The length of the next name has a zero as its second byte.
        if (count == 0 && input.Peek(2) is not ([6 or 7] or [6 or 7, > 0]))
            return new Values([]);
        var stored = type.Contains("bool") ? "uint8" : StoredTypes.Contains(type[0]) ? type[0] : StoredTypes.ElementAtOrDefault(
            input.ReadByte());
        var kind = stored?[0] switch { 'u' => NumberKind.Unsigned, 'i' => NumberKind.Signed, 'f' => NumberKind.Float, _ => throw Damaged };
        var size = int.Parse(stored!.AsSpan(stored.IndexOf('t', StringComparison.Ordinal) + 1), CultureInfo.InvariantCulture) / 8;
        return input.ReadValues(input.Type(kind, size) with { IsComplex = type.Contains("complex") }, count);
    }

    /// <summary>The number of dimensions, negated, and their lengths.</summary>
    private long[] ReadShape() => input.ReadInt32() is < 0 and >= -64 and var rank ? [.. input.ReadIndices(Int32, -rank)] : throw Damaged;

    private string ReadText() => Wording.Decode(input.ReadBytes(input.ReadInt32()));
}

using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Twopar.Files;

/// <summary>An array in NumPy's .npy format, whose header has been read and whose data follows.</summary>
internal sealed partial class NpyArray
{
    public const string Pickled =
        "a pickled Python object, which is refused because loading one can run code (save sparse matrices with scipy.sparse.save_npz)";

    private readonly BinaryInput input;
    private readonly string dtype;
    private readonly bool byRows;

    private NpyArray(BinaryInput input, string dtype, bool byRows, long[] shape) =>
        (this.input, this.dtype, this.byRows, Shape) = (input, dtype, byRows, shape);

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public long[] Shape { get; }

    private static TwoparException Damaged => new("The header of a NumPy array is damaged. Save it again.");

    /// <summary>The type of the entries, unless they are not numbers that can be read.</summary>
    private NumberType? Type
    {
        get
        {
            if (NumberDtype().Match(dtype) is not { Success: true, Groups: var groups })
                return null;
            var (letter, size) = (groups[2].Value[0], int.Parse(groups[3].Value, CultureInfo.InvariantCulture));
            var kind = letter is 'f' or 'c' ? NumberKind.Float : letter == 'i' ? NumberKind.Signed : NumberKind.Unsigned;
            var type = new NumberType(kind, letter == 'c' ? size / 2 : size, groups[1].Value == ">", letter == 'c');
            return type.IsSupported ? type : null;
        }
    }

    private string Description => dtype.TrimStart('<', '>', '|', '=') switch
    {
        ['O', ..] => Pickled,
        ['S' or 'U', ..] => "text",
        ['[', ..] => "an array of records",
        ['f' or 'c', ..] => "in extended precision (convert it with astype(float) or astype(complex))",
        _ => $"of the type {Wording.Quote(dtype)}",
    };

    public static NpyArray Open(BinaryInput input)
    {
        var start = input.ReadBytes(8);
        if (!start.AsSpan().StartsWith(Magic) || start[6] is < 1 or > 3)
            throw Damaged;
        var headerLength = start[6] == 1 ? input.ReadByte() + (input.ReadByte() << 8) : input.ReadInt32();
        var header = Encoding.Latin1.GetString(input.ReadBytes(headerLength));
        var (dtype, order, shape) = (DtypeKey().Match(header), OrderKey().Match(header), ShapeKey().Match(header));
        if (!dtype.Success || !order.Success || !shape.Success)
            throw Damaged;
        var lengths = shape.Groups[1].Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return new NpyArray(input, dtype.Groups[1].Value, order.Groups[1].Value == "False", Array.ConvertAll(lengths, Length));

        // Python 2 ends a long integer in L.
        static long Length(string text) =>
            long.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out var length) ? length : throw Damaged;
    }

    /// <summary>Adds the array as a matrix, or else the reason why it is none. Returns whether its data was read.</summary>
    public bool AddTo(Contents contents, string name)
    {
        if (Type is null)
            contents.Skip(name, Description);
        return Type is not null && contents.AddDense(name, Shape, byRows, _ => ReadValues());
    }

    /// <summary>The entries in the file's order.</summary>
    public Values ReadValues()
    {
        var values = input.ReadValues(
            Type ?? throw new TwoparException($"Part of a sparse matrix is {Description}."), Contents.Count(Shape));
        return input.Remaining == 0 ? values : throw new TwoparException(
            "More data follows an array than its header announces. Save each array to a file of its own, or all with numpy.savez.");
    }

    /// <summary>The distance in the file between neighbours along an axis.</summary>
    public int Step(int axis) => (int)Contents.Count(byRows ? Shape[(axis + 1)..] : Shape[..axis]);

    /// <summary>The characters of an ASCII string, whether stored in one byte or in four.</summary>
    public string ReadText() =>
        Encoding.Latin1.GetString(input.ReadBytes(Math.Min(input.Remaining, 64))).Replace("\0", "", StringComparison.Ordinal);

    [GeneratedRegex("""^([<>|=]?)([biufc])(1|2|4|8|16)$""")]
    private static partial Regex NumberDtype();

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]?(\[|[^'"]*)""")]
    private static partial Regex DtypeKey();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderKey();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(([^()]{0,1000})\)""")]
    private static partial Regex ShapeKey();
}

using System.Buffers.Binary;

namespace Twopar.Files;

/// <summary>
/// Reads MAT files of version 4. Each variable starts with five integers: a code, rows, columns, whether it is complex, and the length of
/// its name. The code's decimal digits give the byte order, a zero, the number type, and whether it is dense, text or sparse.
/// </summary>
internal static class Mat4Reader
{
    private const int HeaderLength = 20;

    private static readonly (NumberKind Kind, int Size)[] Types =
    [
        (NumberKind.Float, 8), (NumberKind.Float, 4), (NumberKind.Signed, 4), (NumberKind.Signed, 2),
        (NumberKind.Unsigned, 2), (NumberKind.Unsigned, 1),
    ];

    public static bool Recognizes(ReadOnlySpan<byte> head) => head.Length >= HeaderLength && Header(head) is not null;

    public static void Read(BinaryInput input, Contents contents)
    {
        while (input.Remaining > 0)
        {
            contents.Budget.Visit(0);
            if (Header(input.ReadBytes(HeaderLength)) is not [var code, var rows, var columns, var imaginary, var nameLength])
                throw new TwoparException("The header of a variable is damaged. Save the file again.");
            var name = Wording.Decode(input.ReadBytes(nameLength)).TrimEnd('\0');
            var type = new NumberType(Types[code / 10 % 10].Kind, Types[code / 10 % 10].Size, IsBigEndian: code >= 1000);
            var count = (long)rows * columns;
            var values = new Values(input.ReadValues(type, count).Real, imaginary == 1 ? input.ReadValues(type, count).Real : null);
            if (code % 10 == 0)
                contents.AddDense(name, [rows, columns], byRows: false, _ => values);
            else if (code % 10 == 1)
                contents.Skip(name, "text");
            else
                contents.Add(name, Sparse(values, rows, columns, contents.Budget));
        }
    }

    private static int[]? Header(ReadOnlySpan<byte> bytes)
    {
        var (header, isBigEndian) = (new int[5], BinaryPrimitives.ReadInt32BigEndian(bytes) is >= 1000 and < 1060);
        for (var k = 0; k < header.Length; k++)
            header[k] = BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * k)..]);
        if (isBigEndian)
            BinaryPrimitives.ReverseEndianness(header, header);
        var isCode = (isBigEndian || header[0] is >= 0 and < 60) && header[0] % 10 <= 2;
        return isCode && header is [_, >= 0, >= 0, 0 or 1, > 0 and < 4096] ? header : null;
    }

    /// <summary>
    /// A table with a row for each entry: its row, column, real part and any imaginary part. The last row holds the size.
    /// </summary>
    private static Coefficient Sparse(Values table, int height, int width, Budget budget)
    {
        if (height == 0 || width is not (3 or 4) || table.Imaginary is not null)
            throw new TwoparException("A sparse matrix is damaged. Save the file again.");
        var (cells, entries) = (table.Real, new TripletList(budget, height - 1));
        for (var k = 0; k < height - 1; k++)
        {
            var value = new Complex(cells[(2 * height) + k], width == 4 ? cells[(3 * height) + k] : 0);
            entries.Add(Values.Index(cells[k] - 1), Values.Index(cells[height + k] - 1), value);
        }

        return entries.Triplets.ToSparse(Values.Index(cells[height - 1]), Values.Index(cells[(2 * height) - 1]), budget);
    }
}

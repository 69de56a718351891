using System.Text;

namespace Twopar.Files;

/// <summary>Writes MAT files of version 5, uncompressed, which MATLAB, Octave, SciPy and Julia load.</summary>
internal sealed class Mat5Writer
{
    private readonly NumberWriter writer;

    private Mat5Writer(NumberWriter writer) => this.writer = writer;

    public static void Write(Stream stream, IEnumerable<OutputArray> arrays, CancellationToken cancellationToken)
    {
        var writer = new NumberWriter(stream, cancellationToken);
        writer.Write([.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by Twopar".PadRight(116)), .. new byte[8], 0, 1, .. "IM"u8]);
        foreach (var array in arrays)
            new Mat5Writer(writer).Write(array);
        writer.Flush();
    }

    /// <summary>The bytes of an element: its tag, and its data padded to a multiple of eight.</summary>
    private static long Size(long bytes) => 8 + ((bytes + 7) & ~7);

    private void Write(OutputArray array)
    {
        if (array is OutputArray.Sparse sparse)
        {
            WriteSparse(array.Name, sparse.Matrix);
        }
        else if (array is OutputArray.Text text)
        {
            Begin(array.Name, Mat5Class.Char, 0, [1, text.Value.Length], Size(2 * text.Value.Length));
            Element(Mat5Type.UInt16, Encoding.Unicode.GetBytes(text.Value));
        }
        else if (array is OutputArray.Dense dense)
        {
            int[] shape = [.. dense.Shape, 1, 1];
            var (flag, parts) = dense.IsReal ? (0, 1) : (Mat5Class.ComplexFlag, 2);
            Begin(array.Name, Mat5Class.Double | flag, 0, shape[..2], parts * Size(8 * dense.Count));
            Parts(dense.Entries, dense.Count, dense.IsReal);
        }
    }

    private void WriteSparse(string name, Coefficient matrix)
    {
        var count = (int)matrix.StoredCount;
        var (starts, rows, values) = (new int[matrix.ColumnCount + 2], new int[count], new Complex[count]);
        foreach (var entry in StoredEntries.Of(matrix))
            starts[entry.Column + 2]++;
        for (var j = 2; j < starts.Length; j++)
            starts[j] += starts[j - 1];
        foreach (var (row, column, value) in StoredEntries.Of(matrix))
        {
            var at = starts[column + 1]++;
            (rows[at], values[at]) = (row, value);
        }

        // MATLAB wants room for one entry even in a zero matrix.
        if (count == 0)
            (rows, values, count) = ([0], [0], 1);
        var bytes = Size(4L * count) + Size(4 * (matrix.ColumnCount + 1L)) + ((matrix.IsReal ? 1 : 2) * Size(8L * count));
        Begin(name, Mat5Class.Sparse | (matrix.IsReal ? 0 : Mat5Class.ComplexFlag), count, [matrix.RowCount, matrix.ColumnCount], bytes);
        Element(Mat5Type.Int32, rows);
        Element(Mat5Type.Int32, starts.AsSpan(..^1));
        Parts(values, count, matrix.IsReal);
    }

    private void Begin(string name, int flags, int capacity, int[] shape, long dataBytes)
    {
        if (name.Length > 63 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_'))
        {
            throw new TwoparException(
                $"{Wording.Quote(name)} cannot name a variable in a MAT file. Use at most 63 ASCII letters, digits or _.");
        }

        var bytes = Size(8) + Size(8) + Size(name.Length) + dataBytes;
        if (bytes > int.MaxValue)
            throw new TwoparException($"{name} is past the limit of 2 GiB for a variable in a MAT file. Write a .npz file instead.");
        Tag(Mat5Type.Matrix, bytes);
        Element(Mat5Type.UInt32, [flags, capacity]);
        Element(Mat5Type.Int32, shape);
        Element(Mat5Type.Int8, Encoding.ASCII.GetBytes(name));
    }

    private void Parts(IEnumerable<Complex> values, long count, bool isReal)
    {
        for (var part = 0; part < (isReal ? 1 : 2); part++)
        {
            Tag(Mat5Type.Double, 8 * count);
            foreach (var value in values)
                writer.Write(part == 0 ? value.Real : value.Imaginary);
        }
    }

    private void Element(Mat5Type type, ReadOnlySpan<int> values)
    {
        Tag(type, 4L * values.Length);
        foreach (var value in values)
            writer.Write(value);
        if (values.Length % 2 == 1)
            writer.Write(0);
    }

    private void Element(Mat5Type type, byte[] bytes)
    {
        Tag(type, bytes.Length);
        writer.Write([.. bytes, .. new byte[-bytes.Length & 7]]);
    }

    private void Tag(Mat5Type type, long bytes)
    {
        writer.Write((int)type);
        writer.Write((int)bytes);
    }
}

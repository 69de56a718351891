using System.IO.Compression;
using System.Text;

namespace Twopar.Files;

/// <summary>Writes .npy files of version 1.0, and .npz archives of them.</summary>
internal static class NumPyWriter
{
    /// <summary>A fixed date, so that the same arrays give the same bytes.</summary>
    private static readonly DateTime Date = new(1980, 1, 1, 12, 0, 0, DateTimeKind.Unspecified);

    /// <summary>
    /// A sparse matrix K becomes SciPy's arrays K.format, K.shape, K.data, K.indices and K.indptr; without a name, they have no prefix.
    /// </summary>
    public static void WriteArchive(Stream stream, IEnumerable<OutputArray> arrays, CancellationToken cancellationToken)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var array in arrays)
        {
            if (array is not OutputArray.Sparse { Matrix: var matrix })
            {
                Add(array.Name, writer => Write(writer, array));
                continue;
            }

            var prefix = array.Name.Length == 0 ? "" : array.Name + ".";
            var (starts, indices) = matrix is SparseCoefficient<double> real
                ? (real.RowStarts, real.ColumnIndices)
                : (((SparseCoefficient<Complex>)matrix).RowStarts, ((SparseCoefficient<Complex>)matrix).ColumnIndices);
            var data = new OutputArray.Dense(
                "", [starts[matrix.RowCount]], matrix.IsReal, StoredEntries.Of(matrix).Select(entry => entry.Value));
            Add(prefix + "format", writer => writer.Write([.. Header("|S3", []), .. "csr"u8]));
            Add(prefix + "shape", writer => Write(writer, [matrix.RowCount, matrix.ColumnCount]));
            Add(prefix + "data", writer => Write(writer, data));
            Add(prefix + "indices", writer => Write(writer, indices.AsSpan(0, starts[matrix.RowCount])));
            Add(prefix + "indptr", writer => Write(writer, starts.AsSpan(0, matrix.RowCount + 1)));
        }

        void Add(string name, Action<NumberWriter> write)
        {
            var entry = archive.CreateEntry(name + ".npy", CompressionLevel.NoCompression);
            entry.LastWriteTime = Date;
            using var member = entry.Open();
            var writer = new NumberWriter(member, cancellationToken);
            write(writer);
            writer.Flush();
        }
    }

    public static void WriteArray(Stream stream, OutputArray array, CancellationToken cancellationToken)
    {
        var writer = new NumberWriter(stream, cancellationToken);
        Write(writer, array);
        writer.Flush();
    }

    private static void Write(NumberWriter writer, OutputArray array)
    {
        if (array is OutputArray.Text text)
        {
            var characters = Encoding.UTF32.GetBytes(text.Value.Length == 0 ? "\0" : text.Value);
            writer.Write([.. Header($"<U{characters.Length / 4}", []), .. characters]);
            return;
        }

        var dense = (OutputArray.Dense)array;
        writer.Write(Header(dense.IsReal ? "<f8" : "<c16", dense.Shape));
        foreach (var entry in dense.Entries)
        {
            writer.Write(entry.Real);
            if (!dense.IsReal)
                writer.Write(entry.Imaginary);
        }
    }

    private static void Write(NumberWriter writer, ReadOnlySpan<int> indices)
    {
        writer.Write(Header("<i4", [indices.Length]));
        foreach (var index in indices)
            writer.Write(index);
    }

    /// <summary>The magic string, the version, and a dictionary padded so that the data starts at a multiple of 64 bytes.</summary>
    private static byte[] Header(string type, int[] shape)
    {
        var (order, sizes) = (shape.Length > 1 ? "True" : "False", string.Join(", ", shape) + (shape.Length == 1 ? "," : ""));
        var text = $"{{'descr': '{type}', 'fortran_order': {order}, 'shape': ({sizes}), }}";
        text = text.PadRight(((text.Length + 11 + 63) / 64 * 64) - 11) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }
}

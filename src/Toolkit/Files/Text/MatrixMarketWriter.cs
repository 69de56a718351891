using System.Text;

namespace Twopar.Files;

/// <summary>Writes Matrix Market with the shortest digits that read back exactly: coordinates if sparse, else an array.</summary>
internal static class MatrixMarketWriter
{
    public static void Write(Stream stream, Coefficient matrix, CancellationToken cancellationToken)
    {
        var (format, count) = matrix.IsSparse ? ("coordinate", $" {matrix.StoredCount}") : ("array", "");
        var banner = $"%%MatrixMarket matrix {format} {(matrix.IsReal ? "real" : "complex")} general";
        stream.Write(Encoding.ASCII.GetBytes($"{banner}\n{matrix.RowCount} {matrix.ColumnCount}{count}\n"));
        Span<byte> line = stackalloc byte[128];
        foreach (var (row, column, value) in StoredEntries.Of(matrix))
        {
            cancellationToken.ThrowIfCancellationRequested();
            var length = 0;
            if (matrix.IsSparse)
                System.Text.Unicode.Utf8.TryWrite(line, $"{row + 1} {column + 1} ", out length);
            length += NumberText.Format(value.Real, line[length..]);
            if (!matrix.IsReal)
            {
                line[length++] = (byte)' ';
                length += NumberText.Format(value.Imaginary, line[length..]);
            }

            line[length++] = (byte)'\n';
            stream.Write(line[..length]);
        }
    }
}

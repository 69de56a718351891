namespace Twopar.Files;

/// <summary>A variable for a binary file. Writers take its entries one by one, so that nothing large is copied.</summary>
internal abstract record OutputArray(string Name)
{
    public static OutputArray Of(KeyValuePair<string, Coefficient> named) => named.Value is { IsSparse: false } matrix
        ? new Dense(named.Key, [matrix.RowCount, matrix.ColumnCount], matrix.IsReal, StoredEntries.Of(matrix).Select(entry => entry.Value))
        : new Sparse(named.Key, named.Value);

    /// <summary>A scalar, a vector or a matrix, by the length of its shape, with its entries column by column.</summary>
    internal sealed record Dense(string Name, int[] Shape, bool IsReal, IEnumerable<Complex> Entries) : OutputArray(Name)
    {
        public long Count => Shape.Aggregate(1L, (count, length) => count * length);
    }

    internal sealed record Sparse(string Name, Coefficient Matrix) : OutputArray(Name);

    internal sealed record Text(string Name, string Value) : OutputArray(Name);
}

/// <summary>Writes little-endian numbers through a buffer, and heeds cancellation each time that it is full.</summary>
internal sealed class NumberWriter(Stream stream, CancellationToken cancellationToken)
{
    private readonly byte[] buffer = new byte[1 << 16];
    private int length;

    public void Write(double value) => System.Buffers.Binary.BinaryPrimitives.WriteDoubleLittleEndian(Reserve(sizeof(double)), value);

    public void Write(int value) => System.Buffers.Binary.BinaryPrimitives.WriteInt32LittleEndian(Reserve(sizeof(int)), value);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        Flush();
        stream.Write(bytes);
    }

    public void Flush()
    {
        cancellationToken.ThrowIfCancellationRequested();
        stream.Write(buffer, 0, length);
        length = 0;
    }

    private Span<byte> Reserve(int size)
    {
        if (length + size > buffer.Length)
            Flush();
        length += size;
        return buffer.AsSpan(length - size, size);
    }
}

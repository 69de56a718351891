namespace Twopar.Files;

/// <summary>
/// Reads what PETSc's binary viewer writes: big-endian objects one after another, each starting with the number of its class.
/// Nothing in the file says whether its numbers are real or complex. Only one of the two makes the objects end where the file does.
/// </summary>
internal sealed class PetscReader
{
    private const int VectorClass = 1211214, MatrixClass = 1211216, IndexSetClass = 1211218;

    /// <summary>What a dense matrix has in place of its number of entries.</summary>
    private const int Dense = -1;

    private readonly BinaryInput input;
    private readonly NumberType index;
    private readonly NumberType scalar;

    private PetscReader(Stream stream, int indexSize, bool isComplex, Budget budget)
    {
        stream.Position = 0;
        input = new BinaryInput(stream, stream.Length, budget) { IsBigEndian = true };
        (index, scalar) = (input.Type(NumberKind.Signed, indexSize), input.Type(NumberKind.Float, 8) with { IsComplex = isComplex });
    }

    /// <summary>The bytes of an index, 4 or 8 by the build, if the file is PETSc's.</summary>
    public static int? IndexSize(ReadOnlySpan<byte> head) =>
        StartsObject(head) ? 4 : head is [0, 0, 0, 0, .. var rest] && StartsObject(rest) ? 8 : null;

    public static void Read(Stream stream, int indexSize, Contents contents)
    {
        var (asReal, asComplex) = (Open(isComplex: false).Survey(), Open(isComplex: true).Survey());
        var isComplex = !asReal.IsComplete;
        var survey = isComplex ? asComplex : asReal;
        if (!survey.IsComplete)
        {
            throw new TwoparException(
                $"PETSc's object at byte {Math.Max(asReal.Reach, asComplex.Reach)} fits neither real nor complex numbers in double "
                + "precision. The file is cut short or damaged, or comes from a build with another precision.");
        }

        Open(isComplex).ReadAll(survey.Matrices, contents);
        contents.Remark($"Took its numbers for {(isComplex ? "complex" : "real")} ones in double precision, which fits its length.");

        PetscReader Open(bool isComplex) => new(stream, indexSize, isComplex, contents.Budget);
    }

    private static bool StartsObject(ReadOnlySpan<byte> bytes) =>
        System.Buffers.Binary.BinaryPrimitives.TryReadInt32BigEndian(bytes, out var kind)
        && kind is VectorClass or MatrixClass or IndexSetClass;

    /// <summary>Steps over the objects without reading their entries, and tells where the last one that it reached starts.</summary>
    private (bool IsComplete, int Matrices, long Reach) Survey()
    {
        for (var (matrices, start) = (0, 0L); ; start = input.Position)
        {
            input.Budget.Visit(0);
            if (ReadHeader() is not { } header || header.Length > input.Remaining)
                return (false, matrices, start);
            input.Skip(header.Length);
            matrices += header.Class == MatrixClass ? 1 : 0;
            if (input.Remaining == 0)
                return (true, matrices, start);

            // What follows a misjudged object is no object at all, and the blame lies with the one before.
            if (IndexSize(input.Peek(index.Size)) != index.Size)
                return (false, matrices, start);
        }
    }

    private void ReadAll(int matrices, Contents contents)
    {
        var (read, others) = (0, 0);
        while (input.Remaining > 0 && ReadHeader() is { } header)
        {
            if (header.Class != MatrixClass)
            {
                input.Skip(header.Length);
                others++;
                continue;
            }

            var name = Contents.ItemName(contents.Stem, read++, matrices);
            if (header.Entries == Dense && !contents.AddDense(name, [header.Rows, header.Columns], byRows: true, ReadScalars))
                input.Skip(header.Length);
            else if (header.Entries != Dense)
                contents.Add(name, ReadSparse(header, name, contents));
        }

        if (others > 0)
            contents.Remark($"Skipped {Wording.Count(others, "vector or index set", "vectors or index sets")}.");
    }

    /// <summary>The length of each row comes first, then the columns of all entries, then their values.</summary>
    private Coefficient ReadSparse(Header header, string name, Contents contents)
    {
        var (budget, start) = (input.Budget, input.Position);
        var lengths = input.ReadIndices(index, header.Rows);
        if (lengths.Any(length => length < 0) || lengths.Sum(length => (long)length) != header.Entries)
            throw new TwoparException($"The lengths of the rows at byte {start} do not add up to {header.Entries}: the file is damaged.");
        var (columns, rows) = (input.ReadIndices(index, header.Entries), budget.Allocate<int>((int)header.Entries));
        for (int row = 0, k = 0; row < lengths.Length; k += lengths[row++])
            rows.AsSpan(k, lengths[row]).Fill(row);
        budget.Release(lengths);
        var entries = new Triplets(rows, columns, ReadScalars(rows.Length), rows.Length);
        if (header.Rows == header.Columns && entries.Sides is (Below: false, Above: true))
            contents.Remark($"Took {name} for upper triangular. If it was a symmetric SBAIJ matrix, convert it to AIJ and save it again.");
        return entries.ToSparse(header.Rows, header.Columns, budget);
    }

    private Values ReadScalars(int count) => input.ReadValues(scalar, count);

    /// <summary>The start of the next object, or null if there is none that makes sense.</summary>
    private Header? ReadHeader()
    {
        if (ReadIntegers(2) is not [var kind, >= 0 and var rows])
            return null;
        if (kind != MatrixClass)
            return new Header(kind, rows, 1, rows, Bytes(rows, kind == VectorClass ? scalar.Stride : index.Size));
        return ReadIntegers(2) switch
        {
            [>= 0 and var columns, Dense] => new Header(kind, rows, columns, Dense, Bytes(Contents.Count([rows, columns]), scalar.Stride)),
            [>= 0 and var columns, >= 0 and var entries] =>
                new Header(kind, rows, columns, entries, Bytes(rows, index.Size) + Bytes(entries, index.Size + scalar.Stride)),
            _ => null,
        };

        // Any length past the file's will do for one that overflows.
        long Bytes(long count, int size) => Math.Min(count, input.Remaining + 1) * size;
    }

    private long[] ReadIntegers(int count)
    {
        if (input.Remaining < count * index.Size)
            return [];
        var values = input.ReadValues(index, count);
        values.Release(input.Budget);
        return Array.ConvertAll(values.Real, value => (long)value);
    }

    /// <summary>The class and size of an object, and the bytes that follow this header.</summary>
    private sealed record Header(long Class, long Rows, long Columns, long Entries, long Length);
}

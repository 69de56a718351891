namespace Twopar.Files;

/// <summary>Builds a matrix from the arrays that scipy.sparse.save_npz writes for each layout.</summary>
internal sealed class SciPySparse
{
    private readonly Func<string, Part?> parts;
    private readonly Budget budget;
    private readonly int rows;
    private readonly int columns;
    private readonly Part data;

    private SciPySparse(Func<string, Part?> parts, Budget budget)
    {
        (this.parts, this.budget) = (parts, budget);
        (rows, columns) = Get("shape").Values.Real is [var height, var width]
            ? (Budget.Length((long)height, "rows"), Budget.Length((long)width, "columns"))
            : throw new TwoparException("A sparse array should have two dimensions. Reshape it, and save it again.");
        data = Get("data");
    }

    private static TwoparException Misfit => new("The arrays of a sparse matrix do not fit together: the file is damaged.");

    private int Count => data.Values.Real.Length;

    public static Coefficient Read(string layout, Func<string, Part?> parts, Budget budget)
    {
        var matrix = new SciPySparse(parts, budget);
        var triplets = (layout, matrix.data.Array.Shape.Length) switch
        {
            ("csr", 1) => matrix.Compressed(matrix.rows),
            ("csc", 1) => Transposed(matrix.Compressed(matrix.columns)),
            ("coo", 1) => matrix.Coordinates(),
            ("dia", 2) => matrix.Diagonals(),
            ("bsr", 3) => matrix.Blocks(),
            _ => throw Misfit,
        };
        return triplets.ToSparse(matrix.rows, matrix.columns, budget);
    }

    private static Triplets Transposed(Triplets triplets) => triplets with { Rows = triplets.Columns, Columns = triplets.Rows };

    private Part Get(string name) =>
        parts(name) ?? throw new TwoparException($"A sparse matrix lacks its array \"{name}\". Save it again.");

    private int[] Indices(string name) => Get(name).Values.ToIndices(budget);

    private Triplets Compressed(int lines)
    {
        var minor = Indices("indices");
        var major = Triplets.Expand(Indices("indptr"), lines, Math.Min(minor.Length, Count), budget);
        return new Triplets(major, minor, data.Values, major.Length);
    }

    private Triplets Coordinates()
    {
        if (parts("coords") is not { } coordinates)
        {
            var (i, j) = (Indices("row"), Indices("col"));
            return i.Length == Count && j.Length == Count ? new Triplets(i, j, data.Values, Count) : throw Misfit;
        }

        if (coordinates.Array.Shape is not [2, var count] || count != Count)
            throw Misfit;
        var (both, axis, step) = (coordinates.Values.ToIndices(budget), coordinates.Array.Step(0), coordinates.Array.Step(1));
        var entries = new TripletList(budget, Count);
        for (var k = 0; k < Count; k++)
            entries.Add(both[k * step], both[axis + (k * step)], data.Values[k]);
        return entries.Triplets;
    }

    /// <summary>data[d, j] is the entry in column j of the diagonal offsets[d]. What falls outside the matrix is padding.</summary>
    private Triplets Diagonals()
    {
        var offsets = Indices("offsets");
        if (offsets.Length != data.Array.Shape[0] || offsets.Contains(int.MinValue))
            throw Misfit;
        var (entries, diagonalStep, step) = (new TripletList(budget, Count), data.Array.Step(0), data.Array.Step(1));
        for (var d = 0; d < offsets.Length; d++)
        {
            var end = Math.Min(Math.Min(columns, data.Array.Shape[1]), (long)rows + offsets[d]);
            for (var j = Math.Max(0, offsets[d]); j < end; j++)
                entries.Add(j - offsets[d], j, data.Values[(d * diagonalStep) + (j * step)]);
        }

        return entries.Triplets;
    }

    /// <summary>Compressed rows whose entries data[b] are dense blocks.</summary>
    private Triplets Blocks()
    {
        var (height, width) = (Budget.Length(data.Array.Shape[1], "rows"), Budget.Length(data.Array.Shape[2], "columns"));
        if (height == 0 || width == 0 || rows % height != 0 || columns % width != 0)
            throw Misfit;
        var blocks = Compressed(rows / height);
        if (blocks.Count > data.Array.Shape[0] || blocks.Columns.AsSpan(0, blocks.Count).ContainsAnyExceptInRange(0, (columns / width) - 1))
            throw Misfit;
        var (entries, blockStep, rowStep, step) =
            (new TripletList(budget, Count), data.Array.Step(0), data.Array.Step(1), data.Array.Step(2));
        for (var b = 0; b < blocks.Count; b++)
            for (var i = 0; i < height; i++)
                for (var j = 0; j < width; j++)
                {
                    entries.Add((blocks.Rows[b] * height) + i, (blocks.Columns[b] * width) + j,
                        data.Values[(b * blockStep) + (i * rowStep) + (j * step)]);
                }

        return entries.Triplets;
    }

    /// <summary>One of the arrays, with its entries in the file's order.</summary>
    internal sealed record Part(NpyArray Array, Values Values);
}

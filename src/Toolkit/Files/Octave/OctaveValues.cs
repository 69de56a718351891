namespace Twopar.Files;

/// <summary>The matrices that Octave saves in short form, in its text, binary and HDF5 files alike.</summary>
internal static class OctaveValues
{
    /// <summary>The row base:increment:limit. As in Octave, a limit within rounding counts as reached, and is never passed.</summary>
    public static void AddRange(Contents contents, string name, double start, double limit, double increment)
    {
        var steps = (limit - start) / increment;
        var nearest = Math.Round(steps);
        var rounding = 6 * LinearAlgebra.Scalar.Roundoff * Math.Max(Math.Abs(start), Math.Abs(limit));
        var reached = Math.Abs(start + (nearest * increment) - limit) <= rounding;

        // With the increment 0, Octave saves the length in the limit's place.
        var length = increment == 0 ? limit : (reached ? nearest : Math.Floor(steps)) + 1;
        contents.AddDense(name, [1, length > 0 ? (long)length : 0], byRows: false, count =>
        {
            contents.Budget.SpendUnbacked(8L * count, $"A range of {count} numbers");
            var values = contents.Budget.Allocate<double>(count);
            for (var k = 0; k < count; k++)
                values[k] = start + (k * increment);
            if (increment != 0)
                values[^1] = increment > 0 ? Math.Min(values[^1], limit) : Math.Max(values[^1], limit);
            return new Values(values);
        });
    }

    public static Coefficient Diagonal(int rows, int columns, Values diagonal, Budget budget)
    {
        var indices = Ascending(Math.Min(rows, columns), budget);
        return new Triplets(indices, indices, diagonal, indices.Length).Compress(rows, columns, budget);
    }

    /// <summary>The identity with its columns, or else its rows, taken in an order.</summary>
    public static Coefficient Permutation(int[] order, bool ofColumns, Budget budget)
    {
        var (ascending, ones) = (Ascending(order.Length, budget), Values.Ones(order.Length, budget));
        return new Triplets(ofColumns ? order : ascending, ofColumns ? ascending : order, ones, order.Length)
            .ToSparse(order.Length, order.Length, budget);
    }

    /// <summary>What a type that is no matrix is called in remarks.</summary>
    public static string Describe(string type) => type switch
    {
        "string" or "sq_string" or "null_string" or "null_sq_string" => "text",
        "function handle" => "a function handle",
        "class" or "object" => "an object",
        _ => $"of the type {Wording.Quote(type)}",
    };

    private static int[] Ascending(int count, Budget budget)
    {
        var indices = budget.Allocate<int>(count);
        for (var k = 0; k < count; k++)
            indices[k] = k;
        return indices;
    }
}

using Twopar.Files;

namespace Twopar.Cli;

/// <summary>A matrix, with what one pass over its entries tells.</summary>
internal sealed class MatrixSummary
{
    /// <summary>A matrix with at most so many entries is printed in full.</summary>
    private const int MostEntries = 400;

    public MatrixSummary(string name, Coefficient matrix)
    {
        (Name, Matrix) = (name, matrix);
        foreach (var (_, _, value) in StoredEntries.Of(matrix))
        {
            if (value != 0)
                Nonzeros++;
            if (Complex.IsFinite(value))
                LargestModulus = Math.Max(LargestModulus, value.Magnitude);
            else
                NotFinite++;
        }
    }

    public string Name { get; }

    public Coefficient Matrix { get; }

    public long Nonzeros { get; }

    public long NotFinite { get; }

    /// <summary>The largest among the finite entries.</summary>
    public double LargestModulus { get; }

    public bool IsSmall => (long)Matrix.RowCount * Matrix.ColumnCount <= MostEntries;

    public IEnumerable<IEnumerable<Complex>> Rows =>
        Enumerable.Range(0, Matrix.RowCount).Select(i => Enumerable.Range(0, Matrix.ColumnCount).Select(j => Matrix[i, j]));
}

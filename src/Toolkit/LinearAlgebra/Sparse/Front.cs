namespace Twopar.LinearAlgebra;

/// <summary>
/// Partial Gaussian elimination of a dense front. Only its first rows and columns are complete and may hold pivots. A column whose
/// best such entry is small beside the rest of it is delayed: it stays in the remainder, for a later front where more rows are complete.
/// Halving the columns turns nearly all the work into products.
/// </summary>
/// <param name="matrix">The front. It ends up holding the factors, and the Schur complement after them.</param>
/// <param name="complete">The number of complete rows, and of complete columns.</param>
/// <param name="tinyPivot">What takes the place of a zero pivot.</param>
internal abstract class Front<T>(Panel<T> matrix, int complete, double tinyPivot)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>A pivot is at least this share of its column's largest entry, which keeps solves stable without refinement.</summary>
    protected const double Threshold = 0.3;

    /// <summary>The columns up to which elimination goes one by one.</summary>
    protected const int Narrow = 8;

    public Panel<T> Matrix => matrix;

    /// <summary>The number of columns that have been eliminated.</summary>
    public int Pivots { get; private set; }

    public bool IsSingular { get; private set; }

    /// <summary>The entries below the diagonal of D, which are not zero in its 2×2 blocks, or null if it has no such block.</summary>
    public T[]? Subdiagonal { get; protected set; }

    protected int Complete => complete;

    /// <summary>Eliminates as many columns as it safely can.</summary>
    public void Eliminate()
    {
        // Each round changes the columns that it delays, so they get another chance.
        for (var again = complete > 0; again;)
        {
            var before = Pivots;
            Pivots = Eliminate(before, complete);
            again = Pivots < complete && PrepareRound(hasAdvanced: Pivots > before);
        }

        UpdateIfAny(0, Pivots, complete, matrix.Columns);
    }

    /// <summary>Takes pivots from the columns first … end − 1, and leaves the delayed ones, updated, from the returned index on.</summary>
    protected abstract int EliminateOneByOne(int first, int end);

    /// <summary>Applies the pivots first … next − 1 to the columns from … to − 1.</summary>
    protected abstract void Update(int first, int next, int from, int to);

    /// <summary>Exchanges two columns to which the same pivots have been applied, as they have to all between them.</summary>
    protected abstract void Exchange(int j, int k);

    /// <summary>Readies the delayed columns for another round, and tells whether that may find a pivot.</summary>
    protected abstract bool PrepareRound(bool hasAdvanced);

    /// <summary>Replaces the pivot of a column that is zero.</summary>
    protected void ReplaceZero(ref T pivot) => (pivot, IsSingular) = (Scalar.From<T>(tinyPivot), true);

    private int Eliminate(int first, int end)
    {
        if (end - first <= Narrow)
            return EliminateOneByOne(first, end);

        var middle = first + (Chunks.Count((end - first) / 2, Narrow) * Narrow);
        var next = Eliminate(first, middle);
        UpdateIfAny(first, next, middle, end);
        var delayed = middle - next;
        for (var k = 0; k < Math.Min(delayed, end - middle); k++)
            Exchange(next + k, end - 1 - k);
        var done = Eliminate(next, end - delayed);
        UpdateIfAny(next, done, end - delayed, end);
        return done;
    }

    private void UpdateIfAny(int first, int next, int from, int to)
    {
        if (first < next && from < to)
            Update(first, next, from, to);
    }
}

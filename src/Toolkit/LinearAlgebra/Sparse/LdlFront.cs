using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A symmetric front, given by its lower triangle, that becomes L D Lᵀ with the 1×1 and 2×2 threshold pivots of Duff and Reid.
/// The upper triangle is its workspace. The names of its lines are exchanged with them.
/// </summary>
/// <remarks>
/// Where all lines are complete, there is always a pivot: the largest entry, or the 2×2 block round it if that is off the diagonal.
/// </remarks>
internal sealed unsafe class LdlFront<T>(Panel<T> matrix, int complete, int[] lines, double tinyPivot)
    : Front<T>(matrix, complete, tinyPivot)
    where T : unmanaged, INumberBase<T>
{
    private const int NoPivot = -1;

    /// <summary>The columns of D Lᵀ that are written side by side, so that each cache line of L is read once.</summary>
    private const int Band = 16;

    /// <summary>
    /// The bounds on the multipliers of 1×1 and 2×2 pivots. LU takes the largest candidate of a column, but the diagonal offers no such
    /// choice. To keep the growth of the entries as small, the loose level is used only while the strict one has no pivot.
    /// </summary>
    private static readonly (double Single, double Block)[] Levels = [(1.5, 2), (1 / Threshold, 1 / Threshold)];

    private (double Single, double Block) bounds = Levels[0];

    [MethodImpl(Simd.Hot)]
    protected override int EliminateOneByOne(int first, int end)
    {
        var next = first;
        for (var j = first; j < end; j = Math.Max(j + 1, next))
        {
            var partner = FindPivot(j, next, next, end);
            if (partner == NoPivot)
                continue;
            var order = MoveTo(next, j, partner);
            if (order == 1)
                EliminateOne(next, end);
            else
                EliminateTwo(next, end);
            next += order;
        }

        return next;
    }

    protected override void Update(int first, int next, int from, int to)
    {
        var (a, depth, width) = (Matrix, next - first, to - from);
        Chunks.For(width, Chunks.ForPass(width, (long)depth * sizeof(T), Band), (j, count) => FormUpper(first, next, from + j, count));
        var rows = a.RowRange(from, a.Rows - from);
        Products.AddLower(-T.One, rows.ColumnRange(first, depth), a.Block(first, from, depth, width), rows.ColumnRange(from, width));
    }

    /// <summary>Exchanges the rows too, within the lower triangle.</summary>
    [MethodImpl(Simd.Hot)]
    protected override void Exchange(int j, int k)
    {
        if (j == k)
            return;
        (var a, j, k) = (Matrix, Math.Min(j, k), Math.Max(j, k));
        (lines[j], lines[k], a[j, j], a[k, k]) = (lines[k], lines[j], a[k, k], a[j, j]);
        a.ColumnRange(0, j).ExchangeRows(j, k);
        for (var i = j + 1; i < k; i++)
            (a[i, j], a[k, i]) = (a[k, i], a[i, j]);
        a.RowRange(k + 1, a.Rows - k - 1).ExchangeColumns(j, k);
    }

    /// <summary>
    /// A round looks for a line's partner only among its neighbours, so the pivots go first, each with its partner.
    /// The first pivot's partner is the best of all lines, and so of its neighbours too: the round cannot miss that pivot.
    /// </summary>
    protected override bool PrepareRound(bool hasAdvanced)
    {
        var next = Pivots;
        for (var level = 0; level < Levels.Length && next == Pivots; level++)
        {
            bounds = Levels[level];
            for (var j = next; j < Complete; j = Math.Max(j + 1, next))
                if (FindPivot(j, Pivots, next, Complete) is not NoPivot and var partner)
                    next += MoveTo(next, j, partner);
        }

        return next > Pivots;
    }

    /// <summary>Moves a pivot's one or two lines to <paramref name="target"/>, and returns their number.</summary>
    private int MoveTo(int target, int j, int partner)
    {
        Exchange(target, j);
        if (partner == j)
            return 1;
        Exchange(target + 1, partner == target ? j : partner);
        return 2;
    }

    /// <summary>
    /// Line j if its diagonal entry is a stable pivot, or else the one of the lines first … end − 1 that makes a stable block with it.
    /// The lines before <paramref name="active"/> have been eliminated.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private int FindPivot(int j, int active, int first, int end)
    {
        var a = Matrix;
        double diagonal = Scalar.Abs1(a[j, j]), least = LargestBeside(j, j, active) / bounds.Single;
        if (Math.Max(diagonal, least) < WeightedSum.LeastPivot)
        {
            ReplaceZero(ref a[j, j]);
            return j;
        }

        // Entries that are not finite pass into the factors, where a solve shows them.
        if (!(diagonal < least) || double.IsInfinity(least))
            return j;

        var (partner, best) = (NoPivot, WeightedSum.LeastPivot);
        for (var i = first; i < end; i++)
            if (i != j && Scalar.Abs1(Entry(i, j)) is var size && size > best)
                (partner, best) = (i, size);
        return partner != NoPivot && IsStableBlock(j, partner, active) ? partner : NoPivot;
    }

    /// <summary>Whether a 2×2 pivot has a determinant that does not cancel, and bounded multipliers.</summary>
    [MethodImpl(Simd.Hot)]
    private bool IsStableBlock(int j, int k, int active)
    {
        var block = new PivotBlock<T>(Matrix[j, j], Entry(k, j), Matrix[k, k]);
        if (Mixed.Abs(block.ReducedDeterminant) < Mixed.Abs(block.Coupling) / 2)
            return false;
        var inverse = block.Inverse();
        var moduli = new PivotBlock<double>(Mixed.Abs(inverse.First), Mixed.Abs(inverse.Coupling), Mixed.Abs(inverse.Second));
        var (first, second) = moduli.Times(LargestBeside(j, k, active), LargestBeside(k, j, active));
        return first <= bounds.Block && second <= bounds.Block;
    }

    /// <summary>The largest entry of line j from <paramref name="active"/> on, outside its pivot block with line k.</summary>
    [MethodImpl(Simd.Hot)]
    private double LargestBeside(int j, int k, int active)
    {
        var (a, kernels, skipped) = (Matrix, Kernels<T>.Current, Math.Max(j, k));
        var largest = kernels.Largest(a.At(skipped + 1, j), a.Rows - skipped - 1);
        if (k > j + 1)
            largest = Math.Max(largest, kernels.Largest(a.At(j + 1, j), k - j - 1));
        for (var i = active; i < j; i++)
            if (i != k && Scalar.Abs1(a[j, i]) is var size && size > largest)
                largest = size;
        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Entry(int i, int j) => Matrix[Math.Max(i, j), Math.Min(i, j)];

    /// <summary>Turns column k into multipliers, and updates the columns before <paramref name="end"/>.</summary>
    [MethodImpl(Simd.Hot)]
    private void EliminateOne(int k, int end)
    {
        var a = Matrix;
        a.Block(k + 1, k, end - k - 1, 1).TransposeTo(a.Block(k, k + 1, 1, end - k - 1), conjugate: false);
        Kernels<T>.Current.Scale(Mixed.Reciprocal(a[k, k]), a.At(k + 1, k), a.Rows - k - 1);
        UpdateNeighbours(k, k + 1, end);
    }

    /// <summary>The same for the columns k and k + 1.</summary>
    [MethodImpl(Simd.Hot)]
    private void EliminateTwo(int k, int end)
    {
        var a = Matrix;
        var inverse = new PivotBlock<T>(a[k, k], a[k + 1, k], a[k + 1, k + 1]).Inverse();
        ((Subdiagonal ??= new T[Complete])[k], a[k + 1, k]) = (a[k + 1, k], T.Zero);
        a.Block(k + 2, k, end - k - 2, 2).TransposeTo(a.Block(k, k + 2, 2, end - k - 2), conjugate: false);
        for (var i = k + 2; i < a.Rows; i++)
            (a[i, k], a[i, k + 1]) = inverse.Times(a[i, k], a[i, k + 1]);
        UpdateNeighbours(k, k + 2, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateNeighbours(int first, int next, int end)
    {
        var (a, kernels) = (Matrix, Kernels<T>.Current);
        for (var j = next; j < end; j++)
            kernels.Accumulate(-T.One, a.Block(j, first, a.Rows - j, next - first), a.At(first, j), a.At(j, j));
    }

    /// <summary>Writes the rows first … next − 1 of D Lᵀ into some columns of the upper triangle.</summary>
    [MethodImpl(Simd.Hot)]
    private void FormUpper(int first, int next, int from, int width)
    {
        var (a, subdiagonal) = (Matrix, Subdiagonal);
        for (var start = from; start < from + width; start += Band)
        {
            var end = Math.Min(start + Band, from + width);
            for (var k = first; k < next; k++)
            {
                if (subdiagonal is null || subdiagonal[k] == T.Zero)
                {
                    var pivot = a[k, k];
                    for (var j = start; j < end; j++)
                        a[k, j] = Mixed.Times(pivot, a[j, k]);
                    continue;
                }

                var block = new PivotBlock<T>(a[k, k], subdiagonal[k], a[k + 1, k + 1]);
                for (var j = start; j < end; j++)
                    (a[k, j], a[k + 1, j]) = block.Times(a[j, k], a[j, k + 1]);
                k++;
            }
        }
    }
}

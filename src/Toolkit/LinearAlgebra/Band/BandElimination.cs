using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Gaussian elimination of a band matrix in a window that slides down the diagonal and stays in the cache. Each stretch of rows is
/// assembled, eliminated, and stored only as wide as it turned out. So a few wide rows or row exchanges cost nothing elsewhere.
/// </summary>
internal sealed unsafe class BandElimination<T>(SparseCoefficient[] matrices, WeightedSum sum, int lower, int upper)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The diagonal stays the pivot if it is this share of the largest candidate, so that near ties widen nothing.</summary>
    private const double Threshold = 0.8;

    private const int Stretch = 512;

    private readonly int n = matrices[0].RowCount;

    /// <summary>A row of the window holds the columns i − lower … i + lower + upper.</summary>
    private readonly int width = (2 * lower) + upper + 1;

    public bool IsSingular { get; private set; }

    /// <summary>The factors, stored in the arena.</summary>
    public BandStretch<T>[] Factor(Arena<T> arena)
    {
        var stretches = new BandStretch<T>[Chunks.Count(n, Stretch)];
        Run((band, first, steps) => stretches[first / Stretch] =
            new(first, steps.Count, steps.Deepest, steps.Widest, steps.Exchanges, Pack(band, steps, arena)));
        return stretches;
    }

    /// <summary>A logarithm of the determinant, for which nothing leaves the window.</summary>
    public Complex LogDeterminant()
    {
        var determinant = new PivotProduct();
        using var reciprocals = new Scratch<T>(Stretch, 1);
        Run((band, _, steps) =>
        {
            var diagonal = reciprocals.Matrix.Column(0)[..steps.Count];
            fixed (T* entries = diagonal)
                new Panel<T>(band.Origin, 1, steps.Count, width).TransposeTo(new(entries, steps.Count), conjugate: false);
            BandStretch<T>.Include(diagonal, steps.Exchanges, determinant);
        });
        return determinant.Logarithm;
    }

    /// <summary>Hands each eliminated stretch, with its first row, to an action before the window moves on.</summary>
    private void Run(Action<Panel<T>, int, Steps> take)
    {
        var window = new T[(Math.Min(n, Stretch) + lower) * width];
        for (var first = 0; first < n; first += Math.Min(Stretch, n - first))
        {
            Compute.ThrowIfCancelled();
            var carried = first == 0 ? 0 : lower;
            window.AsSpan(window.Length - (carried * width), carried * width).CopyTo(window);
            BandStretch<T>.FlushSubnormals(window.AsSpan(0, carried * width));
            window.AsSpan(carried * width).Clear();
            fixed (T* start = window)
            {
                // Seen with this stride, the window holds the transpose: entry (i, j), counted from `first`, is band[j, i].
                var band = new Panel<T>(start + lower, 0, 0, width - 1);
                Assemble(band, first, Math.Min(n, first + carried), Math.Min(n, first + Stretch + lower));
                take(band, first, Eliminate(band, Math.Min(Stretch, n - first)));
            }
        }
    }

    private void Assemble(Panel<T> band, int first, int from, int to)
    {
        for (var k = 0; k < matrices.Length; k++)
        {
            var adder = new EntryAdder<T>(Scalar.From<T>(sum.Weights[k]), band.At(-first, -first), down: band.Stride, across: 1);
            if (sum.Weights[k] != Complex.Zero)
                matrices[k].VisitRows(from, to, ref adder);
        }

        if (sum.RowScales is { } scales)
            ScaleRows(band.At(from - first - lower, from - first), scales.AsSpan(from..to));
    }

    [MethodImpl(Simd.Hot)]
    private void ScaleRows(T* entry, ReadOnlySpan<double> scales)
    {
        foreach (var scale in scales)
            for (var end = entry + width; entry < end; entry++)
                *entry = Scalar.Times(*entry, scale);
    }

    /// <summary>Leaves multipliers below the diagonal, the pivots' reciprocals on it, and the pivot rows beside it.</summary>
    [MethodImpl(Simd.Hot)]
    private Steps Eliminate(Panel<T> band, int count)
    {
        nint down = band.Stride, deepest = 0, widest = 0, rows = lower, columns = lower + upper;
        byte[]? exchanges = null;
        var pivot = band.Origin;
        for (var j = 0; j < count; j++, pivot += down + 1)
        {
            nint depth = 0, best = 0, reach = columns;
            var largest = Scalar.Abs1(*pivot) * (1 / Threshold);
            for (nint i = 1; i <= rows; i++)
            {
                var size = Scalar.Abs1(pivot[i * down]);
                if (size != 0)
                    depth = i;
                if (size > largest)
                    (best, largest) = (i, size);
            }

            if (best != 0)
            {
                (exchanges ??= new byte[count])[j] = (byte)best;
                for (T* a = pivot, b = pivot + (best * down); a <= pivot + columns; a++, b++)
                    (*a, *b) = (*b, *a);
            }

            if (largest < WeightedSum.LeastPivot)
                (*pivot, IsSingular) = (Scalar.From<T>(sum.TinyPivot), true);
            while (reach > 0 && Scalar.Abs1(pivot[reach]) == 0)
                reach--;
            var reciprocal = *pivot = Mixed.Reciprocal(*pivot);
            for (var row = pivot + down; row <= pivot + (depth * down) && depth > 0; row += down)
                BandStretch<T>.Subtract(*row = Mixed.Times(*row, reciprocal), pivot + 1, row + 1, reach);
            (deepest, widest) = (Math.Max(deepest, depth), Math.Max(widest, reach));
        }

        return new(count, (int)deepest, (int)widest, exchanges);
    }

    [MethodImpl(Simd.Hot)]
    private static ArraySegment<T> Pack(Panel<T> band, Steps steps, Arena<T> arena)
    {
        nint count = steps.Count, deepest = steps.Deepest, widest = steps.Widest;
        var packed = arena.Take((int)(count * (1 + deepest + widest)));
        fixed (T* diagonal = packed.AsSpan())
        {
            T* pivot = band.Origin, below = diagonal + count, beside = below + (count * deepest);
            for (nint j = 0, down = band.Stride; j < count; j++, pivot += down + 1)
            {
                var reciprocal = diagonal[j] = *pivot;
                for (nint i = 1; i <= deepest; i++)
                    *below++ = pivot[i * down];
                for (nint i = 1; i <= widest; i++)
                    *beside++ = Mixed.Times(pivot[i], reciprocal);
            }
        }

        return packed;
    }

    /// <summary>The steps of a stretch: their number, their longest column of L and row of U, and their row exchanges.</summary>
    private readonly record struct Steps(int Count, int Deepest, int Widest, byte[]? Exchanges);
}

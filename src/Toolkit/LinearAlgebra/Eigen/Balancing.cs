using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Diagonal scalings by powers of two, which take the units out of an eigenproblem and round nothing.</summary>
internal static class Balancing
{
    private const int MostSweeps = 100;

    /// <summary>No factor of a similarity leaves 2^±this, so that quotients of two stay finite.</summary>
    private const int LargestExponent = 500;

    /// <summary>
    /// Factors r and c such that the rows and columns of |rᵢ aᵢⱼ cⱼ|² + |rᵢ bᵢⱼ cⱼ|² have sums near one (Lemonnier and Van Dooren).
    /// Zero rows and columns get the factor one. The iteration stops once it gains little, so patterns that cannot be balanced do no harm.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static (double[] Rows, double[] Columns) Pencil<T>(Dense<T> a, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        // Rows are scaled before anything is squared, which keeps the squares in range.
        var sizes = Dense<double>.Uninitialized(a.Rows, a.Columns);
        double[] rows = new double[a.Rows], columns = new double[a.Columns], sums = new double[a.Rows];
        for (var j = 0; j < a.Columns; j++)
            for (var i = 0; i < a.Rows; i++)
                rows[i] = Math.Max(rows[i], sizes[i, j] = Hypot(a[i, j], b[i, j]));
        for (var i = 0; i < rows.Length; i++)
            rows[i] = PowerOfTwo.Normalizing(rows[i]);

        var target = Math.Sqrt((double)a.Rows / a.Columns);
        for (var (sweep, change) = (0, double.PositiveInfinity); sweep < MostSweeps && change > 1.1; sweep++)
        {
            Compute.ThrowIfCancelled();
            Array.Clear(sums);
            for (var j = 0; j < columns.Length; j++)
                columns[j] = AddNormalized(sizes.Column(j), rows, target, sums);
            change = 1;
            for (var i = 0; i < rows.Length; i++)
            {
                var norm = sums[i] > 0 ? Math.Sqrt(sums[i]) : 1;
                (rows[i], change) = (Math.Clamp(rows[i] / norm, 1e-300, 1e300), Math.Max(change, Math.Max(norm, 1 / norm)));
            }
        }

        RoundToPowers(rows);
        RoundToPowers(columns);
        return (rows, columns);
    }

    /// <summary>
    /// The size of λ in a − λb, as a power of two, whatever units its rows and columns are in. With factors r and c it minimizes the sum of
    /// log² |rᵢ aᵢⱼ cⱼ| and log² |λ rᵢ bᵢⱼ cⱼ| over the nonzero entries, one unknown after another.
    /// </summary>
    public static double Unit(Dense<Complex> a, Dense<Complex> b)
    {
        var n = a.Rows;
        var entries = (
            from part in (int[])[0, 1]
            from i in Enumerable.Range(0, n)
            from j in Enumerable.Range(0, n)
            let size = (part == 0 ? a : b)[i, j].Magnitude
            where size > 0
            select (Unknowns: part == 0 ? (int[])[i, n + j] : [i, n + j, 2 * n], Log: Math.Log2(size))).ToArray();
        var (logs, residuals) = (new double[(2 * n) + 1], Array.ConvertAll(entries, entry => entry.Log));
        var places = entries.SelectMany((entry, k) => entry.Unknowns.Select(unknown => (unknown, k)))
            .ToLookup(place => place.unknown, place => place.k);
        for (var (sweep, change) = (0, 1.0); change > 1e-3 && (double)sweep * entries.Length < 1e6; sweep++)
        {
            change = 0;
            foreach (var place in places)
            {
                var step = -place.Average(k => residuals[k]);
                (logs[place.Key], change) = (logs[place.Key] + step, Math.Max(change, Math.Abs(step)));
                foreach (var k in place)
                    residuals[k] += step;
            }
        }

        return Math.ScaleB(1, (int)Math.Round(logs[^1]));
    }

    /// <summary>
    /// Overwrites a with D⁻¹ Pᵀ a P D. The permutation exposes the eigenvalues that are diagonal entries, and D makes each row about
    /// as long as its column. These lengths include the diagonal, which avoids harming the vectors (James, Langou and Lowery).
    /// </summary>
    /// <returns>The original index of each row, and the diagonal of D.</returns>
    public static (int[] Order, double[] Scales) Similarity<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        var (order, scales) = (new int[a.Rows], new double[a.Rows]);
        for (var i = 0; i < order.Length; i++)
            (order[i], scales[i]) = (i, 1);
        Isolate(a, order);
        var row = new T[a.Rows];
        for (var sweep = 0; sweep < MostSweeps && Equalize(a, scales, row); sweep++)
            Compute.ThrowIfCancelled();
        return (order, scales);
    }

    /// <summary>P D x: vectors of the balanced matrix as those of the original. The argument is spent.</summary>
    [MethodImpl(Simd.Hot)]
    public static Dense<T> Undo<T>(Dense<T> x, int[] order, double[] scales)
        where T : unmanaged, INumberBase<T>
    {
        var copy = new T[x.Rows];
        for (var j = 0; j < x.Columns; j++)
        {
            var column = x.Column(j);
            column.CopyTo(copy);
            for (var i = 0; i < copy.Length; i++)
                column[order[i]] = Scalar.Times(copy[i], scales[i]);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Hypot<T>(T x, T y)
        where T : unmanaged
    {
        var square = Scalar.AbsSquared(x) + Scalar.AbsSquared(y);
        return Vectors.IsSafeSquare(square) ? Math.Sqrt(square) : double.Hypot(Scalar.Abs(x), Scalar.Abs(y));
    }

    /// <summary>Returns the factor that gives the scaled column the target length, and adds its squares to the rows' sums.</summary>
    [MethodImpl(Simd.Hot)]
    private static double AddNormalized(ReadOnlySpan<double> column, double[] rows, double target, double[] sums)
    {
        double largest = 0, square = 0;
        for (var i = 0; i < column.Length; i++)
            largest = column[i] * rows[i] > largest ? column[i] * rows[i] : largest;
        if (largest == 0)
            return 1;
        var factor = 1 / Math.Max(largest, 1e-300);
        for (var i = 0; i < column.Length; i++)
            square += Scalar.AbsSquared(column[i] * rows[i] * factor);
        factor *= target / Math.Sqrt(Math.Max(square, 1));
        for (var i = 0; i < column.Length; i++)
            sums[i] += Scalar.AbsSquared(column[i] * rows[i] * factor);
        return factor;
    }

    private static void RoundToPowers(double[] factors)
    {
        foreach (ref var factor in factors.AsSpan())
            factor = double.IsNormal(factor) ? Math.ScaleB(1, Math.ILogB(factor * Math.Sqrt(2))) : 1;
    }

    /// <summary>Moves rows with nothing off the diagonal to the bottom, and such columns to the top, as long as there are any.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Isolate<T>(Dense<T> a, int[] order)
        where T : unmanaged, INumberBase<T>
    {
        for (int first = 0, end = a.Rows, before = -1; end - first != before;)
        {
            before = end - first;
            for (var k = end - 1; k >= first; k--)
            {
                if (IsIsolated(a, k, first, end, asRow: true))
                    Exchange(a, order, k, --end);
            }

            for (var k = first; k < end; k++)
            {
                if (IsIsolated(a, k, first, end, asRow: false))
                    Exchange(a, order, k, first++);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsIsolated<T>(Dense<T> a, int k, int first, int end, bool asRow)
        where T : unmanaged, INumberBase<T>
    {
        var i = first;
        while (i < end && (i == k || (asRow ? a[k, i] : a[i, k]) == T.Zero))
            i++;
        return i == end;
    }

    private static void Exchange<T>(Dense<T> a, int[] order, int k, int target)
        where T : unmanaged, INumberBase<T>
    {
        a.ExchangeColumns(k, target);
        for (var j = 0; j < a.Columns && k != target; j++)
            (a[k, j], a[target, j]) = (a[target, j], a[k, j]);
        (order[k], order[target]) = (order[target], order[k]);
    }

    /// <summary>One sweep of Osborne's iteration. Returns whether it changed anything.</summary>
    [MethodImpl(Simd.Hot)]
    private static bool Equalize<T>(Dense<T> a, double[] scales, T[] row)
        where T : unmanaged, INumberBase<T>
    {
        var changed = false;
        for (var k = 0; k < row.Length; k++)
        {
            for (var j = 0; j < row.Length; j++)
                row[j] = a[k, j];
            double down = Vectors.Norm<T>(a.Column(k)), across = Vectors.Norm<T>(row);
            if (!double.IsNormal(down) || !double.IsNormal(across))
                continue;
            var present = Math.ILogB(scales[k]);
            var wanted = present + (int)Math.Round((Math.Log2(across) - Math.Log2(down)) / 2);
            var factor = Math.ScaleB(1, Math.Clamp(wanted, -LargestExponent, LargestExponent) - present);
            if ((down * factor) + (across / factor) >= 0.95 * (down + across))
                continue;
            Vectors.Scale(Scalar.From<T>(factor), a.Column(k));
            for (var j = 0; j < row.Length; j++)
                a[k, j] = j == k ? row[j] : Scalar.Over(row[j], factor);
            (scales[k], changed) = (scales[k] * factor, true);
        }

        return changed;
    }
}

using System.Runtime.CompilerServices;
using Term = (double Weight, Twopar.Coefficient Matrix);

namespace Twopar.LinearAlgebra;

/// <summary>The smallest and the largest of some sums of moduli.</summary>
internal readonly record struct Extremes(double Least, double Most)
{
    public double Spread => Most / Least;

    [MethodImpl(Simd.Hot)]
    public static Extremes Of(ReadOnlySpan<double> sums, bool skipZeros = false)
    {
        var (least, most) = (double.PositiveInfinity, 0.0);
        foreach (var sum in sums)
        {
            if (sum > most)
                most = sum;
            if (sum < least && !(skipZeros && sum == 0))
                least = sum;
        }

        return new(least, most);
    }

    /// <summary>Bounds on the row or column sums of Σ weight·|A|, from those of its terms.</summary>
    public static Extremes Bound(IReadOnlyList<Term> terms, bool rows)
    {
        double least = 0, most = 0;
        foreach (var (weight, matrix) in terms)
        {
            var sums = rows ? matrix.Magnitudes.Rows : matrix.Magnitudes.Columns;
            (least, most) = (least + (weight * sums.Least), most + (weight * sums.Most));
        }

        return new(least, most);
    }

    public Extremes With(Extremes other) => new(Math.Min(Least, other.Least), Math.Max(Most, other.Most));
}

/// <summary>What one pass over |A| tells. The norm, equilibration and row scaling mostly need no more than this.</summary>
internal sealed record Magnitudes(Extremes Rows, Extremes Columns, double LargestEntry)
{
    /// <summary>The rows and columns in one of the <see cref="Pieces"/>.</summary>
    public const int PieceLength = 4096;

    /// <summary>For a long narrow band, the same for each stretch of its diagonal. Otherwise there are none.</summary>
    public Magnitudes[] Pieces { get; private init; } = [];

    /// <summary>√(‖A‖₁ ‖A‖∞), which the 2-norm does not exceed.</summary>
    public double NormBound => Math.Sqrt(Rows.Most) * Math.Sqrt(Columns.Most);

    public static Magnitudes Of(Coefficient a)
    {
        if (a is SparseCoefficient { RowCount: > 4 * PieceLength, Bandwidths: ( <= 32, <= 32) } band && a.RowCount == a.ColumnCount)
            return OfBand(band);
        var (rows, columns, largest) = Sums([(1, a)]);
        return new(Extremes.Of(rows), Extremes.Of(columns), largest);
    }

    /// <summary>The row and column sums of Σ weight·|A|, and the largest entry of any of its terms.</summary>
    public static (double[] Rows, double[] Columns, double Largest) Sums(IReadOnlyList<Term> terms)
    {
        double[] rows = Memory.Zeroed<double>(terms[0].Matrix.RowCount), columns = Memory.Zeroed<double>(terms[0].Matrix.ColumnCount);
        var largest = 0.0;
        foreach (var (weight, matrix) in terms)
        {
            var adder = new Adder(weight, rows, columns, 0);
            matrix.Visit(ref adder);
            largest = Math.Max(largest, adder.Largest);
        }

        return (rows, columns, largest);
    }

    /// <summary>Sums piece by piece in the cache, with no array as long as the matrix.</summary>
    private static Magnitudes OfBand(SparseCoefficient a)
    {
        const int Run = 32;
        var margin = a.Bandwidths.Lower + a.Bandwidths.Upper;
        var pieces = new Magnitudes[Chunks.Count(a.RowCount, PieceLength)];
        Chunks.For(pieces.Length, Run, (start, count) =>
        {
            double[] rows = new double[PieceLength + (4 * margin)], columns = new double[rows.Length];
            for (var k = start; k < start + count; k++)
            {
                int first = k * PieceLength, length = Math.Min(PieceLength, a.RowCount - first);
                var adder = new Adder(1, rows, columns, first - (2 * margin));
                a.VisitRows(Math.Max(first - margin, 0), Math.Min(first + length + margin, a.RowCount), ref adder);
                var own = (2 * margin)..((2 * margin) + length);
                pieces[k] = new(Extremes.Of(rows.AsSpan(own)), Extremes.Of(columns.AsSpan(own)), adder.Largest);
                Array.Clear(rows);
                Array.Clear(columns);
            }
        });

        var whole =
            pieces.Aggregate((x, y) => new(x.Rows.With(y.Rows), x.Columns.With(y.Columns), Math.Max(x.LargestEntry, y.LargestEntry)));
        return whole with { Pieces = pieces };
    }

    private struct Adder(double weight, double[] rows, double[] columns, int origin) : IEntryVisitor
    {
        public double Largest { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<T>(int row, int column, T value)
            where T : unmanaged, INumberBase<T>
        {
            var size = weight * Mixed.Abs(value);
            rows[row - origin] += size;
            columns[column - origin] += size;
            if (size > Largest)
                Largest = size;
        }
    }
}

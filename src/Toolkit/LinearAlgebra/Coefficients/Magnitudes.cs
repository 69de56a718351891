using System.Runtime.CompilerServices;
using Term = (double Weight, Twopar.Coefficient Matrix);

namespace Twopar.LinearAlgebra;

/// <summary>The smallest and the largest of some sums of moduli, and where the largest is.</summary>
internal readonly record struct Extremes(double Least, double Most, int Heaviest)
{
    public double Spread => Most / Least;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Extremes Of(ReadOnlySpan<double> sums, bool skipZeros = false)
    {
        var (least, most, heaviest) = (double.PositiveInfinity, 0.0, 0);
        for (var i = 0; i < sums.Length; i++)
        {
            if (sums[i] > most)
                (most, heaviest) = (sums[i], i);
            if (sums[i] < least && !(skipZeros && sums[i] == 0))
                least = sums[i];
        }

        return new(least, most, heaviest);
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

        return new(least, most, 0);
    }
}

/// <summary>What one pass over |A| tells. The norm, equilibration and row scaling mostly need no more than this.</summary>
internal sealed record Magnitudes(Extremes Rows, Extremes Columns, double LargestEntry)
{
    public static Magnitudes Of(Coefficient a)
    {
        if (a is SparseCoefficient { IsNearlyEmpty: true } sparse)
        {
            var (rows, columns, largest) = sparse.WithoutEmptyLines().Magnitudes;
            return new(
                new(a.NonzeroRows.Length < a.RowCount ? 0 : rows.Least, rows.Most, largest > 0 ? a.NonzeroRows[rows.Heaviest] : 0),
                new(a.NonzeroColumns.Length < a.ColumnCount ? 0 : columns.Least, columns.Most, largest > 0 ? a.NonzeroColumns[columns.Heaviest] : 0),
                largest);
        }

        var (rowSums, columnSums, largestEntry) = Sums([(1, a)]);
        return new(Extremes.Of(rowSums), Extremes.Of(columnSums), largestEntry);
    }

    /// <summary>The row and column sums of Σ weight·|A|, and the largest entry of any of its terms.</summary>
    public static (double[] Rows, double[] Columns, double Largest) Sums(IReadOnlyList<Term> terms)
    {
        var (rows, columns, largest) = (Zeros(terms[0].Matrix.RowCount), Zeros(terms[0].Matrix.ColumnCount), 0.0);
        foreach (var (weight, matrix) in terms)
        {
            var adder = new Adder(weight, rows, columns);
            matrix.Visit(ref adder);
            largest = Math.Max(largest, adder.Largest);
        }

        return (rows, columns, largest);
    }

    private static double[] Zeros(int length)
    {
        var zeros = Memory.Uninitialized<double>(length);
        Array.Clear(zeros);
        return zeros;
    }

    private struct Adder(double weight, double[] rows, double[] columns) : IEntryVisitor
    {
        public double Largest { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<T>(int row, int column, T value)
            where T : unmanaged, INumberBase<T>
        {
            var size = weight * Mixed.Abs(value);
            rows[row] += size;
            columns[column] += size;
            if (size > Largest)
                Largest = size;
        }
    }
}

using System.Runtime.CompilerServices;
using Term = (double Weight, Twopar.Coefficient Matrix);

namespace Twopar.LinearAlgebra;

/// <summary>Diagonal scalings by powers of two that give all rows and columns of B = Σ weight·|A| about the same sum.</summary>
internal static class Equilibration
{
    /// <summary>Sums within this ratio of each other need no scaling.</summary>
    private const double Tolerated = 128;

    private const int Sweeps = 40;

    /// <summary>The factors of the rows and of the columns, or null if the matrices are well scaled as they are.</summary>
    public static (double[] Rows, double[] Columns)? Of(IReadOnlyList<Term> terms)
    {
        var (rowSums, columnSums) = (new double[terms[0].Matrix.RowCount], new double[terms[0].Matrix.ColumnCount]);
        foreach (var (weight, matrix) in terms)
        {
            var sums = new AbsoluteSums(weight, rowSums, columnSums);
            matrix.Visit(ref sums);
        }

        if (Spread(rowSums) <= Tolerated && Spread(columnSums) <= Tolerated)
            return null;

        var (rows, columns) = (Array.ConvertAll(rowSums, _ => 1.0), Array.ConvertAll(columnSums, _ => 1.0));
        for (var sweep = 0; sweep < Sweeps && Math.Max(Spread(rowSums), Spread(columnSums)) > 1.2; sweep++)
        {
            for (var i = 0; i < rows.Length; i++)
                rows[i] /= rowSums[i] > 0 ? Math.Sqrt(rowSums[i]) : 1;
            for (var i = 0; i < columns.Length; i++)
                columns[i] /= columnSums[i] > 0 ? Math.Sqrt(columnSums[i]) : 1;
            Array.Clear(rowSums);
            Array.Clear(columnSums);
            foreach (var (weight, matrix) in terms)
            {
                var sums = new AbsoluteSums(weight, rowSums, columnSums);
                matrix.Scaled(rows, columns).Visit(ref sums);
            }
        }

        rows = Array.ConvertAll(rows, PowerOfTwo);
        return (rows, terms.All(term => term.Matrix.IsSymmetric || term.Matrix.IsHermitian) ? rows : Array.ConvertAll(columns, PowerOfTwo));
    }

    private static double PowerOfTwo(double factor) => Math.ScaleB(1, (int)Math.Round(Math.Log2(factor)));

    /// <summary>The ratio of the largest sum to the smallest that is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Spread(double[] sums)
    {
        var (least, most) = (double.PositiveInfinity, 0.0);
        foreach (var sum in sums)
        {
            if (sum > most)
                most = sum;
            if (sum < least && sum > 0)
                least = sum;
        }

        return most / least;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Some rows of A x for a real x, each summed with its rounding errors (Ogita, Rump and Oishi's Dot2). A complex matrix counts as
/// a real one with twice the rows: the real and the imaginary part of each in turn.
/// </summary>
internal readonly ref struct CompensatedRows(Dense<double> room)
{
    /// <summary>The columns that the room must have.</summary>
    public const int Width = 3;

    private readonly Span<double> high = room.Column(0);
    private readonly Span<double> low = room.Column(1);
    private readonly Span<double> size = room.Column(2);

    /// <summary>A row's sum. Its low part may be the larger, where the terms have cancelled.</summary>
    public DoubleDouble this[int row] => DoubleDouble.Sum(high[row], low[row]);

    /// <summary>A row of |A| |x|.</summary>
    public double Size(int row) => size[row];

    /// <summary>Forms the rows from <paramref name="first"/> on, for the vector of every <paramref name="stride"/>-th number.</summary>
    public void Multiply(Coefficient matrix, int first, ReadOnlySpan<double> x, int stride)
    {
        switch (matrix)
        {
            case DenseCoefficient<double> real:
                Multiply(real.Entries, first, x, stride);
                break;
            case DenseCoefficient<Complex> complex:
                Multiply(complex.Entries, first, x, stride);
                break;
            case SparseCoefficient<double> real:
                Multiply(real, real.Values, 1, first, x, stride);
                break;
            case SparseCoefficient<Complex> complex:
                Multiply(complex, MemoryMarshal.Cast<Complex, double>(complex.Values.AsSpan()), 2, first, x, stride);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double entry, double factor, ref double high, ref double low, ref double size)
    {
        var product = DoubleDouble.Product(entry, factor);
        var sum = DoubleDouble.Sum(high, product.High);
        (high, low, size) = (sum.High, low + (sum.Low + product.Low), size + Math.Abs(product.High));
    }

    [MethodImpl(Simd.Hot)]
    private void Multiply(SparseCoefficient pattern, ReadOnlySpan<double> values, int parts, int first, ReadOnlySpan<double> x, int stride)
    {
        var (starts, columns) = (pattern.RowStarts, pattern.ColumnIndices);
        for (int row = first, k = 0; k < high.Length; row++)
        {
            for (var part = 0; part < parts; part++, k++)
            {
                double sum = 0, error = 0, moduli = 0;
                for (int p = starts[row], end = starts[row + 1]; p < end; p++)
                    Add(values[(p * parts) + part], x[columns[p] * stride], ref sum, ref error, ref moduli);
                (high[k], low[k], size[k]) = (sum, error, moduli);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Multiply<T>(Dense<T> matrix, int first, ReadOnlySpan<double> x, int stride)
        where T : unmanaged, INumberBase<T>
    {
        room.Clear();
        var highs = MemoryMarshal.Cast<double, Vector<double>>(high);
        var lows = MemoryMarshal.Cast<double, Vector<double>>(low);
        var sizes = MemoryMarshal.Cast<double, Vector<double>>(size);
        for (var j = 0; j < matrix.Columns; j++)
        {
            var column = MemoryMarshal.Cast<T, double>(matrix.Column(j)[first..])[..high.Length];
            var entries = MemoryMarshal.Cast<double, Vector<double>>(column);
            var factor = new Vector<double>(x[j * stride]);
            for (var i = 0; i < entries.Length; i++)
            {
                var product = entries[i] * factor;
                var sum = highs[i] + product;
                var part = sum - highs[i];
                lows[i] += highs[i] - (sum - part) + (product - part) + Vector.FusedMultiplyAdd(entries[i], factor, -product);
                (highs[i], sizes[i]) = (sum, sizes[i] + Vector.Abs(product));
            }

            for (var i = entries.Length * Vector<double>.Count; i < column.Length; i++)
                Add(column[i], x[j * stride], ref high[i], ref low[i], ref size[i]);
        }
    }
}

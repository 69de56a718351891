using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A column-major view of pinned memory, without bounds checks: what a <see cref="Dense{T}"/> becomes inside the kernels.
/// </summary>
internal readonly unsafe struct Panel<T>(T* origin, int rows, int columns, int stride)
    where T : unmanaged, INumberBase<T>
{
    public readonly T* Origin = origin;
    public readonly int Rows = rows;
    public readonly int Columns = columns;
    public readonly int Stride = stride;

    /// <summary>The view of a matrix that a <c>fixed</c> statement has pinned at <paramref name="origin"/>.</summary>
    public Panel(T* origin, in Dense<T> matrix)
        : this(origin, matrix.Rows, matrix.Columns, matrix.Stride)
    {
    }

    /// <summary>One column.</summary>
    public Panel(T* origin, int length)
        : this(origin, length, 1, length)
    {
    }

    public ref T this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Origin[row + ((nint)column * Stride)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* At(int row, int column) => Origin + row + ((nint)column * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Panel<T> Block(int row, int column, int rows, int columns) => new(Origin + row + ((nint)column * Stride), rows, columns, Stride);

    /// <summary>The view whose op is the given block of op(this).</summary>
    public Panel<T> Block(Op op, int row, int column, int rows, int columns) =>
        op == Op.None ? Block(row, column, rows, columns) : Block(column, row, columns, rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Panel<T> RowRange(int first, int count) => new(Origin + first, count, Columns, Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Panel<T> ColumnRange(int first, int count) => new(Origin + ((nint)first * Stride), Rows, count, Stride);

    [MethodImpl(Simd.Hot)]
    public void CopyTo(Panel<T> target)
    {
        for (var j = 0; j < Columns; j++)
            new Span<T>(At(0, j), Rows).CopyTo(new Span<T>(target.At(0, j), Rows));
    }

    [MethodImpl(Simd.Hot)]
    public void ExchangeRows(int i, int k)
    {
        T* x = Origin + i, y = Origin + k;
        for (nint j = i == k ? 0 : Columns, stride = Stride; j > 0; j--, x += stride, y += stride)
            (*x, *y) = (*y, *x);
    }

    [MethodImpl(Simd.Hot)]
    public void ExchangeColumns(int j, int k)
    {
        T* x = At(0, j), y = At(0, k);
        for (nint i = 0, rows = j == k ? 0 : Rows; i < rows; i++)
            (x[i], y[i]) = (y[i], x[i]);
    }

    /// <summary>Writes the transpose, or the adjoint, into <paramref name="target"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public void TransposeTo(Panel<T> target, bool conjugate)
    {
        const int Band = 32;
        var hasSquares = typeof(T) == typeof(double) && Avx.IsSupported;
        for (var first = 0; first < Rows; first += Band)
        {
            var (count, j) = (Math.Min(Band, Rows - first), 0);
            for (; hasSquares && count >= 4 && j + 4 <= Columns; j += 4)
            {
                // The last square overlaps the one before it, if the rows do not come out even.
                for (var i = 0; i < count; i += 4)
                {
                    var row = first + Math.Min(i, count - 4);
                    TransposeSquare((double*)At(row, j), Stride, (double*)target.At(j, row), target.Stride);
                }
            }

            for (; j < Columns; j++)
            {
                T* from = At(first, j), to = target.At(j, first);
                for (var i = 0; i < count; i++, to += target.Stride)
                    *to = conjugate ? Scalar.Conj(from[i]) : from[i];
            }
        }
    }

    /// <summary>Transposes four rows and columns in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransposeSquare(double* from, nint across, double* to, nint down)
    {
        for (var half = 0; half < 2; half++, from += 2, to += 2 * down)
        {
            var even = Vector256.Create(Vector128.Load(from), Vector128.Load(from + (2 * across)));
            var odd = Vector256.Create(Vector128.Load(from + across), Vector128.Load(from + (3 * across)));
            Avx.UnpackLow(even, odd).Store(to);
            Avx.UnpackHigh(even, odd).Store(to + down);
        }
    }
}

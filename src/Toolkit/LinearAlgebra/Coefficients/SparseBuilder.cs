using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Collects compressed rows one after another. Each row's columns are distinct, and may come in any order.</summary>
internal sealed class SparseBuilder<T>(int rows, int columns, int capacity)
    where T : unmanaged, INumberBase<T>
{
    private readonly int[] starts = Memory.Zeroed<int>(rows + 1);
    private int[] indices = Memory.Uninitialized<int>(capacity);
    private T[] values = Memory.Uninitialized<T>(capacity);
    private int row;
    private int count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, T value)
    {
        if (count == indices.Length)
            Resize((int)Math.Min((2L * count) + 4, Array.MaxLength));
        (indices[count], values[count]) = (column, value);
        count++;
    }

    [MethodImpl(Simd.Hot)]
    public void EndRow()
    {
        var start = starts[row];
        starts[++row] = count;
        for (var p = start + 1; p < count; p++)
            if (indices[p - 1] > indices[p])
            {
                Array.Sort(indices, values, start, count - start);
                return;
            }
    }

    public SparseCoefficient<T> Build()
    {
        Resize(count);
        return new SparseCoefficient<T>(rows, columns, starts, indices, values);
    }

    private void Resize(int length)
    {
        Array.Resize(ref indices, length);
        Array.Resize(ref values, length);
    }
}

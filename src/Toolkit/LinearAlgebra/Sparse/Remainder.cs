using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The Schur complement that a front leaves for its parent, column after column. Of a symmetric one, only the lower triangle is kept.
/// </summary>
internal readonly unsafe struct Remainder<T>(T[] data, int offset, int order, bool isSymmetric)
    where T : unmanaged, INumberBase<T>
{
    public static long Length(long order, bool isSymmetric) => isSymmetric ? order * (order + 1) / 2 : order * order;

    /// <summary>A copy in an array of its own.</summary>
    public Remainder<T> Copy()
    {
        var copy = Memory.Lasting<T>((int)Length(order, isSymmetric));
        data.AsSpan(offset, copy.Length).CopyTo(copy);
        return new(copy, 0, order, isSymmetric);
    }

    public void CopyFrom(Panel<T> block)
    {
        var self = this;
        Chunks.ForColumns<T>(order, (first, count) => self.CopyFrom(block, first, first + count));
    }

    /// <summary>Adds line k to line places[k] of a front. The places ascend, but for those of the first, delayed lines.</summary>
    public void AddTo(Panel<T> front, int[] places, int delayed)
    {
        var self = this;
        Chunks.ForColumns<T>(order, (first, count) => self.AddTo(front, places, delayed, first, first + count));
    }

    /// <summary>The whole matrix.</summary>
    public Dense<T> ToDense()
    {
        var self = this;
        return Dense<T>.Create(order, order, (i, j) => i < self.FirstRow(j) ? self.Entry(j, i) : self.Entry(i, j));
    }

    private T Entry(int i, int j) => Column(j)[i - FirstRow(j)];

    private int FirstRow(int j) => isSymmetric ? j : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Column(int j) =>
        data.AsSpan(offset + (isSymmetric ? (int)(j * ((2L * order) - j + 1) / 2) : j * order), order - FirstRow(j));

    [MethodImpl(Simd.Hot)]
    private void CopyFrom(Panel<T> block, int first, int end)
    {
        for (var j = first; j < end; j++)
            new Span<T>(block.At(FirstRow(j), j), order - FirstRow(j)).CopyTo(Column(j));
    }

    [MethodImpl(Simd.Hot)]
    private void AddTo(Panel<T> front, int[] places, int delayed, int first, int end)
    {
        for (var j = first; j < end; j++)
        {
            fixed (T* from = Column(j))
            fixed (int* rows = &places[FirstRow(j)])
            {
                var (column, length) = (places[j], (nint)order - FirstRow(j));
                var to = front.At(0, column);
                if (isSymmetric && j < delayed)
                {
                    for (nint i = 0; i < length; i++)
                        front[Math.Max(rows[i], column), Math.Min(rows[i], column)] += from[i];
                }
                else
                {
                    for (nint i = 0; i < length; i++)
                        to[rows[i]] += from[i];
                }
            }
        }
    }
}

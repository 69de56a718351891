using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Right-hand sides in pinned memory, group after group. A row of a group is one <typeparamref name="TSides"/>.</summary>
internal readonly unsafe struct SideGroups<TSides>(TSides* origin, int rows, int count)
    where TSides : unmanaged
{
    private const int CacheLine = 64;

    public int Rows => rows;

    public int Count => count;

    /// <summary>The first row of a group.</summary>
    public TSides* this[int group]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => origin + ((nint)group * rows);
    }

    /// <summary>Memory for some groups, with room to align them.</summary>
    public static Scratch<double> Rent(int rows, int count) =>
        new(checked((int)((((long)rows * count * sizeof(TSides)) + CacheLine) / sizeof(double))), 1);

    /// <summary>The first address from which no register straddles two cache lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TSides* Aligned(double* memory) => (TSides*)(((nint)memory + CacheLine - 1) & -CacheLine);

    /// <summary>Fills the last rows with the given ones of b, and the spare lanes with zeros.</summary>
    [MethodImpl(Simd.Hot)]
    public void Load<TVector>(Dense<TVector> b, int[] order)
        where TVector : unmanaged, INumberBase<TVector>
    {
        var width = sizeof(TSides) / sizeof(TVector);
        if (b.Columns < count * width)
            new Span<TSides>(this[count] - order.Length, order.Length).Clear();
        for (var j = 0; j < b.Columns; j++)
        {
            var source = b.Column(j);
            var target = (TVector*)(this[(j / width) + 1] - order.Length) + (j % width);
            for (var i = 0; i < order.Length; i++, target += width)
                *target = source[order[i]];
        }
    }

    /// <summary>Copies the last rows to the given ones of b.</summary>
    [MethodImpl(Simd.Hot)]
    public void Store<TVector>(int[] order, Dense<TVector> b)
        where TVector : unmanaged, INumberBase<TVector>
    {
        var width = sizeof(TSides) / sizeof(TVector);
        for (var j = 0; j < b.Columns; j++)
        {
            var target = b.Column(j);
            var source = (TVector*)(this[(j / width) + 1] - order.Length) + (j % width);
            for (var i = 0; i < order.Length; i++, source += width)
                target[order[i]] = *source;
        }
    }
}

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Adds weight·entry to its place in pinned memory, given the distances between rows and between columns.</summary>
internal readonly unsafe struct EntryAdder<T>(T weight, T* origin, nint down, nint across) : IEntryVisitor
    where T : unmanaged, INumberBase<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Visit<TEntry>(int row, int column, TEntry value)
        where TEntry : unmanaged, INumberBase<TEntry> => origin[(row * down) + (column * across)] += Mixed.Times(value, weight);
}

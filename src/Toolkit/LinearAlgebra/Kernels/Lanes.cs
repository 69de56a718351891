using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The body of a loop over columns of doubles, one register at a time.</summary>
internal interface ILaneOperation
{
    /// <summary>Works on the doubles from <paramref name="i"/> on: a whole register, or the fewer that are left.</summary>
    void At(nint i, nint count);
}

/// <summary>The loop itself.</summary>
internal static class Lanes<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>The body is inlined twice: with a constant count, which removes all masks, and once more for the remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TOperation>(ref TOperation operation, nint length)
        where TOperation : struct, ILaneOperation
    {
        var whole = length & -TSimd.Count;
        for (nint i = 0; i < whole; i += TSimd.Count)
            operation.At(i, TSimd.Count);
        if (whole < length)
            operation.At(whole, length & (TSimd.Count - 1));
    }
}

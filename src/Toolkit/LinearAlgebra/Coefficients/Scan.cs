using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>Searches through real or complex numbers.</summary>
internal static class Scan
{
    /// <summary>The position of the first NaN or infinity, or −1.</summary>
    public static int IndexOfNonFinite<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var at = IndexOfNonFinitePart(MemoryMarshal.Cast<T, double>(values));
        return at >= 0 && Scalar.IsComplex<T>() ? at / 2 : at;
    }

    [MethodImpl(Simd.Hot)]
    private static int IndexOfNonFinitePart(ReadOnlySpan<double> parts)
    {
        var blocks = MemoryMarshal.Cast<double, Vector<double>>(parts);
        var block = 0;
        while (block < blocks.Length && Vector.LessThanAll(Vector.Abs(blocks[block]), new Vector<double>(double.PositiveInfinity)))
            block++;
        for (var i = block * Vector<double>.Count; i < parts.Length; i++)
            if (!double.IsFinite(parts[i]))
                return i;
        return -1;
    }
}

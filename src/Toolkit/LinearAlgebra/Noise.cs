using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>Seeded numbers, uniform in [−1, 1), by SplitMix64. Unlike <see cref="Random"/>'s, they are the same on every runtime.</summary>
internal sealed class Noise(int seed)
{
    private ulong state = (ulong)seed * 0xD1342543DE82EF95;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill<T>(Span<T> values)
        where T : unmanaged
    {
        var counter = state;
        foreach (ref var value in MemoryMarshal.Cast<T, double>(values))
        {
            var z = counter += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            value = ((long)(z ^ (z >> 31)) >> 10) * Scalar.Roundoff;
        }

        state = counter;
    }

    public Dense<T> Matrix<T>(int rows, int columns)
        where T : unmanaged, INumberBase<T>
    {
        var matrix = Dense<T>.Uninitialized(rows, columns);
        Fill<T>(matrix.Data);
        return matrix;
    }
}

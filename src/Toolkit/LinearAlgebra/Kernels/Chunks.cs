using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>How work is cut up. The cuts depend on sizes alone, never on the cores, so that sums have the same order everywhere.</summary>
internal static class Chunks
{
    /// <summary>The bytes of a pass over memory from which other cores repay the time to wake them.</summary>
    public const int ParallelBytes = 1 << 20;

    /// <summary>The bytes of a block that is read several times, and so should stay in the second-level cache.</summary>
    public const int CacheBytes = 1 << 18;

    /// <summary>The most partial sums of one reduction.</summary>
    private const int MostParts = 64;

    public static int Count(int length, int step) => (int)(((long)length + step - 1) / step);

    /// <summary>
    /// A multiple of <paramref name="unit"/> that cuts a length into equal chunks of about <paramref name="most"/> or less.
    /// </summary>
    public static int Even(int length, int most, int unit) =>
        Count(length <= most ? length : Count(length, Count(length, most)), unit) * unit;

    /// <summary>The step of a parallel pass over <paramref name="length"/> items of <paramref name="bytes"/> each.</summary>
    public static int ForPass(int length, long bytes, int unit) =>
        Count(Count(length, (int)Math.Clamp(length * bytes / (ParallelBytes / 2), 1, MostParts)), unit) * unit;

    /// <summary>Runs body(first, count) for each chunk, on all cores.</summary>
    public static void For(int length, int step, Action<int, int> body) =>
        Compute.For(length == 0 ? 0 : Count(length, step), chunk => body(chunk * step, Math.Min(step, length - (chunk * step))));

    /// <summary>Runs body(first, count) over the columns of a square matrix, on all cores if it is large.</summary>
    public static void ForColumns<T>(int order, Action<int, int> body)
    {
        var bytes = (long)order * Unsafe.SizeOf<T>();
        if (order * bytes < 2 * ParallelBytes)
            body(0, order);
        else
            For(order, ForPass(order, bytes, 1), body);
    }
}

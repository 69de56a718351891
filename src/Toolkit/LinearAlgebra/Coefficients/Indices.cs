using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Index lists and permutations.</summary>
internal static class Indices
{
    /// <summary>first, first + 1, … as <paramref name="count"/> numbers.</summary>
    public static int[] Range(int count, int first = 0) => [.. Enumerable.Range(first, count)];

    public static int[] Filled(int count, int value)
    {
        var result = Memory.Uninitialized<int>(count);
        Array.Fill(result, value);
        return result;
    }

    /// <summary>The positions of the marks that are set.</summary>
    public static int[] Where(ReadOnlySpan<bool> marks)
    {
        var result = new int[marks.Count(true)];
        if (result.Length == marks.Length)
            return Range(result.Length);
        for (int k = 0, next = 0; k < result.Length; next = result[k++] + 1)
            result[k] = next + marks[next..].IndexOf(true);
        return result;
    }

    /// <summary>For each of 0 … size − 1 its position in a list of distinct indices, or −1.</summary>
    [MethodImpl(Simd.Hot)]
    public static int[] Positions(ReadOnlySpan<int> list, int size)
    {
        var result = Filled(size, -1);
        for (var k = 0; k < list.Length; k++)
            result[list[k]] = k;
        return result;
    }

    /// <summary>The number of entries of an ascending list that are less than a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LowerBound(ReadOnlySpan<int> sorted, int value)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = sorted[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Turns counts into their running sums.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Accumulate(Span<int> counts)
    {
        for (var i = 1; i < counts.Length; i++)
            counts[i] = checked(counts[i] + counts[i - 1]);
    }

    /// <summary>Row i of the target ← row rows[i] of the source.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Gather<T>(Dense<T> source, ReadOnlySpan<int> rows, Dense<T> target)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < source.Columns; j++)
        {
            Span<T> from = source.Column(j), to = target.Column(j);
            for (var i = 0; i < rows.Length; i++)
                to[i] = from[rows[i]];
        }
    }

    /// <summary>Row rows[i] of the target ← row i of the source.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Scatter<T>(Dense<T> source, ReadOnlySpan<int> rows, Dense<T> target)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < source.Columns; j++)
        {
            Span<T> from = source.Column(j), to = target.Column(j);
            for (var i = 0; i < rows.Length; i++)
                to[rows[i]] = from[i];
        }
    }

    /// <summary>The indices sorted by their keys, stably, and where each key's run starts. Negative keys are left out.</summary>
    public static (int[] Starts, int[] Members) Group(ReadOnlySpan<int> keys, int keyCount)
    {
        var starts = new int[keyCount + 1];
        foreach (var key in keys)
            if (key >= 0)
                starts[key]++;
        Accumulate(starts);
        var members = new int[starts[keyCount]];
        for (var i = keys.Length - 1; i >= 0; i--)
            if (keys[i] >= 0)
                members[--starts[keys[i]]] = i;
        return (starts, members);
    }

    /// <summary>Whether a permutation is a product of an odd number of exchanges.</summary>
    public static bool IsOdd(ReadOnlySpan<int> permutation)
    {
        var seen = new bool[permutation.Length];
        var odd = false;
        for (var start = 0; start < seen.Length; start++)
            for (var i = start; !seen[i]; i = permutation[i])
            {
                seen[i] = true;
                odd ^= i != start;
            }

        return odd;
    }
}

namespace Twopar.LinearAlgebra;

/// <summary>
/// Arrays that disposed factors left behind, for the next ones: fresh memory costs a page fault for every page.
/// They are held weakly, so the collector may still take them.
/// </summary>
internal sealed class SpareArrays
{
    private readonly List<WeakReference<Array>> spares = [];

    /// <summary>An array of this length or up to twice as long, with any contents.</summary>
    public T[] Rent<T>(int length)
        where T : unmanaged
    {
        lock (spares)
        {
            for (var k = spares.Count - 1; k >= 0; k--)
            {
                if (!spares[k].TryGetTarget(out var spare))
                {
                    spares.RemoveAt(k);
                }
                else if (spare is T[] array && array.Length >= length && array.Length / 2 <= length)
                {
                    spares.RemoveAt(k);
                    return array;
                }
            }
        }

        return Memory.Lasting<T>(length);
    }

    public void Return(Array array)
    {
        lock (spares)
            spares.Add(new(array));
    }
}

/// <summary>Storage for factors whose size only pivoting decides. It is cut from a few large slabs.</summary>
internal sealed class Arena<T>(SpareArrays spares, double expected)
    where T : unmanaged, INumberBase<T>
{
    private const int LargestSlab = 1 << 24;

    private readonly List<T[]> slabs = [];
    private double held;
    private int used;

    /// <summary>A piece with any contents. Several threads may take pieces at once.</summary>
    public ArraySegment<T> Take(int length)
    {
        lock (slabs)
        {
            if (slabs.Count == 0 || length > slabs[^1].Length - used)
            {
                slabs.Add(spares.Rent<T>(Math.Max(length, (int)Math.Min(Math.Max(expected - held, expected / 4), LargestSlab))));
                (held, used) = (held + slabs[^1].Length, 0);
            }

            used += length;
            return new(slabs[^1], used - length, length);
        }
    }

    /// <summary>Hands the slabs on. No piece may be used afterwards.</summary>
    public void Release()
    {
        slabs.ForEach(spares.Return);
        slabs.Clear();
    }
}

using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>Large allocations, and how much room there is for them.</summary>
internal static unsafe class Memory
{
    private const int HugePage = 2 << 20;

    private const int LeastToCollect = 32 << 20;

    /// <summary>A job that holds more takes a second or so, beside which a full collection is short.</summary>
    private const int LeastToTrim = 256 << 20;

    /// <summary>Linux's MADV_HUGEPAGE.</summary>
    private const int PreferHugePages = 14;

    /// <summary>The C library's madvise, or zero.</summary>
    private static readonly nint Advise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out var address)
            ? address
            : 0;

    private static long sinceCollection;

    /// <summary>The bytes that this process may use: the machine's memory, or its container's limit.</summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>An array that the caller fills entirely.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged => PreferringHugePages(GC.AllocateUninitializedArray<T>(Announced<T>(length)));

    /// <summary>An array of zeros.</summary>
    public static T[] Zeroed<T>(int length)
        where T : unmanaged => PreferringHugePages(new T[Announced<T>(length)]);

    /// <summary>An array that the caller fills entirely, and that lives long. A large one is never moved by the collector.</summary>
    public static T[] Lasting<T>(int length)
        where T : unmanaged =>
        PreferringHugePages(GC.AllocateUninitializedArray<T>(Announced<T>(length), pinned: (long)length * sizeof(T) >= HugePage));

    /// <summary>
    /// Hands the memory of dead arrays back to the system, between the stages of a job that holds so many bytes. The collector would
    /// keep it for later, though it seldom fits the arrays of the next stage. A job that is small, or small beside the heap, does nothing.
    /// </summary>
    public static void Trim(double bytes)
    {
        if (bytes > LeastToTrim && bytes > GC.GetTotalMemory(forceFullCollection: false) / 4)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>
    /// Left alone, the collector lets dead large arrays grow as big as the live ones, and fresh memory is slow to touch.
    /// This collects whenever large arrays worth an eighth of the heap have been made, which keeps the cost in proportion.
    /// </summary>
    private static int Announced<T>(int length)
        where T : unmanaged
    {
        var bytes = (long)length * sizeof(T);
        if (bytes < HugePage)
            return length;
        var before = Interlocked.Add(ref sinceCollection, bytes) - bytes;
        if (before > Math.Max(LeastToCollect, GC.GetTotalMemory(forceFullCollection: false) / 8))
        {
            Interlocked.Exchange(ref sinceCollection, bytes);
            GC.Collect();
        }

        return length;
    }

    /// <summary>On Linux, huge pages save a large new array most of the page faults of its first use.</summary>
    private static T[] PreferringHugePages<T>(T[] array)
        where T : unmanaged
    {
        if ((long)array.Length * sizeof(T) >= 2 * HugePage)
        {
            fixed (T* first = array)
                AskForHugePages((nint)first, (nint)(first + array.Length));
        }

        return array;
    }

    private static void AskForHugePages(nint start, nint end)
    {
        (start, end) = ((start + HugePage - 1) & -HugePage, end & -HugePage);
        if (Advise != 0)
            _ = ((delegate* unmanaged<nint, nint, int, int>)Advise)(start, end - start, PreferHugePages);
    }
}

using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>Large allocations, and how much room there is for them.</summary>
internal static unsafe class Memory
{
    private const int HugePage = 2 << 20;

    /// <summary>Linux's MADV_HUGEPAGE.</summary>
    private const int PreferHugePages = 14;

    /// <summary>The C library's madvise, or zero.</summary>
    private static readonly nint Advise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out var address) ? address : 0;

    /// <summary>The bytes that this process may use: the machine's memory, or its container's limit.</summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>An array that the caller fills entirely. On Linux a large one asks for huge pages, which saves most page faults.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        if ((long)length * sizeof(T) >= 2 * HugePage)
        {
            fixed (T* first = array)
                AskForHugePages((nint)first, (nint)(first + length));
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

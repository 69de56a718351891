namespace Twopar.LinearAlgebra;

/// <summary>Large allocations, and how much room there is for them.</summary>
internal static class Memory
{
    /// <summary>The bytes that this process may use: the machine's memory, or its container's limit.</summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>An array that the caller fills entirely.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged => GC.AllocateUninitializedArray<T>(length);
}

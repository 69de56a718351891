using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Keeps an OpenBLAS on the calling thread for the length of a call, and then gives its host's setting back.
/// Our loops share the work among the cores, and its own threads would spin against them.
/// </summary>
internal sealed unsafe class BlasThreads
{
    /// <summary>What openblas_get_parallel says of a build.</summary>
    private const int Sequential = 0, OpenMp = 2;

    /// <summary>One for each OpenBLAS in the process, by the address of a function of it, since several libraries may share it.</summary>
    private static readonly ConcurrentDictionary<nint, BlasThreads> Known = new();

    private readonly Lock gate = new();
    private readonly int threading;
    private readonly delegate* unmanaged<int> getCount, getOpenMpCount;
    private readonly delegate* unmanaged<int, void> setCount, setOpenMpCount;

    /// <summary>The flag of recent OpenMP builds which says that the host has chosen a count, which then overrules OpenMP's.</summary>
    private readonly int* isCountExplicit;

    private int holders;
    private int hostCount;

    private BlasThreads(nint library)
    {
        threading = ((delegate* unmanaged<int>)Symbol("openblas_get_parallel"))();
        getCount = (delegate* unmanaged<int>)Symbol("openblas_get_num_threads");
        setCount = (delegate* unmanaged<int, void>)Symbol("openblas_set_num_threads");
        if (threading != OpenMp)
            return;
        getOpenMpCount = (delegate* unmanaged<int>)Symbol("omp_get_max_threads");
        setOpenMpCount = (delegate* unmanaged<int, void>)Symbol("omp_set_num_threads");
        isCountExplicit = (int*)Symbol("blas_is_num_threads_set_explicitly");

        nint Symbol(string name) => NativeLibrary.TryGetExport(library, name, out var address) ? address : 0;
    }

    /// <summary>Whether several threads may call it at once, each without starting more. A sequential build may have no locks.</summary>
    public bool IsReentrant => threading != Sequential && (threading != OpenMp || setOpenMpCount != null);

    /// <summary>The OpenBLAS that a library is or is linked to, or null if it has another BLAS.</summary>
    public static BlasThreads? Of(nint library) =>
        library != 0 && NativeLibrary.TryGetExport(library, "openblas_get_parallel", out var function)
            ? Known.GetOrAdd(function, _ => new BlasThreads(library))
            : null;

    /// <summary>The count for the whole process is 1 from the first of our calls that overlap to the last.</summary>
    private void ChangeHolders(int change)
    {
        lock (gate)
        {
            if (holders == 0)
                hostCount = getCount();
            if (holders == 0 && hostCount != 1)
                setCount(1);
            if ((holders += change) == 0 && hostCount != 1)
                setCount(hostCount);
        }
    }

    /// <summary>
    /// Lasts until it is disposed, on the same thread. Calls take turns if the build is not reentrant.
    /// An OpenMP build takes its count from the calling thread's OpenMP setting at every call, whatever it was told before.
    /// Any other build has one count for the whole process.
    /// </summary>
    internal readonly ref struct Hold
    {
        private readonly BlasThreads? blas;
        private readonly int openMpCount;
        private readonly bool holdsProcess;

        public Hold(BlasThreads? blas)
        {
            this.blas = blas;
            if (blas is not { IsReentrant: true })
            {
                blas?.gate.Enter();
                return;
            }

            holdsProcess = blas.threading != OpenMp || (blas.isCountExplicit != null && *blas.isCountExplicit != 0);
            if (holdsProcess)
                blas.ChangeHolders(1);
            if (blas.threading != OpenMp)
                return;
            openMpCount = blas.getOpenMpCount();
            blas.setOpenMpCount(1);
        }

        public void Dispose()
        {
            if (blas is { IsReentrant: false })
                blas.gate.Exit();
            if (holdsProcess)
                blas!.ChangeHolders(-1);
            if (openMpCount > 0)
                blas!.setOpenMpCount(openMpCount);
        }
    }
}

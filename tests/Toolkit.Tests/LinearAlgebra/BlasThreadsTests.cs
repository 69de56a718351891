using System.Runtime.InteropServices;
using Twopar.LinearAlgebra;

namespace Twopar.Tests.LinearAlgebra;

/// <summary>The number of OpenBLAS's threads may belong to the whole process, so these tests run while no others do.</summary>
[Collection(nameof(InstructionPathTests))]
public sealed class BlasThreadsTests
{
    private const int HostCount = 2;

    [NativeBackendFact]
    public void Overlapping_calls_run_on_one_thread_and_the_last_gives_the_host_its_setting_back()
    {
        var (count, setCount) = HostControls();
        var before = count();
        setCount(HostCount);
        using (new BlasThreads.Hold(OpenBlas.Instance!.Threads))
        {
            using (Compute.Use(Backend.Native))
                LuTests.CheckFactors<double>(300, 300);
            Assert.Equal(1, count());
        }

        Assert.Equal(HostCount, count());
        using (Compute.Use(Backend.Native))
            LuTests.CheckFactors<double>(300, 300);
        Assert.Equal(HostCount, count());
        setCount(before);
    }

    /// <summary>How a host program reads and sets the count that OpenBLAS goes by.</summary>
    private static (Get Count, Set SetCount) HostControls()
    {
        const int OpenMp = 2;
        var library = NativeLibraries.TryLoad(OpenBlas.Names);
        return Function<Get>("openblas_get_parallel")() == OpenMp
            ? (Function<Get>("omp_get_max_threads"), Function<Set>("openblas_set_num_threads") + Function<Set>("omp_set_num_threads"))
            : (Function<Get>("openblas_get_num_threads"), Function<Set>("openblas_set_num_threads"));

        T Function<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, name));
    }

    private delegate int Get();

    private delegate void Set(int count);
}

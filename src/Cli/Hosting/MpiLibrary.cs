using System.Runtime.InteropServices;
using Twopar.LinearAlgebra;

namespace Twopar.Cli;

/// <summary>
/// The C functions of the system's Open MPI or MPICH. Their signatures are the standard's, but their constants differ.
/// A handle is an address in Open MPI and an int in MPICH, and either is passed in one register.
/// </summary>
internal sealed class MpiLibrary
{
    /// <summary>The environment variable that names the library's file, for an MPI that is not found by its usual name.</summary>
    public const string Variable = "TWOPAR_MPI";

    /// <summary>MPI_THREAD_SERIALIZED, in both: any thread may call, one at a time.</summary>
    public const int ThreadSerialized = 2;

    private static readonly string[] OpenMpiFiles = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] MpichFiles = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    private MpiLibrary(nint library)
    {
        (World, Byte, StatusIgnore) = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out var world)
            ? (world, NativeLibrary.GetExport(library, "ompi_mpi_byte"), 0)
            : (0x44000000, 0x4c00010d, 1);
        InitThread = Bind<InitThreadCall>("MPI_Init_thread");
        (CommRank, CommSize) = (Bind<CommCall>("MPI_Comm_rank"), Bind<CommCall>("MPI_Comm_size"));
        (Send, Recv, Iprobe) = (Bind<SendCall>("MPI_Send"), Bind<RecvCall>("MPI_Recv"), Bind<IprobeCall>("MPI_Iprobe"));
        Finalise = Bind<FinalizeCall>("MPI_Finalize");

        T Bind<T>(string name) => NativeLibrary.TryGetExport(library, name, out var address)
            ? Marshal.GetDelegateForFunctionPointer<T>(address)
            : throw new TwoparException($"The MPI library has no {name}. Set {Variable} to the libmpi of Open MPI or MPICH.");
    }

    public delegate int InitThreadCall(nint argc, nint argv, int required, out int provided);

    public delegate int CommCall(nint comm, out int value);

    public delegate int SendCall(ref byte buffer, int count, nint type, int destination, int tag, nint comm);

    public delegate int RecvCall(ref byte buffer, int count, nint type, int source, int tag, nint comm, nint status);

    public delegate int IprobeCall(int source, int tag, nint comm, out int flag, nint status);

    public delegate int FinalizeCall();

    /// <summary>How many ranks the launcher says that it started; null if there is none that says so.</summary>
    public static int? Launched => OpenMpiRanks ?? MpichRanks;

    public nint World { get; }

    public nint Byte { get; }

    public nint StatusIgnore { get; }

    public InitThreadCall InitThread { get; }

    public CommCall CommRank { get; }

    public CommCall CommSize { get; }

    public SendCall Send { get; }

    public RecvCall Recv { get; }

    public IprobeCall Iprobe { get; }

    public FinalizeCall Finalise { get; }

    private static int? OpenMpiRanks => Number("OMPI_COMM_WORLD_SIZE");

    private static int? MpichRanks => Number("PMI_SIZE");

    /// <summary>The library that belongs to the launcher. With the other one, each rank would believe itself alone.</summary>
    public static MpiLibrary Load()
    {
        var files = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named ? [named]
            : OpenMpiRanks is not null ? OpenMpiFiles
            : MpichRanks is not null ? [.. MpichFiles, .. OpenMpiFiles]
            : (string[])[.. OpenMpiFiles, .. MpichFiles];
        return NativeLibraries.TryLoad(files) is not 0 and var library ? new(library) : throw new TwoparException(
            $"--mpi needs Open MPI or MPICH, and there is no {Wording.List(files, " or ")}. Install one, as with "
            + $"apt-get install openmpi-bin, or set {Variable} to its library. Then run: mpirun -n 3 twopar sweep … --mpi");
    }

    private static int? Number(string variable) => NumberArgument.ParseWhole(Environment.GetEnvironmentVariable(variable) ?? "", least: 1);
}

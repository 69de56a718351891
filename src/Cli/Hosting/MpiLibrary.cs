using System.Runtime.InteropServices;
using Twopar.LinearAlgebra;

namespace Twopar.Cli;

/// <summary>
/// The C functions of the system's Open MPI or MPICH. Their signatures are the standard's, but their constants differ.
/// A handle is an address in Open MPI and an int in MPICH, and either is passed in one register.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    /// <summary>The environment variable that names the library's file, for an MPI that is not found by its usual name.</summary>
    public const string Variable = "TWOPAR_MPI";

    /// <summary>MPI_THREAD_SERIALIZED, in both: any thread may call, one at a time.</summary>
    private const int ThreadSerialized = 2;

    private const int Tag = 0;

    private static readonly string[] OpenMpiFiles = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] MpichFiles = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    private readonly nint library;
    private readonly nint world;
    private readonly nint byteType;
    private readonly nint statusIgnore;

    private MpiLibrary(nint library)
    {
        this.library = library;
        (world, byteType, statusIgnore) = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out var address)
            ? (address, Export("ompi_mpi_byte"), 0)
            : (0x44000000, 0x4c00010d, 1);
    }

    /// <summary>How many ranks the launcher says that it started; null if there is none that says so.</summary>
    public static int? Launched => OpenMpiRanks ?? MpichRanks;

    public int Rank => OfWorld("MPI_Comm_rank");

    public int Size => OfWorld("MPI_Comm_size");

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

    /// <summary>Starts MPI, and says whether any thread may call it.</summary>
    public bool Start()
    {
        int provided;
        Check(((delegate* unmanaged<nint, nint, int, int*, int>)Export("MPI_Init_thread"))(0, 0, ThreadSerialized, &provided));
        return provided >= ThreadSerialized;
    }

    public void Send(int rank, byte[] bytes)
    {
        var send = (delegate* unmanaged<byte*, int, nint, int, int, nint, int>)Export("MPI_Send");
        fixed (byte* buffer = bytes)
            Check(send(buffer, bytes.Length, byteType, rank, Tag, world));
    }

    public bool HasMessage(int rank)
    {
        int flag;
        Check(((delegate* unmanaged<int, int, nint, int*, nint, int>)Export("MPI_Iprobe"))(rank, Tag, world, &flag, statusIgnore));
        return flag != 0;
    }

    public byte[] Receive(int rank, int count)
    {
        var bytes = new byte[count];
        var receive = (delegate* unmanaged<byte*, int, nint, int, int, nint, nint, int>)Export("MPI_Recv");
        fixed (byte* buffer = bytes)
            Check(receive(buffer, count, byteType, rank, Tag, world, statusIgnore));
        return bytes;
    }

    public void Finish() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    private static void Check(int code)
    {
        if (code != 0)
            throw new TwoparException($"MPI failed with the error code {code}.");
    }

    private static int? Number(string variable) => NumberArgument.ParseWhole(Environment.GetEnvironmentVariable(variable) ?? "", least: 1);

    private int OfWorld(string name)
    {
        int value;
        Check(((delegate* unmanaged<nint, int*, int>)Export(name))(world, &value));
        return value;
    }

    private nint Export(string name) => NativeLibrary.TryGetExport(library, name, out var address)
        ? address
        : throw new TwoparException($"The MPI library has no {name}. Set {Variable} to the libmpi of Open MPI or MPICH.");
}

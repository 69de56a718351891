using System.Runtime.InteropServices;

namespace Twopar.Cli;

/// <summary>The processes that mpirun has started, and messages of bytes between them. Several threads may use it.</summary>
internal sealed class Ranks
{
    /// <summary>A message is its length, and then its bytes. MPI keeps the order of one sender's messages.</summary>
    private const int Tag = 0;

    /// <summary>MPI's own waiting keeps a core busy, so a rank that waits sleeps for so long between looks.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(2);

    private readonly MpiLibrary mpi = MpiLibrary.Load();
    private readonly Lock gate = new();

    /// <summary>Starts MPI, which a process can do only once.</summary>
    public Ranks()
    {
        Check(mpi.InitThread(0, 0, MpiLibrary.ThreadSerialized, out var provided));
        Check(mpi.CommRank(mpi.World, out var own));
        Check(mpi.CommSize(mpi.World, out var count));
        (Own, Count) = (own, count);
        if (provided < MpiLibrary.ThreadSerialized)
            throw new TwoparException("This MPI was built without support for threads. Use one that has MPI_THREAD_SERIALIZED.");
        if (count == 1 && MpiLibrary.Launched is > 1 and var launched)
        {
            throw new TwoparException($"{launched} ranks were started, but the MPI library sees one, so it is not the launcher's. "
                + $"Set {MpiLibrary.Variable} to the libmpi that belongs to this mpirun.");
        }
    }

    /// <summary>This process's rank, from 0.</summary>
    public int Own { get; }

    public int Count { get; }

    public void Send(int rank, byte[] message)
    {
        lock (gate)
        {
            foreach (var part in (byte[][])[BitConverter.GetBytes(message.Length), message])
                Check(mpi.Send(ref MemoryMarshal.GetArrayDataReference(part), part.Length, mpi.Byte, rank, Tag, mpi.World));
        }
    }

    /// <summary>Waits for the next message from any of some ranks.</summary>
    public (int Rank, byte[] Message) Receive(IReadOnlyCollection<int> senders, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var rank in senders)
            {
                if (TryReceive(rank) is { } message)
                    return (rank, message);
            }

            Thread.Sleep(Pause);
        }
    }

    /// <summary>Ends MPI, once every rank gets here. A rank that fails just exits, upon which the launcher ends the others.</summary>
    public void Finish() => Check(mpi.Finalise());

    private static void Check(int code)
    {
        if (code != 0)
            throw new TwoparException($"MPI failed with the error code {code}.");
    }

    private byte[]? TryReceive(int rank)
    {
        lock (gate)
        {
            Check(mpi.Iprobe(rank, Tag, mpi.World, out var hasArrived, mpi.StatusIgnore));
            return hasArrived == 0 ? null : Bytes(BitConverter.ToInt32(Bytes(sizeof(int))));
        }

        byte[] Bytes(int count)
        {
            var bytes = new byte[count];
            Check(mpi.Recv(ref MemoryMarshal.GetArrayDataReference(bytes), count, mpi.Byte, rank, Tag, mpi.World, mpi.StatusIgnore));
            return bytes;
        }
    }
}

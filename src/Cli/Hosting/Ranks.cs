namespace Twopar.Cli;

/// <summary>The processes that mpirun has started, and messages of bytes between them. Several threads may use it.</summary>
internal sealed class Ranks
{
    /// <summary>MPI's own waiting keeps a core busy, so a rank that waits sleeps for so long between looks.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(2);

    private readonly MpiLibrary mpi = MpiLibrary.Load();
    private readonly Lock gate = new();

    /// <summary>Starts MPI, which a process can do only once.</summary>
    public Ranks()
    {
        if (!mpi.Start())
            throw new TwoparException("This MPI was built without support for threads. Use one that has MPI_THREAD_SERIALIZED.");
        (Own, Count) = (mpi.Rank, mpi.Size);
        if (Count == 1 && MpiLibrary.Launched is > 1 and var launched)
        {
            throw new TwoparException($"{launched} ranks were started, but the MPI library sees one, so it is not the launcher's. "
                + $"Set {MpiLibrary.Variable} to the libmpi that belongs to this mpirun.");
        }
    }

    /// <summary>This process's rank, from 0.</summary>
    public int Own { get; }

    public int Count { get; }

    /// <summary>Sends a message's length, and then its bytes. MPI keeps the order of one sender's messages.</summary>
    public void Send(int rank, byte[] message)
    {
        lock (gate)
        {
            mpi.Send(rank, BitConverter.GetBytes(message.Length));
            mpi.Send(rank, message);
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
    public void Finish() => mpi.Finish();

    private byte[]? TryReceive(int rank)
    {
        lock (gate)
            return mpi.HasMessage(rank) ? mpi.Receive(rank, BitConverter.ToInt32(mpi.Receive(rank, sizeof(int)))) : null;
    }
}

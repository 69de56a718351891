using System.Runtime.ExceptionServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A loop that its caller works through, and that pool threads join while cores are spare. All loops of the process share one
/// count of spare cores. So an inner loop costs next to nothing while an outer one fills the machine, and spreads once that ends.
/// </summary>
internal sealed class ParallelLoop(int count, Action<int> body, CancellationToken cancellation)
{
    private const int SpinsBeforeSleep = 60;

    private static int spareCores = Environment.ProcessorCount - 1;

    private readonly object gate = new();
    private int taken;
    private int finished;
    private int helpers;
    private int failedAt = int.MaxValue;
    private ExceptionDispatchInfo? failure;

    /// <summary>Runs the loop. Of several exceptions, that of the lowest index arrives, as in a plain loop.</summary>
    public void Run()
    {
        Work();
        if (Volatile.Read(ref finished) < count)
            AwaitHelpers();
        failure?.Throw();
    }

    private void Work()
    {
        for (int index; (index = Interlocked.Increment(ref taken) - 1) < count;)
        {
            if (index < Volatile.Read(ref failedAt))
                Step(index);
            if (Interlocked.Increment(ref finished) == count)
            {
                lock (gate)
                    Monitor.Pulse(gate);
            }
        }
    }

    private void Step(int index)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            Recruit(count - 1 - index);
            body(index);
        }
        catch (Exception exception)
        {
            lock (gate)
            {
                if (index < failedAt)
                    (failedAt, failure) = (index, ExceptionDispatchInfo.Capture(exception));
            }
        }
    }

    private void Recruit(int remaining)
    {
        while (Volatile.Read(ref helpers) < remaining && Volatile.Read(ref spareCores) is > 0 and var spare)
        {
            if (Interlocked.CompareExchange(ref spareCores, spare - 1, spare) != spare)
                continue;
            Interlocked.Increment(ref helpers);
            ThreadPool.QueueUserWorkItem(static loop => loop.Help(), this, preferLocal: false);
        }
    }

    private void Help()
    {
        Work();
        Interlocked.Increment(ref spareCores);
    }

    /// <summary>Waits for the steps that helpers have begun, and meanwhile lends this core to their inner loops.</summary>
    private void AwaitHelpers()
    {
        Interlocked.Increment(ref spareCores);
        for (var spin = default(SpinWait); spin.Count < SpinsBeforeSleep && Volatile.Read(ref finished) < count;)
            spin.SpinOnce(sleep1Threshold: -1);
        lock (gate)
        {
            while (Volatile.Read(ref finished) < count)
                Monitor.Wait(gate);
        }

        Interlocked.Decrement(ref spareCores);
    }
}

using System.Runtime.CompilerServices;
using Twopar.LinearAlgebra;

namespace Twopar.Files;

/// <summary>The limits on reading one file, and how much of them is spent. Every large array of a reader comes from here.</summary>
internal sealed class Budget(long memory, CancellationToken cancellationToken)
{
    /// <summary>How deep structs and cells may nest.</summary>
    public const int MaxDepth = 32;

    /// <summary>How many variables, fields and items a file may hold.</summary>
    public const int MaxVariables = 1_000_000;

    /// <summary>
    /// The bytes that a file may call for without holding them: row starts of a nearly empty matrix, a range, packed zeros.
    /// </summary>
    public const long MaxUnbacked = 1L << 30;

    /// <summary>The compression ratio up to which data counts as held. Real numbers stay far below it.</summary>
    public const int OrdinaryRatio = 200;

    /// <summary>Deflate cannot expand data by more than this factor.</summary>
    public const int DeflateRatio = 1032;

    /// <summary>What <see cref="SpendUnbacked"/> calls data that expands too far.</summary>
    public const string Bomb = "Data that unpacks to over 200 times its size (a decompression bomb, or zeros better saved as sparse)";

    private int variables;
    private long allocated;
    private long unbacked;

    public Budget(CancellationToken cancellationToken)
        : this(Memory.Available / 4 * 3, cancellationToken)
    {
    }

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>A count from a header as an array length.</summary>
    public static int Length(long count, string what) =>
        count < 0 ? throw new TwoparException($"The number of {what} is negative or too large: the file is damaged.")
        : count > Array.MaxLength - 1 ? throw new TwoparException(
            Wording.Invariant($"{count:N0} {what} are past the limit of {Array.MaxLength - 1:N0} for a matrix."))
        : (int)count;

    /// <summary>The number of entries of a dense matrix.</summary>
    public static int Entries(long rows, long columns) => Length((long)Length(rows, "rows") * Length(columns, "columns"), "entries");

    /// <summary>An array that the caller fills entirely. Its pages are not touched before that.</summary>
    public T[] Allocate<T>(int length)
        where T : unmanaged
    {
        Spend((long)length * Unsafe.SizeOf<T>());
        return Memory.Uninitialized<T>(length);
    }

    public T[] Zeros<T>(int length)
        where T : unmanaged
    {
        var array = Allocate<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>A longer copy of an array, which takes its place.</summary>
    public T[] Grow<T>(T[] array, int length)
        where T : unmanaged
    {
        var longer = Allocate<T>(length);
        array.CopyTo(longer, 0);
        Release(array);
        return longer;
    }

    /// <summary>Notes that an array from <see cref="Allocate"/> is no longer needed.</summary>
    public void Release<T>(T[]? array)
        where T : unmanaged => allocated -= (long)(array?.Length ?? 0) * Unsafe.SizeOf<T>();

    /// <summary>Accounts for memory.</summary>
    public void Spend(long bytes)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if ((allocated += bytes) > memory)
        {
            throw new TwoparException(Wording.Invariant(
                $"Reading it takes {allocated / 1e9:0.0##} GB or more, past the limit of {memory / 1e9:0.0##} GB of memory here."));
        }
    }

    /// <summary>Accounts for bytes that the file calls for, but does not hold.</summary>
    public void SpendUnbacked(long bytes, string what)
    {
        if (bytes > 0 && (unbacked += bytes) > MaxUnbacked)
        {
            throw new TwoparException(
                $"{what} is past the limit: a file may call for at most {MaxUnbacked >> 30} GiB that it does not hold.");
        }
    }

    /// <summary>Accounts for a variable, a field or an item that lies at some depth in structs and cells.</summary>
    public void Visit(int depth)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (depth > MaxDepth)
            throw new TwoparException($"Structs or cells are nested past the limit of {MaxDepth} levels. Save the matrices on their own.");
        if (++variables > MaxVariables)
        {
            throw new TwoparException(
                $"It holds more variables and items than the limit of {MaxVariables}. Save the matrices on their own.");
        }
    }
}

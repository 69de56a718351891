namespace Twopar.LinearAlgebra;

/// <summary>
/// What every kernel of one call shares: the back end and the cancellation token. It flows with the execution
/// context, into parallel loops too, so that it need not be an argument of each product and factorization.
/// </summary>
internal sealed class Compute : IDisposable
{
    private static readonly AsyncLocal<Compute?> Current = new();

    private readonly Compute? outer = Current.Value;
    private readonly CancellationToken cancellation;
    private readonly Backend backend;
    private readonly OpenBlas? blas;
    private bool tookUmfpack;

    private Compute(Backend backend, CancellationToken cancellation) =>
        ((this.backend, blas), this.cancellation) = (Backends.Resolve(backend), cancellation);

    /// <summary>Whether this scope asked for the native back end, or has given UMFPACK work.</summary>
    public static bool IsNative => Current.Value is { blas: not null } or { tookUmfpack: true };

    /// <summary>The library that does the large products and LU panels, or null for our own kernels.</summary>
    public static OpenBlas? Blas => Current.Value?.blas;

    public static CancellationToken Cancellation => Current.Value?.cancellation ?? default;

    /// <summary>Runs what follows, until the result is disposed, on a back end.</summary>
    /// <exception cref="TwoparException">The native back end was asked for, and a library is missing.</exception>
    public static Compute Use(Backend backend, CancellationToken cancellation = default) =>
        Current.Value = new Compute(backend, cancellation);

    /// <summary>Whether UMFPACK is to factor a matrix that suits it. It beats CSparse even on the reference BLAS.</summary>
    public static bool TakeUmfpack()
    {
        if (Current.Value is not { backend: not Backend.Managed } scope || !Umfpack.IsAvailable)
            return false;
        scope.tookUmfpack = true;
        return true;
    }

    public static void ThrowIfCancelled() => Cancellation.ThrowIfCancellationRequested();

    /// <summary>Runs <paramref name="body"/> for 0 … count − 1 on the spare cores. An exception arrives as itself.</summary>
    public static void For(int count, Action<int> body)
    {
        if (count == 1)
            body(0);
        else if (count > 1)
            new ParallelLoop(count, body, Cancellation).Run();
    }

    public void Dispose() => Current.Value = outer;
}

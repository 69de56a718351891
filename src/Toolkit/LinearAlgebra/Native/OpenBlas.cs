using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>The system's OpenBLAS: its matrix product and its LU, each on the calling thread.</summary>
internal sealed unsafe class OpenBlas
{
    private const int ColumnMajor = 102, NoTranspose = 111, Transpose = 112, ConjugateTranspose = 113;

    private readonly delegate* unmanaged<int, int, int, int, int, int, double, void*, int, void*, int, double, void*, int, void> dgemm;
    private readonly delegate* unmanaged<int, int, int, int, int, int, void*, void*, int, void*, int, void*, void*, int, void> zgemm;
    private readonly delegate* unmanaged<int*, int*, void*, int*, int*, int*, void> dgetrf;
    private readonly delegate* unmanaged<int*, int*, void*, int*, int*, int*, void> zgetrf;

    private OpenBlas(nint library, BlasThreads threads)
    {
        dgemm = (delegate* unmanaged<int, int, int, int, int, int, double, void*, int, void*, int, double, void*, int, void>)
            NativeLibrary.GetExport(library, "cblas_dgemm");
        zgemm = (delegate* unmanaged<int, int, int, int, int, int, void*, void*, int, void*, int, void*, void*, int, void>)
            NativeLibrary.GetExport(library, "cblas_zgemm");
        dgetrf = (delegate* unmanaged<int*, int*, void*, int*, int*, int*, void>)NativeLibrary.GetExport(library, "dgetrf_");
        zgetrf = (delegate* unmanaged<int*, int*, void*, int*, int*, int*, void>)NativeLibrary.GetExport(library, "zgetrf_");
        Threads = threads;
    }

    public static string[] Names =>
        OperatingSystem.IsWindows() ? ["libopenblas.dll", "openblas.dll"]
        : OperatingSystem.IsMacOS() ?
        [
            "libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", "/usr/local/opt/openblas/lib/libopenblas.dylib",
            "/opt/local/lib/libopenblas.dylib",
        ]
        : ["libopenblas.so.0", "libopenblasp.so.0", "libopenblaso.so.0", "libopenblas.so.3", "libopenblas.so"];

    /// <summary>The library, or null if there is none that will do. Asking loads it.</summary>
    public static OpenBlas? Instance { get; } = Find(Names);

    public BlasThreads Threads { get; }

    /// <summary>The first library of these names that is an OpenBLAS with 32-bit integers and that several threads may call.</summary>
    public static OpenBlas? Find(params string[] names)
    {
        string[] needed = ["openblas_get_config", "cblas_dgemm", "cblas_zgemm", "dgetrf_", "zgetrf_"];
        foreach (var name in names)
        {
            var library = NativeLibraries.TryLoad(name);
            if (library != 0 && Array.TrueForAll(needed, symbol => NativeLibrary.TryGetExport(library, symbol, out _))
                && !Text(library, "openblas_get_config").Contains("USE64BITINT", StringComparison.Ordinal)
                && BlasThreads.Of(library) is { IsReentrant: true } threads)
            {
                return new(library, threads);
            }
        }

        return null;
    }

    /// <summary>c ← alpha · op(a) · op(b) + beta · c, on the calling thread. No matrix may be empty.</summary>
    public void Multiply<T>(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, T beta, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        using var oneThread = new BlasThreads.Hold(Threads);
        int m = c.Rows, n = c.Columns, k = opA == Op.None ? a.Columns : a.Rows, first = Code(opA), second = Code(opB);
        int lda = Math.Max(a.Stride, a.Rows), ldb = Math.Max(b.Stride, b.Rows), ldc = Math.Max(c.Stride, m);
        if (Scalar.IsComplex<T>())
            zgemm(ColumnMajor, first, second, m, n, k, &alpha, a.Origin, lda, b.Origin, ldb, &beta, c.Origin, ldc);
        else
            dgemm(ColumnMajor, first, second, m, n, k, Scalar.Real(alpha), a.Origin, lda, b.Origin, ldb, Scalar.Real(beta), c.Origin, ldc);
    }

    /// <summary>LAPACK's LU of a panel that is no wider than tall, on the calling thread, with pivots counted from zero.</summary>
    public void Factor<T>(Panel<T> a, int* pivots)
        where T : unmanaged, INumberBase<T>
    {
        using var oneThread = new BlasThreads.Hold(Threads);

        // A positive info only names a zero pivot; the factorization is complete all the same.
        int m = a.Rows, n = a.Columns, lda = Math.Max(a.Stride, m), info;
        (Scalar.IsComplex<T>() ? zgetrf : dgetrf)(&m, &n, a.Origin, &lda, pivots, &info);
        for (var i = 0; i < n; i++)
            pivots[i]--;
    }

    private static int Code(Op op) => op == Op.None ? NoTranspose : op == Op.Transpose ? Transpose : ConjugateTranspose;

    private static string Text(nint library, string function) =>
        Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)NativeLibrary.GetExport(library, function))()) ?? "";
}

using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The system's OpenBLAS. It is set to one thread, also for UMFPACK's calls, and our loops share the work among the cores:
/// its own threads spin while they wait, and would take cores from ours.
/// </summary>
internal sealed unsafe class OpenBlas
{
    private const int ColumnMajor = 102, NoTranspose = 111, Transpose = 112, ConjugateTranspose = 113;

    /// <summary>What openblas_get_parallel says of a build.</summary>
    private const int Sequential = 0, OpenMp = 2;

    private readonly delegate* unmanaged<int, int, int, int, int, int, double, void*, int, void*, int, double, void*, int, void> dgemm;
    private readonly delegate* unmanaged<int, int, int, int, int, int, void*, void*, int, void*, int, void*, void*, int, void> zgemm;
    private readonly delegate* unmanaged<int*, int*, void*, int*, int*, int*, void> dgetrf;
    private readonly delegate* unmanaged<int*, int*, void*, int*, int*, int*, void> zgetrf;
    private readonly delegate* unmanaged<int, void> setThreads;
    private readonly bool countsThreadsPerCaller;

    private OpenBlas(nint library)
    {
        dgemm = (delegate* unmanaged<int, int, int, int, int, int, double, void*, int, void*, int, double, void*, int, void>)
            NativeLibrary.GetExport(library, "cblas_dgemm");
        zgemm = (delegate* unmanaged<int, int, int, int, int, int, void*, void*, int, void*, int, void*, void*, int, void>)
            NativeLibrary.GetExport(library, "cblas_zgemm");
        dgetrf = (delegate* unmanaged<int*, int*, void*, int*, int*, int*, void>)NativeLibrary.GetExport(library, "dgetrf_");
        zgetrf = (delegate* unmanaged<int*, int*, void*, int*, int*, int*, void>)NativeLibrary.GetExport(library, "zgetrf_");
        setThreads = (delegate* unmanaged<int, void>)NativeLibrary.GetExport(library, "openblas_set_num_threads");
        countsThreadsPerCaller = Threading(library) == OpenMp;
        Core = Text(library, "openblas_get_corename");
        setThreads(1);
    }

    /// <summary>The library, or null if there is none that will do. Asking loads it.</summary>
    public static OpenBlas? Instance { get; } = Find(
        OperatingSystem.IsWindows() ? ["libopenblas.dll", "openblas.dll"]
        : OperatingSystem.IsMacOS() ?
        [
            "libopenblas.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", "/usr/local/opt/openblas/lib/libopenblas.dylib",
            "/opt/local/lib/libopenblas.dylib",
        ]
        : ["libopenblas.so.0", "libopenblasp.so.0", "libopenblaso.so.0", "libopenblas.so.3", "libopenblas.so"]);

    /// <summary>The processor whose kernels it runs. An old version takes a new processor for a very old one.</summary>
    public string Core { get; }

    /// <summary>The first library of these names that is an OpenBLAS with 32-bit integers and that several threads may call.</summary>
    public static OpenBlas? Find(params string[] names)
    {
        string[] needed =
        [
            "openblas_get_config", "openblas_get_corename", "openblas_get_parallel", "openblas_set_num_threads",
            "cblas_dgemm", "cblas_zgemm", "dgetrf_", "zgetrf_",
        ];
        foreach (var name in names)
        {
            var library = NativeLibraries.TryLoad(name);
            if (library != 0 && Array.TrueForAll(needed, symbol => NativeLibrary.TryGetExport(library, symbol, out _))
                && !Text(library, "openblas_get_config").Contains("USE64BITINT", StringComparison.Ordinal)
                && Threading(library) != Sequential)
            {
                return new(library);
            }
        }

        return null;
    }

    /// <summary>Whether its product is worth calling. Ours is faster on AVX-512, and on AVX2 wherever its kernels are narrower.</summary>
    public static bool IsWorthCalling(string core, SimdPath ours) => ours switch
    {
        SimdPath.Avx512 => false,
        SimdPath.Avx2 => core.ToUpperInvariant() is "HASWELL" or "ZEN" or "SKYLAKEX" or "COOPERLAKE" or "SAPPHIRERAPIDS",
        _ => true,
    };

    /// <summary>c ← alpha · op(a) · op(b) + beta · c, on the calling thread. No matrix may be empty.</summary>
    public void Multiply<T>(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, T beta, Panel<T> c)
        where T : unmanaged, INumberBase<T>
    {
        if (countsThreadsPerCaller)
            setThreads(1);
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
        if (countsThreadsPerCaller)
            setThreads(1);

        // A positive info only names a zero pivot; the factorization is complete all the same.
        int m = a.Rows, n = a.Columns, lda = Math.Max(a.Stride, m), info;
        (Scalar.IsComplex<T>() ? zgetrf : dgetrf)(&m, &n, a.Origin, &lda, pivots, &info);
        for (var i = 0; i < n; i++)
            pivots[i]--;
    }

    private static int Code(Op op) => op == Op.None ? NoTranspose : op == Op.Transpose ? Transpose : ConjugateTranspose;

    private static int Threading(nint library) => ((delegate* unmanaged<int>)NativeLibrary.GetExport(library, "openblas_get_parallel"))();

    private static string Text(nint library, string function) =>
        Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)NativeLibrary.GetExport(library, function))()) ?? "";
}

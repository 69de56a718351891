using System.Runtime.InteropServices;
using Twopar.LinearAlgebra;

namespace Twopar.Benchmarks;

/// <summary>OpenBLAS as a peer: its own routines on its own threads, with none of the library's back end in between.</summary>
internal static unsafe class Lapack
{
    private static readonly nint Library = NativeLibraries.TryLoad("libopenblas.so.0", "libopenblas.dylib", "libopenblas.dll");

    public static bool IsPresent => Library != 0;

    /// <summary>xGETRF of a square matrix.</summary>
    public static void Factor<T>(Dense<T> a, int[] pivots)
        where T : unmanaged, INumberBase<T>
    {
        int n = a.Rows, info;
        fixed (T* entries = a.Data)
        fixed (int* rows = pivots)
            ((delegate* unmanaged<int*, int*, T*, int*, int*, int*, void>)Routine<T>("getrf"))(&n, &n, entries, &n, rows, &info);
    }

    /// <summary>xGEMM of square matrices: c ← a b.</summary>
    public static void Multiply<T>(Dense<T> a, Dense<T> b, Dense<T> c)
        where T : unmanaged, INumberBase<T>
    {
        var (n, plain, one, zero) = (a.Rows, (byte)'N', T.One, T.Zero);
        fixed (T* x = a.Data, y = b.Data, z = c.Data)
        {
            ((delegate* unmanaged<byte*, byte*, int*, int*, int*, T*, T*, int*, T*, int*, T*, T*, int*, void>)Routine<T>("gemm"))(
                &plain, &plain, &n, &n, &n, &one, x, &n, y, &n, &zero, z, &n);
        }
    }

    private static nint Routine<T>(string name) => NativeLibrary.GetExport(Library, $"{(Scalar.IsComplex<T>() ? 'z' : 'd')}{name}_");
}

using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>A symbolic or numeric object of UMFPACK, which the given routine frees.</summary>
internal sealed unsafe class UmfpackObject : SafeHandle
{
    private readonly nint free;

    public UmfpackObject(nint address, nint free)
        : base(0, ownsHandle: true) => (handle, this.free) = (address, free);

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        var address = handle;
        ((delegate* unmanaged<nint*, void>)free)(&address);
        return true;
    }
}

/// <summary>
/// The system's UMFPACK: its routines with 64-bit indices, real (dl) and complex (zl), since the others stop at 2 GiB of factors.
/// A complex routine takes one more pointer after each array of values, which is null when the parts are interleaved.
/// A matrix is passed as the rows of its transpose.
/// </summary>
internal static unsafe class Umfpack
{
    // From umfpack.h: the lengths of Control and Info and their entries, the codes of the systems, and the statuses.
    private const int ControlLength = 20, PivotTolerance = 3, RefinementSteps = 7, DiagonalTolerance = 15, Scaling = 16;
    private const int InfoLength = 90, SmallestPivot = 71, LargestPivot = 72;
    private const int SystemPlain = 0, SystemTransposed = 2;
    private const int Success = 0, OutOfMemory = -1;

    private static readonly nint Library = Environment.Is64BitProcess ? NativeLibraries.TryLoad(Names()) : 0;

    /// <summary>
    /// The OpenBLAS that it is linked to, which need not be the one that we load. Windows does not look a symbol up in the libraries
    /// that another depends on, but it also loads only one of each name.
    /// </summary>
    private static readonly BlasThreads? Blas =
        OperatingSystem.IsWindows() && IsAvailable ? OpenBlas.Instance?.Threads : BlasThreads.Of(Library);

    public static bool IsAvailable => Library != 0;

    /// <summary>The analysis of a pattern.</summary>
    public static UmfpackObject Analyse(SparseCoefficient columns, bool complex)
    {
        nint symbolic = 0, routine = Routine("symbolic", complex);
        long n = columns.RowCount;
        fixed (long* starts = Widened(columns.RowStarts), rows = Widened(columns.ColumnIndices))
        fixed (double* control = Control(complex))
        {
            Check(complex
                ? ((delegate* unmanaged<long, long, long*, long*, void*, void*, nint*, double*, double*, int>)routine)(
                    n, n, starts, rows, null, null, &symbolic, control, null)
                : ((delegate* unmanaged<long, long, long*, long*, void*, nint*, double*, double*, int>)routine)(
                    n, n, starts, rows, null, &symbolic, control, null));
        }

        return new(symbolic, Routine("free_symbolic", complex));
    }

    /// <summary>The factors, or null if a pivot is too small or too large to divide by. UMFPACK itself objects only to a zero.</summary>
    /// <exception cref="TwoparException">Memory ran out.</exception>
    public static UmfpackObject? Factor<T>(SparseCoefficient<T> columns, UmfpackObject analysis)
        where T : unmanaged, INumberBase<T>
    {
        var complex = Scalar.IsComplex<T>();
        nint numeric = 0, routine = Routine("numeric", complex), symbolic = analysis.DangerousGetHandle();
        var info = stackalloc double[InfoLength];
        fixed (long* starts = Widened(columns.RowStarts), rows = Widened(columns.ColumnIndices))
        fixed (T* values = columns.Values)
        fixed (double* control = Control(complex))
        {
            using var oneThread = new BlasThreads.Hold(Blas);
            Check(complex
                ? ((delegate* unmanaged<long*, long*, void*, void*, nint, nint*, double*, double*, int>)routine)(
                    starts, rows, values, null, symbolic, &numeric, control, info)
                : ((delegate* unmanaged<long*, long*, void*, nint, nint*, double*, double*, int>)routine)(
                    starts, rows, values, symbolic, &numeric, control, info));
        }

        GC.KeepAlive(analysis);
        var factors = new UmfpackObject(numeric, Routine("free_numeric", complex));
        if (info[SmallestPivot] >= WeightedSum.LeastPivot && double.IsFinite(info[LargestPivot]))
            return factors;
        factors.Dispose();
        return null;
    }

    /// <summary>x ← A⁻¹ x, or A⁻ᵀ x.</summary>
    public static void Solve<T>(UmfpackObject factors, Span<T> x, bool transpose)
        where T : unmanaged
    {
        var (complex, system) = (Scalar.IsComplex<T>(), transpose ? SystemTransposed : SystemPlain);
        nint routine = Routine("solve", complex), numeric = factors.DangerousGetHandle();
        fixed (T* solution = x, side = x.ToArray())
        fixed (double* control = Control(complex))
        {
            Check(complex
                ? ((delegate* unmanaged<long, void*, void*, void*, void*, void*, void*, void*, void*, nint, double*, double*, int>)routine)(
                    system, null, null, null, null, solution, null, side, null, numeric, control, null)
                : ((delegate* unmanaged<long, void*, void*, void*, void*, void*, nint, double*, double*, int>)routine)(
                    system, null, null, null, solution, side, numeric, control, null));
        }

        GC.KeepAlive(factors);
    }

    public static Complex LogDeterminant(UmfpackObject factors, bool complex)
    {
        var (mantissa, exponent) = (Complex.Zero, 0.0);
        nint routine = Routine("get_determinant", complex), numeric = factors.DangerousGetHandle();
        Check(complex
            ? ((delegate* unmanaged<void*, void*, double*, nint, double*, int>)routine)(&mantissa, null, &exponent, numeric, null)
            : ((delegate* unmanaged<void*, double*, nint, double*, int>)routine)(&mantissa, &exponent, numeric, null));
        GC.KeepAlive(factors);
        return Complex.Log(mantissa) + (exponent * Math.Log(10));
    }

    /// <summary>The default thresholds allow too much growth without refinement, and the rows come scaled.</summary>
    private static double[] Control(bool complex)
    {
        var control = new double[ControlLength];
        fixed (double* settings = control)
            ((delegate* unmanaged<double*, void>)Routine("defaults", complex))(settings);
        (control[PivotTolerance], control[DiagonalTolerance], control[RefinementSteps], control[Scaling]) = (0.8, 0.8, 0, 0);
        return control;
    }

    /// <summary>A positive status is a warning, such as that the determinant is beyond the range of a double.</summary>
    private static void Check(int status)
    {
        if (status == OutOfMemory)
            throw new TwoparException("UMFPACK ran out of memory. Use a smaller or sparser problem, or a machine with more memory.");
        if (status < Success)
            throw new TwoparException(FormattableString.Invariant($"UMFPACK failed with status {status}. Use the managed back end."));
    }

    private static long[] Widened(int[] indices) => Array.ConvertAll(indices, index => (long)index);

    private static nint Routine(string name, bool complex) => NativeLibrary.GetExport(Library, $"umfpack_{(complex ? "zl" : "dl")}_{name}");

    private static string[] Names() =>
        OperatingSystem.IsWindows() ? ["umfpack.dll", "libumfpack.dll"]
        : OperatingSystem.IsMacOS() ? Array.ConvertAll(
            ["", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"], folder => folder + "libumfpack.dylib")
        : ["libumfpack.so.6", "libumfpack.so.5", "libumfpack.so"];
}

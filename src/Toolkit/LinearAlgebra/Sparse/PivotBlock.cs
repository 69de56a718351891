using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The symmetric matrix [First Coupling; Coupling Second] with a coupling that is not zero: a 2×2 pivot, or its inverse.
/// Its formulas divide by the coupling first, so that no product of two entries overflows or underflows.
/// </summary>
internal readonly record struct PivotBlock<T>(T First, T Coupling, T Second)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The determinant over the coupling.</summary>
    public T ReducedDeterminant => (First / Coupling * Second) - Coupling;

    /// <summary>The number of negative eigenvalues of a real block.</summary>
    public int NegativeEigenvalues =>
        Scalar.Real(ReducedDeterminant) < 0 != Scalar.Real(Coupling) < 0 ? 1 : Scalar.Real(First) < 0 ? 2 : 0;

    public PivotBlock<T> Inverse()
    {
        var scale = Mixed.Reciprocal(ReducedDeterminant);
        return new(Second / Coupling * scale, -scale, First / Coupling * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T, T) Times(T x, T y) => (Mixed.Times(First, x) + Mixed.Times(Coupling, y), Mixed.Times(Coupling, x) + Mixed.Times(Second, y));
}

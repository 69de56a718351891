using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// Consecutive elimination steps of a band matrix, as factors L D U with unit triangles. Uᵀ is stored just as L is,
/// so two kernels do all four triangular solves, and no division lies on their chain of dependent operations.
/// </summary>
/// <param name="first">The first step.</param>
/// <param name="count">The number of steps.</param>
/// <param name="lower">The entries in each column of L.</param>
/// <param name="upper">The entries in each row of U.</param>
/// <param name="exchanges">How far below the diagonal each step found its pivot, or null if all took the diagonal.</param>
/// <param name="entries">D⁻¹, then the columns of L, then the rows of U.</param>
internal readonly unsafe struct BandStretch<T>(int first, int count, int lower, int upper, byte[]? exchanges, ArraySegment<T> entries)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The length from which the vector kernels repay their call.</summary>
    private const int Long = 12;

    /// <summary>y −= a x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract<TVector>(TVector a, T* x, TVector* y, nint length)
        where TVector : unmanaged, INumberBase<TVector>
    {
        if (typeof(T) == typeof(TVector) && length >= Long)
        {
            Vectors.Axpy(-a, new ReadOnlySpan<TVector>(x, (int)length), new Span<TVector>(y, (int)length));
            return;
        }

        for (nint i = 0; i < length; i++)
            y[i] = Mixed.Minus(y[i], x[i], a);
    }

    /// <summary>
    /// A decaying recurrence can stick at the smallest subnormal number, where some processors are a hundred times slower.
    /// Flushing what one stretch hands to the next ends that.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static void FlushSubnormals<TVector>(Span<TVector> values)
        where TVector : unmanaged
    {
        foreach (ref var part in MemoryMarshal.Cast<TVector, double>(values))
            if (double.IsSubnormal(part))
                part = 0;
    }

    /// <summary>Multiplies a determinant by that of some steps.</summary>
    public static void Include(ReadOnlySpan<T> reciprocals, byte[]? exchanges, PivotProduct determinant)
    {
        determinant.Include(reciprocals);
        if (exchanges is not null && (exchanges.Length - exchanges.AsSpan().Count((byte)0)) % 2 == 1)
            determinant.Negate();
    }

    public void IncludeIn(PivotProduct determinant) => Include(entries.AsSpan(0, count), exchanges, determinant);

    /// <summary>These steps of x ← L⁻¹ x, or of x ← U⁻ᵀ x.</summary>
    [MethodImpl(Simd.Hot)]
    public void Forward<TVector>(Span<TVector> vector, bool transpose)
        where TVector : unmanaged, INumberBase<TVector>
    {
        var (offset, width, swaps) = Triangle(isUpper: transpose);
        nint steps = count, left = vector.Length - first - 1;
        fixed (T* triangle = entries.AsSpan(offset))
        fixed (TVector* x = vector[first..])
        {
            if (width == 1 && swaps is null && left >= steps)
            {
                var latest = x[0];
                for (nint j = 0; j < steps; j++)
                    x[j + 1] = latest = Mixed.Minus(x[j + 1], triangle[j], latest);
            }
            else
            {
                for (nint j = 0; j < steps; j++)
                {
                    if (swaps is not null)
                        (x[j], x[j + swaps[j]]) = (x[j + swaps[j]], x[j]);
                    Subtract(x[j], triangle + (j * width), x + j + 1, Math.Min(width, left - j));
                }
            }
        }

        FlushSubnormals(vector.Slice(first + count, Math.Min(width, vector.Length - first - count)));
    }

    /// <summary>These steps of x ← U⁻¹ D⁻¹ x, or of x ← L⁻ᵀ D⁻¹ x.</summary>
    [MethodImpl(Simd.Hot)]
    public void Backward<TVector>(Span<TVector> vector, bool transpose)
        where TVector : unmanaged, INumberBase<TVector>
    {
        var (offset, width, swaps) = Triangle(isUpper: !transpose);
        nint steps = count, left = vector.Length - first - 1;
        FlushSubnormals(vector.Slice(first + count, Math.Min(width, vector.Length - first - count)));
        fixed (T* diagonal = entries.AsSpan())
        fixed (TVector* x = vector[first..])
        {
            var triangle = diagonal + offset;
            if (width == 1 && swaps is null && left >= steps)
            {
                var latest = x[steps];
                for (var j = steps - 1; j >= 0; j--)
                    x[j] = latest = Mixed.Minus(Mixed.Times(diagonal[j], x[j]), triangle[j], latest);
                return;
            }

            for (var j = steps - 1; j >= 0; j--)
            {
                x[j] = MinusDot(Mixed.Times(diagonal[j], x[j]), triangle + (j * width), x + j + 1, Math.Min(width, left - j));
                if (swaps is not null)
                    (x[j], x[j + swaps[j]]) = (x[j + swaps[j]], x[j]);
            }
        }
    }

    /// <summary>y − aᵀx. It takes x[0], which was computed last, last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector MinusDot<TVector>(TVector y, T* a, TVector* x, nint length)
        where TVector : unmanaged, INumberBase<TVector>
    {
        if (typeof(T) == typeof(TVector) && length >= 2 * Long)
            return y - Vectors.DotPlain(new ReadOnlySpan<TVector>(a, (int)length), new ReadOnlySpan<TVector>(x, (int)length));
        for (var i = length - 1; i >= 0; i--)
            y = Mixed.Minus(y, a[i], x[i]);
        return y;
    }

    private (int Offset, int Width, byte[]? Exchanges) Triangle(bool isUpper) =>
        isUpper ? (count * (1 + lower), upper, null) : (count, lower, exchanges);
}

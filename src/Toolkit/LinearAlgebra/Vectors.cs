using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twopar.LinearAlgebra;

/// <summary>Operations on vectors. Long ones use all cores.</summary>
internal static unsafe class Vectors
{
    /// <summary>A sum of squares above this has lost nothing that matters to underflow.</summary>
    private const double LeastSafeSquare = 1e-280;

    /// <summary>xᴴy.</summary>
    public static T Dot<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where T : unmanaged, INumberBase<T> => Inner(x, Op.Adjoint, y);

    /// <summary>xᵀy.</summary>
    public static T DotPlain<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where T : unmanaged, INumberBase<T> => Inner(x, Op.Transpose, y);

    /// <summary>y += a · x.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Axpy<T>(T a, ReadOnlySpan<T> x, Span<T> y)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(y.Length, x.Length);
        fixed (T* source = x, target = y)
        {
            if (IsShort(x))
                Kernels<T>.Current.Accumulate(T.One, new(source, x.Length), &a, target);
            else
                Products.Multiply(T.One, new(source, x.Length), Op.None, new(&a, 1), Op.None, T.One, new Panel<T>(target, x.Length));
        }
    }

    /// <summary>x ← a · x.</summary>
    public static void Scale<T>(T a, Span<T> x)
        where T : unmanaged, INumberBase<T>
    {
        fixed (T* target = x)
        {
            if (IsShort<T>(x))
                Kernels<T>.Current.Scale(a, target, x.Length);
            else
                ScaleLong(a, target, x.Length);
        }
    }

    /// <summary>x ← x / divisor, also where the reciprocal of the divisor would overflow.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Divide<T>(Span<T> x, T divisor)
        where T : unmanaged, INumberBase<T>
    {
        if (Scalar.Abs1(divisor) is > 1e-300 and < 1e300)
        {
            Scale(Mixed.Reciprocal(divisor), x);
            return;
        }

        foreach (ref var entry in x)
            entry /= divisor;
    }

    /// <summary>The Euclidean norm, safe from overflow and underflow. It is NaN if an entry is.</summary>
    public static double Norm<T>(ReadOnlySpan<T> x)
        where T : unmanaged, INumberBase<T>
    {
        var parts = MemoryMarshal.Cast<T, double>(x);
        var square = Inner(parts, Op.Transpose, parts);
        return IsSafeSquare(square) ? Math.Sqrt(square) : ScaledNorm(parts);
    }

    /// <summary>Divides x by its norm unless that is zero, and returns the norm.</summary>
    public static double Normalize<T>(Span<T> x)
        where T : unmanaged, INumberBase<T>
    {
        var norm = Norm<T>(x);
        if (norm != 0)
            Divide(MemoryMarshal.Cast<T, double>(x), norm);
        return norm;
    }

    /// <summary>The largest real or imaginary part in magnitude. It is NaN if an entry is.</summary>
    public static double LargestPart<T>(ReadOnlySpan<T> x)
        where T : unmanaged => Largest(MemoryMarshal.Cast<T, double>(x));

    /// <summary>Whether a plain sum of squares has suffered neither overflow nor underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSafeSquare(double square) => square is > LeastSafeSquare and < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsShort<T>(ReadOnlySpan<T> x)
        where T : unmanaged => x.Length < Chunks.ParallelBytes / sizeof(T);

    [MethodImpl(Simd.Hot)]
    private static T Inner<T>(ReadOnlySpan<T> x, Op op, ReadOnlySpan<T> y)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(y.Length, x.Length);
        var sum = T.Zero;
        fixed (T* left = x, right = y)
        {
            if (IsShort(x))
                Kernels<T>.Current.Project(T.One, new(left, x.Length), op == Op.Adjoint, right, &sum);
            else
                Products.Multiply(T.One, new(left, x.Length), op, new(right, x.Length), Op.None, T.One, new Panel<T>(&sum, 1));
        }

        return sum;
    }

    private static void ScaleLong<T>(T a, T* x, int length)
        where T : unmanaged, INumberBase<T> =>
        Chunks.For(length, Chunks.ForPass(length, sizeof(T), 8), (first, count) => Kernels<T>.Current.Scale(a, x + first, count));

    [MethodImpl(Simd.Hot)]
    private static double Largest(ReadOnlySpan<double> x)
    {
        // Without their signs, doubles are ordered as their bits are, with NaN above infinity.
        var largest = 0L;
        foreach (var bits in MemoryMarshal.Cast<double, long>(x))
            largest = Math.Max(largest, bits & long.MaxValue);
        return BitConverter.Int64BitsToDouble(largest);
    }

    [MethodImpl(Simd.Hot)]
    private static double ScaledNorm(ReadOnlySpan<double> x)
    {
        const int Piece = 256;
        var largest = Largest(x);
        if (largest == 0 || !double.IsFinite(largest))
            return largest;
        double scale = Math.ScaleB(1, Math.Clamp(-Math.ILogB(largest), -1000, 1000)), sum = 0;

        // Summing by pieces keeps the rounding of a long sum as small as the vector kernels do.
        for (var first = 0; first < x.Length; first += Piece)
        {
            var part = 0.0;
            foreach (var entry in x.Slice(first, Math.Min(Piece, x.Length - first)))
                part += entry * scale * (entry * scale);
            sum += part;
        }

        return Math.Sqrt(sum) / scale;
    }
}

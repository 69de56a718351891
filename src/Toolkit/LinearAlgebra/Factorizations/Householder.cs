using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Single reflectors H = I − τ v vᴴ with v₀ = 1.</summary>
internal static unsafe class Householder
{
    /// <summary>Finds the reflector with Hᴴx = (β, 0, …, 0), overwrites x with β and the rest of v, and returns τ.</summary>
    [MethodImpl(Simd.Hot)]
    public static T Annihilate<T>(Span<T> x)
        where T : unmanaged, INumberBase<T>
    {
        var tail = Vectors.Norm<T>(x[1..]);
        if (tail == 0)
            return T.Zero;
        var scale = 1.0;
        if (Math.Max(tail, Scalar.Abs1(x[0])) is (< 1e-140 or > 1e140) and var size)
        {
            Vectors.Scale(Scalar.From<T>(scale = PowerOfTwo.Normalizing(size)), x);
            tail = Vectors.Norm<T>(x[1..]);
        }

        var beta = -Math.CopySign(Math.Sqrt((tail * tail) + Scalar.AbsSquared(x[0])), Scalar.Real(x[0]));
        var pivot = x[0] - Scalar.From<T>(beta);
        Vectors.Scale(T.One / pivot, x[1..]);
        x[0] = Scalar.From<T>(beta / scale);
        return Scalar.Over(pivot, -beta);
    }

    /// <summary>a ← (I − τ v vᴴ) a, with v stored in full.</summary>
    public static void Left<T>(T tau, T* v, Panel<T> a)
        where T : unmanaged, INumberBase<T>
    {
        if (tau == T.Zero)
            return;
        if ((long)a.Rows * a.Columns * sizeof(T) < Chunks.ParallelBytes)
            LeftOnOneCore(tau, v, a);
        else
            LeftOnAllCores(tau, v, a);
    }

    /// <summary>a ← a (I − τ v vᴴ), with v stored in full.</summary>
    [MethodImpl(Simd.Hot)]
    [SkipLocalsInit]
    public static void Right<T>(T tau, T* v, Panel<T> a)
        where T : unmanaged, INumberBase<T>
    {
        const int Height = 128;
        var product = stackalloc T[Height];
        for (var i = 0; i < a.Rows && tau != T.Zero; i += Height)
        {
            var rows = a.RowRange(i, Math.Min(Height, a.Rows - i));
            new Span<T>(product, rows.Rows).Clear();
            Kernels<T>.Current.Accumulate(T.One, rows, v, product);
            Kernels<T>.Current.AddOuter(-tau, product, v, rows);
        }
    }

    private static void LeftOnAllCores<T>(T tau, T* v, Panel<T> a)
        where T : unmanaged, INumberBase<T> => Chunks.For(
            a.Columns,
            Chunks.ForPass(a.Columns, (long)a.Rows * sizeof(T), 8),
            (j, count) => LeftOnOneCore(tau, v, a.ColumnRange(j, count)));

    /// <summary>A few columns at a time, so that the update finds them in the cache.</summary>
    [MethodImpl(Simd.Hot)]
    [SkipLocalsInit]
    private static void LeftOnOneCore<T>(T tau, T* v, Panel<T> a)
        where T : unmanaged, INumberBase<T>
    {
        const int Width = 16;
        var product = stackalloc T[Width];
        for (var j = 0; j < a.Columns; j += Width)
        {
            var columns = a.ColumnRange(j, Math.Min(Width, a.Columns - j));
            new Span<T>(product, Width).Clear();
            Kernels<T>.Current.Project(T.One, columns, conjugate: true, v, product);
            Kernels<T>.Current.AddOuter(-tau, v, product, columns);
        }
    }
}

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The Givens rotation Uᴴ = [c s; −s̄ c] in the rows Index and Index + 1.</summary>
internal readonly unsafe record struct Rotation<T>(int Index, double Cosine, T Sine) : IPlaneTransform<Rotation<T>, T>
    where T : unmanaged, INumberBase<T>
{
    public int Size => 2;

    /// <summary>The rotation whose Uᴴ is this one's U.</summary>
    public Rotation<T> Inverse
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Index, Cosine, -Sine);
    }

    /// <summary>The rotation whose Uᴴ takes the column (f, g) to (r, 0).</summary>
    [MethodImpl(Simd.Hot)]
    public static Rotation<T> OfColumn(int index, T f, T g)
    {
        double first = Scalar.AbsSquared(f), both = first + Scalar.AbsSquared(g);
        if (g == T.Zero)
            return new(index, 1, T.Zero);
        if (first < 1e-150 || both > 1e150)
            return OfExtremeColumn(index, f, g);
        var scale = 1 / Math.Sqrt(first * both);
        return new(index, first * scale, Scalar.Times(f, scale) * Scalar.Conj(g));
    }

    /// <summary>The rotation whose U takes the row (f, g) to (0, r).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation<T> OfRow(int index, T f, T g) => OfColumn(index, g, -f);

    /// <summary>Jacobi's rotation, whose U makes two columns x and y orthogonal, from ‖x‖², ‖y‖² and xᴴy ≠ 0.</summary>
    [MethodImpl(Simd.Hot)]
    public static Rotation<T> Orthogonalizing(int index, double xx, double yy, T xy)
    {
        double gap = (xx - yy) / 2, coupling = Scalar.Abs(xy);
        var tangent = coupling / (gap + Math.CopySign(double.Hypot(gap, coupling), gap));
        var cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        return new(index, cosine, Scalar.Times(Scalar.Over(xy, coupling), tangent * cosine));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Right(ReadOnlySpan<Rotation<T>> steps, int first, Panel<T> a) => Kernels<T>.Current.Transform(steps, first, a);

    /// <summary>a ← a U.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Right(Panel<T> a) => Right(new(in this), 0, a);

    [MethodImpl(Simd.Hot)]
    public void Left(Panel<T> a)
    {
        var mix = new Mix<Simd128>(Cosine, Sine, a.At(Index, 0), 1);
        for (nint i = 0, stride = (nint)a.Stride * (sizeof(T) / 8), end = stride * a.Columns; i < end; i += stride)
            mix.At(i, sizeof(T) / 8);
    }

    /// <summary>x ← Uᴴx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Left(T* x) => new Mix<Simd128>(Cosine, Sine, x + Index, 1).At(0, sizeof(T) / 8);

    /// <summary>The first entry of Uᴴ(f, g).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T First(T f, T g) => Scalar.Times(f, Cosine) + (Sine * g);

    private static Rotation<T> OfExtremeColumn(int index, T f, T g)
    {
        var scale = PowerOfTwo.Normalizing(Math.Max(Scalar.Abs1(f), Scalar.Abs1(g)));
        (f, g) = (Scalar.Times(f, scale), Scalar.Times(g, scale));
        var norm = Math.Sqrt(Scalar.AbsSquared(f) + Scalar.AbsSquared(g));
        return new(index, Scalar.Abs(f) / norm, Scalar.Sign(f) * Scalar.Over(Scalar.Conj(g), norm));
    }

    /// <summary>(x, y) ← (c x + s y, c y − s̄ x), where y lies <paramref name="distance"/> entries after x.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal readonly struct Mix<TSimd>(double c, T s, T* start, nint distance) : ILaneOperation
        where TSimd : unmanaged, ISimd<TSimd>
    {
        private readonly TSimd cosine = TSimd.All(c);
        private readonly Multiplier<T, TSimd> upper = new(s), lower = new(-Scalar.Conj(s));
        private readonly double* first = (double*)start, second = (double*)(start + distance);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At(nint i, nint count)
        {
            TSimd x = TSimd.Load(first + i, count), y = TSimd.Load(second + i, count);
            TSimd.Store(upper.MultiplyAdd(y, cosine * x), first + i, count);
            TSimd.Store(lower.MultiplyAdd(x, cosine * y), second + i, count);
        }
    }
}

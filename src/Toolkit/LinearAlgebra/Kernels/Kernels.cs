using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The innermost loops, on one core and one instruction path. All the rest of the dense algebra is built on them.</summary>
internal abstract unsafe class Kernels<T>
    where T : unmanaged, INumberBase<T>
{
    private static Kernels<T>? latest;

    private SimdPath path;

    /// <summary>The kernels of <see cref="Simd.Path"/>.</summary>
    public static Kernels<T> Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => latest is { } kernels && kernels.path == Simd.Path ? kernels : latest = Create(Simd.Path);
    }

    /// <summary>y += alpha · a · x.</summary>
    public abstract void Accumulate(T alpha, Panel<T> a, T* x, T* y);

    /// <summary>y += alpha · aᴴx, or alpha · aᵀx.</summary>
    public abstract void Project(T alpha, Panel<T> a, bool conjugate, T* x, T* y);

    /// <summary>
    /// x ← op(t)⁻¹ x, without reading the other triangle. A lower t may be the first columns of a matrix that goes on as the identity.
    /// </summary>
    public abstract void Substitute(Panel<T> t, bool upper, bool unitDiagonal, Op op, T* x);

    /// <summary>a += alpha · x · yᴴ.</summary>
    public abstract void AddOuter(T alpha, T* x, T* y, Panel<T> a);

    /// <summary>a ← a · U₀ · U₁ ⋯. The first column of a has the index <paramref name="first"/>.</summary>
    public abstract void Transform(ReadOnlySpan<Rotation<T>> steps, int first, Panel<T> a);

    /// <inheritdoc cref="Transform(ReadOnlySpan{Rotation{T}}, int, Panel{T})"/>
    public abstract void Transform(ReadOnlySpan<ShortReflector<T>> steps, int first, Panel<T> a);

    /// <summary>x ← alpha · x.</summary>
    public abstract void Scale(T alpha, T* x, int length);

    /// <summary>The largest |re| + |im| of the entries, or zero if there are none. It may pass over NaN.</summary>
    public abstract double Largest(T* x, int length);

    /// <summary>The first entry with the largest |re| + |im|, of at least one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOfLargest(T* x, int length)
    {
        var (largest, index) = (Largest(x, length), 0);
        while (index < length - 1 && Scalar.Abs1(x[index]) < largest)
            index++;
        return index;
    }

    /// <summary>c ← alpha · op(a) · op(b), plus c if <paramref name="add"/>, by the packed product.</summary>
    public abstract void Multiply(T alpha, Panel<T> a, Op opA, Panel<T> b, Op opB, bool add, Panel<T> c);

    private static Kernels<T> Create(SimdPath path)
    {
        Kernels<T> kernels = path switch
        {
            SimdPath.Avx512 => new SimdKernels<T, Simd512>(),
            SimdPath.Avx2 => new SimdKernels<T, Simd256>(),
            _ => new SimdKernels<T, Simd128>(),
        };
        kernels.path = path;
        return kernels;
    }
}

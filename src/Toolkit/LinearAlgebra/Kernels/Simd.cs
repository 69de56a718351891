using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Twopar.LinearAlgebra;

/// <summary>The instruction paths, from the narrowest to the widest.</summary>
internal enum SimdPath
{
    Portable,
    Avx2,
    Avx512,
}

/// <summary>The choice of an instruction path.</summary>
internal static class Simd
{
    /// <summary>The options of a kernel: it is compiled once, in full, and never runs as start-up code.</summary>
    public const MethodImplOptions Hot = AggressiveOptimization | NoInlining;

    public static SimdPath Widest =>
        Avx512F.IsSupported ? SimdPath.Avx512 : Avx2.IsSupported && Fma.IsSupported ? SimdPath.Avx2 : SimdPath.Portable;

    /// <summary>The path of the whole process. Only tests and benchmarks narrow it, while nothing else runs.</summary>
    public static SimdPath Path { get; set; } = Widest;

    [MethodImpl(AggressiveInlining)]
    public static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }
}

/// <summary>Eight doubles, by AVX-512.</summary>
internal readonly unsafe struct Simd512(Vector512<double> lanes) : ISimd<Simd512>
{
    private readonly Vector512<double> lanes = lanes;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator +(Simd512 x, Simd512 y) => new(x.lanes + y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator -(Simd512 x, Simd512 y) => new(x.lanes - y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 operator *(Simd512 x, Simd512 y) => new(x.lanes * y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 All(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Alternating(double value) => new(Vector512.Create(-1.0, 1, -1, 1, -1, 1, -1, 1) * value);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Load(double* source, nint available) =>
        new(available >= Count ? Vector512.Load(source) : Avx512F.MaskLoad(source, Mask(available), Vector512<double>.Zero));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd512 x, double* target) => x.lanes.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd512 x, double* target, nint available)
    {
        if (available >= Count)
            x.lanes.Store(target);
        else
            Avx512F.MaskStore(target, Mask(available), x.lanes);
    }

    [MethodImpl(AggressiveInlining)]
    public static Simd512 MultiplyAdd(Simd512 x, Simd512 y, Simd512 z) => new(Vector512.MultiplyAddEstimate(x.lanes, y.lanes, z.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 SwapPairs(Simd512 x) => new(Avx512F.Permute2x64(x.lanes, 0b01010101));

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Simd512 x) => Vector512.Sum(x.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Abs(Simd512 x) => new(Vector512.Abs(x.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd512 Max(Simd512 x, Simd512 y) => new(Vector512.MaxNative(x.lanes, y.lanes));

    [MethodImpl(AggressiveInlining)]
    public static double Max(Simd512 x) => Simd256.Max(new(Vector256.MaxNative(x.lanes.GetLower(), x.lanes.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Mask(nint count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();
}

/// <summary>Four doubles, by AVX2.</summary>
internal readonly unsafe struct Simd256(Vector256<double> lanes) : ISimd<Simd256>
{
    private readonly Vector256<double> lanes = lanes;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static Simd256 operator +(Simd256 x, Simd256 y) => new(x.lanes + y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd256 operator -(Simd256 x, Simd256 y) => new(x.lanes - y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd256 operator *(Simd256 x, Simd256 y) => new(x.lanes * y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd256 All(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd256 Alternating(double value) => new(Vector256.Create(-1.0, 1, -1, 1) * value);

    [MethodImpl(AggressiveInlining)]
    public static Simd256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Simd256 Load(double* source, nint available) =>
        new(available >= Count ? Vector256.Load(source) : Avx.MaskLoad(source, Mask(available)));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd256 x, double* target) => x.lanes.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd256 x, double* target, nint available)
    {
        // A masked store is slow on AMD's processors, and holds up the loads after it.
        if (available >= Count)
        {
            x.lanes.Store(target);
            return;
        }

        Simd128.Store(new(x.lanes.GetLower()), target, available);
        if (available == 3)
            target[2] = x.lanes[2];
    }

    [MethodImpl(AggressiveInlining)]
    public static Simd256 MultiplyAdd(Simd256 x, Simd256 y, Simd256 z) => new(Vector256.MultiplyAddEstimate(x.lanes, y.lanes, z.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd256 SwapPairs(Simd256 x) => new(Avx.Permute(x.lanes, 0b0101));

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Simd256 x) => Vector256.Sum(x.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd256 Abs(Simd256 x) => new(Vector256.Abs(x.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd256 Max(Simd256 x, Simd256 y) => new(Vector256.MaxNative(x.lanes, y.lanes));

    [MethodImpl(AggressiveInlining)]
    public static double Max(Simd256 x) => Simd128.Max(new(Vector128.MaxNative(x.lanes.GetLower(), x.lanes.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Mask(nint count) =>
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();
}

/// <summary>Two doubles, on any processor.</summary>
internal readonly unsafe struct Simd128(Vector128<double> lanes) : ISimd<Simd128>
{
    private readonly Vector128<double> lanes = lanes;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)]
    public static Simd128 operator +(Simd128 x, Simd128 y) => new(x.lanes + y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd128 operator -(Simd128 x, Simd128 y) => new(x.lanes - y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd128 operator *(Simd128 x, Simd128 y) => new(x.lanes * y.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd128 All(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Simd128 Alternating(double value) => new(Vector128.Create(-1.0, 1) * value);

    [MethodImpl(AggressiveInlining)]
    public static Simd128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Simd128 Load(double* source, nint available) =>
        new(available >= Count ? Vector128.Load(source) : Vector128.CreateScalar(*source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd128 x, double* target) => x.lanes.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static void Store(Simd128 x, double* target, nint available)
    {
        if (available >= Count)
            x.lanes.Store(target);
        else
            *target = x.lanes.ToScalar();
    }

    [MethodImpl(AggressiveInlining)]
    public static Simd128 MultiplyAdd(Simd128 x, Simd128 y, Simd128 z) => new(Vector128.MultiplyAddEstimate(x.lanes, y.lanes, z.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd128 SwapPairs(Simd128 x) => new(Vector128.Shuffle(x.lanes, Vector128.Create(1L, 0)));

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Simd128 x) => Vector128.Sum(x.lanes);

    [MethodImpl(AggressiveInlining)]
    public static Simd128 Abs(Simd128 x) => new(Vector128.Abs(x.lanes));

    [MethodImpl(AggressiveInlining)]
    public static Simd128 Max(Simd128 x, Simd128 y) => new(Vector128.MaxNative(x.lanes, y.lanes));

    [MethodImpl(AggressiveInlining)]
    public static double Max(Simd128 x) => double.MaxNative(x.lanes[0], x.lanes[1]);
}

namespace Twopar.LinearAlgebra;

/// <summary>
/// A register of doubles. The kernels are written once over this interface, and the JIT compiles them for each width.
/// Complex numbers lie in it as in memory: real parts in the even lanes, imaginary parts in the odd ones.
/// </summary>
internal unsafe interface ISimd<TSelf>
    where TSelf : unmanaged, ISimd<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator -(TSelf x, TSelf y);

    static abstract TSelf operator *(TSelf x, TSelf y);

    static abstract TSelf All(double value);

    /// <summary>(−value, value, −value, value, …). Times <see cref="SwapPairs"/> of z, it gives i · value · z.</summary>
    static abstract TSelf Alternating(double value);

    static abstract TSelf Load(double* source);

    /// <summary>Reads no more than <paramref name="available"/> doubles, at least one. The other lanes are zero.</summary>
    static abstract TSelf Load(double* source, nint available);

    static abstract void Store(TSelf x, double* target);

    /// <summary>Writes no more than <paramref name="available"/> doubles, at least one.</summary>
    static abstract void Store(TSelf x, double* target, nint available);

    /// <summary>x · y + z, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf x, TSelf y, TSelf z);

    /// <summary>Exchanges each even lane with the odd one after it.</summary>
    static abstract TSelf SwapPairs(TSelf x);

    static abstract double Sum(TSelf x);

    static abstract TSelf Abs(TSelf x);

    /// <summary>The larger in each lane. Where x is NaN, it depends on the processor which that is.</summary>
    static abstract TSelf Max(TSelf x, TSelf y);

    /// <summary>The largest lane.</summary>
    static abstract double Max(TSelf x);
}

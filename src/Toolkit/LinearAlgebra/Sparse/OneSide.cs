using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Twopar.LinearAlgebra;

/// <summary>An entry of a single right-hand side. The registers run down the columns of the factors.</summary>
internal readonly unsafe struct OneSide<T>(T entry) : ISides<OneSide<T>, T>
    where T : unmanaged, INumberBase<T>
{
    private readonly T entry = entry;

    [MethodImpl(AggressiveInlining)]
    public static OneSide<T> operator +(OneSide<T> x, OneSide<T> y) => new(x.entry + y.entry);

    [MethodImpl(AggressiveInlining)]
    public static OneSide<T> operator *(T a, OneSide<T> x) => new(Mixed.Times(a, x.entry));

    [MethodImpl(AggressiveInlining)]
    public static void Forward(Panel<T> strip, OneSide<T>* x)
    {
        var (width, kernels) = (strip.Columns, Kernels<T>.Current);
        var t = (T*)x;
        for (var i = 1; i < width; i++)
        {
            var sum = t[i];
            for (var k = 0; k < i; k++)
                sum = Mixed.Minus(sum, strip[i, k], t[k]);
            t[i] = sum;
        }

        kernels.Accumulate(-T.One, strip.RowRange(width, strip.Rows - width), t, t + width);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Backward(Panel<T> strip, OneSide<T>* x)
    {
        var (width, kernels) = (strip.Columns, Kernels<T>.Current);
        var t = (T*)x;
        kernels.Project(-T.One, strip.RowRange(width, strip.Rows - width), conjugate: false, t + width, t);
        for (var k = width - 2; k >= 0; k--)
        {
            var sum = t[k];
            for (var i = width - 1; i > k; i--)
                sum = Mixed.Minus(sum, strip[i, k], t[i]);
            t[k] = sum;
        }
    }
}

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
    public static void Forward(Panel<T> strip, OneSide<T>* x) =>
        Kernels<T>.Current.Substitute(strip, upper: false, unitDiagonal: true, Op.None, (T*)x);

    [MethodImpl(AggressiveInlining)]
    public static void Backward(Panel<T> strip, OneSide<T>* x) =>
        Kernels<T>.Current.Substitute(strip, upper: false, unitDiagonal: true, Op.Transpose, (T*)x);
}

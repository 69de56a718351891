using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A sum of products in three doubles. The first two take their terms without error, and the third keeps a record of its roundings.
/// An overflow leaves NaN or an infinity.
/// </summary>
internal struct TrackedSum
{
    private double high;
    private double middle;
    private double low;

    /// <summary>The sum of the sizes that <see cref="low"/> has had. Each addition to it erred by at most u times one of them.</summary>
    private double record;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double x)
    {
        var sum = DoubleDouble.Sum(high, x);
        high = sum.High;
        AddSmall(sum.Low);
    }

    public void Add(DoubleDouble x)
    {
        Add(x.High);
        AddSmall(x.Low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(double a, double b)
    {
        var product = DoubleDouble.Product(a, b);
        Add(product.High);
        AddSmall(product.Low);
    }

    [MethodImpl(Simd.Hot)]
    public void AddProduct(DoubleDouble a, DoubleDouble b)
    {
        if (a.High == 0 && double.IsFinite(b.High))
            return;
        AddProduct(a.High, b.High);
        AddProduct(a.High, b.Low);
        if (a.Low == 0)
            return;
        AddProduct(a.Low, b.High);
        AddProduct(a.Low, b.Low);
    }

    /// <summary>The sum, and its error but for what <see cref="Outward.Up"/> adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly DoubleDouble Round(out double error)
    {
        var leading = DoubleDouble.Sum(high, middle);
        var trailing = DoubleDouble.Sum(leading.Low, low);

        // The factor two covers the roundings of the record itself.
        error = Math.Abs(trailing.Low) + (2 * Scalar.Roundoff * record);
        return DoubleDouble.Sum(leading.High, trailing.High);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSmall(double x)
    {
        var sum = DoubleDouble.Sum(middle, x);
        middle = sum.High;
        low += sum.Low;
        record += Math.Abs(low);
    }
}

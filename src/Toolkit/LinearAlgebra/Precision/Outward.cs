using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>Bounds that hold whichever way their own operations were rounded, since .NET cannot set the rounding mode.</summary>
internal static class Outward
{
    /// <summary>The least normal double. An underflow loses at most 2⁻⁵³ of it, so it covers all the underflows of any one sum.</summary>
    public const double Tiny = 2.2250738585072014e-308;

    /// <summary>Thirty-two roundings, which is more than any one bound takes.</summary>
    private const double Slack = 32 * Scalar.Roundoff;

    /// <summary>
    /// At least the exact value of a short expression in numbers that are not negative. No product in it may be magnified afterwards,
    /// since that would magnify its underflow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Up(double computed) => (computed * (1 + Slack)) + Tiny;

    /// <summary>At most the exact value of such an expression, or of one difference, and not negative.</summary>
    public static double Down(double computed) => Math.Max(0, (computed * (1 - Slack)) - Tiny);

    /// <summary>|z| to within four roundings, from operations that IEEE 754 rounds correctly.</summary>
    public static double Modulus(Complex z)
    {
        var (large, small) = (Math.MaxMagnitude(z.Real, z.Imaginary), Math.MinMagnitude(z.Real, z.Imaginary));
        return Math.Abs(large) * (small == 0 ? 1 : Math.Sqrt(1 + (small / large * (small / large))));
    }

    /// <summary>At least |A| w, entry by entry, for a w that is not negative. An entry of A counts as |re| + |im|.</summary>
    public static double[] ModuliTimes(Coefficient matrix, double[] w)
    {
        var product = new ModuliProduct(w, new double[matrix.RowCount]);
        matrix.Visit(ref product);
        var summation = 1 + (2 * Scalar.Roundoff * matrix.ColumnCount);
        return Array.ConvertAll(product.Sums, sum => Up(sum * summation));
    }

    private readonly struct ModuliProduct(double[] w, double[] sums) : IEntryVisitor
    {
        public double[] Sums => sums;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<T>(int row, int column, T value)
            where T : unmanaged, INumberBase<T> => sums[row] += Scalar.Abs1(value) * w[column];
    }
}

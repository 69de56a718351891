using System.Runtime.CompilerServices;
using static Twopar.LinearAlgebra.Outward;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A x for an x that is the exact sum of several vectors, such as a start and its corrections. Each entry keeps about 48 digits of its
/// terms, so that it has 32 of its own even on a fine mesh, where they cancel.
/// </summary>
internal sealed class BallImage(Coefficient matrix)
{
    /// <summary>The least relative radius of a weight. A smaller one would make products subnormal, and those are slow.</summary>
    private const double Negligible = 1e-60;

    private readonly TrackedSum[] real = new TrackedSum[matrix.RowCount];
    private TrackedSum[]? imaginary;

    /// <summary>Σ weights[j] A_j x for all numbers of the weights: doubles, and how far each entry may lie from its own.</summary>
    [MethodImpl(Simd.Hot)]
    public static (Vec Center, double[] Radii) Combine(Ball[] weights, BallImage[] images)
    {
        var n = images[0].real.Length;
        var isReal = Array.TrueForAll(weights, w => w.Center.Imaginary.High == 0) && Array.TrueForAll(images, a => a.imaginary is null);
        var (reals, complexes, radii) = (new double[isReal ? n : 0], new Complex[isReal ? 0 : n], new double[n]);
        var (centers, sizes) = (Array.ConvertAll(weights, weight => weight.Center), Array.ConvertAll(weights, weight => weight.Upper));

        var spreads = Array.ConvertAll(weights, weight => Math.Max(weight.Radius, Negligible * weight.Upper));
        var underflow = Up(Tiny * Up(2 * sizes.Sum()));
        var summation = 1 + (4 * Scalar.Roundoff * weights.Length);
        for (var i = 0; i < n; i++)
        {
            TrackedSum re = default, im = default;
            var spread = 0.0;
            for (var j = 0; j < images.Length; j++)
            {
                var a = images[j].real[i].Round(out var error);
                var size = Math.Abs(a.High);
                re.AddProduct(centers[j].Real, a);
                if (!isReal)
                    im.AddProduct(centers[j].Imaginary, a);
                if (images[j].imaginary is { } parts)
                {
                    var b = parts[i].Round(out var more);
                    (error, size) = (error + more, size + Math.Abs(b.High));
                    re.AddProduct(-centers[j].Imaginary, b);
                    im.AddProduct(centers[j].Real, b);
                }

                spread += (sizes[j] * error) + (spreads[j] * size);
            }

            var (x, y) = (re.Round(out var first), im.Round(out var second));
            radii[i] = Up((spread * summation) + first + second + Math.Abs(x.Low) + Math.Abs(y.Low) + underflow);
            if (isReal)
                reals[i] = x.High;
            else
                complexes[i] = new(x.High, y.High);
        }

        return (isReal ? Vec.Of(reals) : Vec.Of(complexes), radii);
    }

    /// <summary>Adds a vector to x.</summary>
    public void Add(Vec part)
    {
        if (!matrix.IsReal || !part.IsReal)
            imaginary ??= new TrackedSum[real.Length];
        if (part.IsReal)
            Add(part.As<double>().Data);
        else
            Add(part.As<Complex>().Data);
    }

    private void Add<TEntry>(TEntry[] part)
        where TEntry : unmanaged, INumberBase<TEntry>
    {
        var adder = new Adder<TEntry>(part, real, imaginary ?? []);
        matrix.Visit(ref adder);
    }

    private readonly struct Adder<TEntry>(TEntry[] x, TrackedSum[] real, TrackedSum[] imaginary) : IEntryVisitor
        where TEntry : unmanaged, INumberBase<TEntry>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit<T>(int row, int column, T value)
            where T : unmanaged, INumberBase<T>
        {
            var (a, b, c, d) = (Scalar.Real(value), Scalar.Imaginary(value), Scalar.Real(x[column]), Scalar.Imaginary(x[column]));
            real[row].AddProduct(a, c);
            if (Scalar.IsComplex<TEntry>())
                imaginary[row].AddProduct(a, d);
            if (Scalar.IsComplex<T>())
                imaginary[row].AddProduct(b, c);
            if (Scalar.IsComplex<T>() && Scalar.IsComplex<TEntry>())
                real[row].AddProduct(-b, d);
        }
    }
}

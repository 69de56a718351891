using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Branches;

/// <summary>
/// g(σ + ρt) = Σ c_k tᵏ by the bordered recursion, which in scaled Taylor coefficients needs neither binomials nor factorials:
/// <code>
/// [B(σ, μ)  B3 y_0] [y_k]   [−ρ B2 y_(k−1) − Σ_(0&lt;j&lt;k) c_(k−j) B3 y_j]
/// [wᴴB3        0  ] [c_k] = [                    0                   ]
/// </code>
/// The scale ρ adjusts itself by powers of two as the recursion goes, so no order overflows.
/// </summary>
internal sealed class TaylorSeries
{
    /// <summary>The power of two by which y_k may grow or shrink before ρ changes.</summary>
    private const int LargestExponent = 200;

    /// <summary>The relative size below which the coefficients past a polynomial's degree are rounding.</summary>
    private const double Rounding = 1e-13;

    private readonly Complex[] coefficients;
    private readonly int size;

    /// <summary>ρ = 2^exponent.</summary>
    private int exponent;

    /// <summary>The series up to an order, at a point of the curve where μ is simple.</summary>
    public TaylorSeries(Curve curve, Complex lambda, Complex mu, int order)
    {
        coefficients = new Complex[order + 1];
        size = curve.Pencil.Size;
        exponent = Math.ILogB(curve.ScaleAt(lambda));
        var (b2, b3) = (curve.Pencil.Matrices[1], curve.Pencil.Matrices[2]);
        var (y, w) = curve.VectorsAt(lambda, mu);

        // Another normalization gives y(λ) poles of its own, and the coefficients of g then drown in those of y.
        var inverse = Dense<Complex>.Identity(size + 1);
        if (order > 0 && !SmallSystems.TrySolve(Jacobian(curve.Pencil, lambda, mu, y, b3.Times(w, Op.Adjoint)), inverse))
            throw new TwoparException(curve.DescribeMultiple(lambda, mu));
        var solver = Coefficient.Of(inverse.ColumnRange(0, size));

        coefficients[0] = mu;
        List<Vec> images = [b3.Times(y)];
        for (var k = 1; k <= order; k++)
        {
            Compute.ThrowIfCancelled();
            var load = b2.Times(y).Scale(-Math.ScaleB(1, exponent));
            for (var j = 1; j < k; j++)
                load.Add(-coefficients[k - j], images[j]);
            var step = solver.Times(load);
            y = Vec.CopyOf<Complex>(step.As<Complex>().Column(0)[..size]);
            coefficients[k] = step[size];
            images.Add(b3.Times(y));
            Rescale(k, y, images);
        }
    }

    public int Order => coefficients.Length - 1;

    /// <summary>J = [B(λ, μ), B3 y; normalᴴ, 0].</summary>
    public static Dense<Complex> Jacobian(Equation pencil, Complex lambda, Complex mu, Vec y, Vec normal)
    {
        var (m, value, column) = (pencil.Size, pencil.Assemble(pencil.At(lambda, mu)), pencil.Matrices[2].Times(y));
        return Dense<Complex>.Create(m + 1, m + 1, (i, j) => (i < m, j < m) switch
        {
            (true, true) => value[i, j],
            (true, false) => column[i],
            (false, true) => Complex.Conjugate(normal[j]),
            (false, false) => 0,
        });
    }

    /// <summary>g⁽ᵏ⁾(σ) scaleᵏ / k!.</summary>
    public Complex[] Coefficients(double scale) => Weighted(_ => scale);

    /// <summary>g⁽ᵏ⁾(σ).</summary>
    public Complex[] Derivatives() => Weighted(k => k);

    /// <summary>The radius of convergence, to a few percent at order 100, from the decay of the coefficients.</summary>
    public double EstimateRadius()
    {
        var (half, window) = (Order / 2, Order / 8);
        var (middle, end) = (Peak(half - window, half), Peak(Order - window, Order));
        var decay = Math.Log2(coefficients[middle].Magnitude) - Math.Log2(coefficients[end].Magnitude);
        return double.IsFinite(decay) ? Math.Pow(2, exponent + (decay / (end - middle))) : double.PositiveInfinity;

        int Peak(int first, int last) => Enumerable.Range(first, last - first + 1).MaxBy(k => coefficients[k].Magnitude);
    }

    /// <summary>The degree, if within a distance g is a polynomial but for rounding: its coefficients then end abruptly.</summary>
    public int? Degree(double distance)
    {
        var sizes = Array.ConvertAll(Coefficients(distance), Complex.Abs);
        for (var degree = 0; degree <= Math.Min(size, Order / 2); degree++)
            if (double.IsFinite(sizes[degree]) && sizes.Skip(degree + 1).Max() <= Rounding * sizes[degree])
                return degree;
        return null;
    }

    private static Complex ScaleB(Complex z, int power) => new(Math.ScaleB(z.Real, power), Math.ScaleB(z.Imaginary, power));

    /// <summary>c_k · Π_(j≤k) factor(j)/ρ, with the product's exponent kept apart.</summary>
    private Complex[] Weighted(Func<int, double> factor)
    {
        var (weighted, fraction, power) = ((Complex[])coefficients.Clone(), 1.0, 0);
        for (var k = 1; k <= Order; k++)
        {
            fraction *= factor(k);
            var shift = Math.ILogB(fraction);
            fraction = Math.ScaleB(fraction, -shift);
            power += shift - exponent;
            weighted[k] = ScaleB(fraction * coefficients[k], power);
        }

        return weighted;
    }

    /// <summary>Changes ρ so that the latest y_k is of size one again, unless that would overflow an earlier coefficient.</summary>
    private void Rescale(int k, Vec y, List<Vec> images)
    {
        if (!double.IsNormal(y.Norm) || Math.Abs(Math.ILogB(y.Norm)) < Math.Max(LargestExponent, k / 2))
            return;
        var shift = -(int)Math.Round((double)Math.ILogB(y.Norm) / k);
        if (shift > 0 && Enumerable.Range(1, k).Any(WouldOverflow))
            return;
        exponent += shift;
        y.Scale(Math.ScaleB(1, shift * k));
        for (var j = 1; j <= k; j++)
        {
            coefficients[j] = ScaleB(coefficients[j], shift * j);
            images[j].Scale(Math.ScaleB(1, shift * j));
        }

        bool WouldOverflow(int j) => Math.Log2(coefficients[j].Magnitude + images[j].Norm) + (shift * j) > 2 * LargestExponent;
    }
}

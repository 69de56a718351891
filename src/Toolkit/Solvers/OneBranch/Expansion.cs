using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>M(σ + ρt) = Σ C_k tᵏ, with ρ the radius of convergence, so that the C_k neither grow nor vanish.</summary>
internal sealed class Expansion
{
    /// <summary>The least order from which the radius is estimated.</summary>
    private const int LeastOrder = 160;

    /// <summary>The first circle for Cauchy's integrals, in units of λ, and the factor from one to the next.</summary>
    private const double Widest = 64, Shrink = 0.8;

    /// <summary>The factor by which the terms may grow from the center to that circle. The coefficients lose as much.</summary>
    private const double Range = 1e4;

    private const int LeastSamples = 256;

    public Expansion(Form form, Curve[] curves, PointOnBranch center, int order)
    {
        var unit = Math.Max(center.Lambda.Magnitude, form.Scale.Typical);
        if (form.WithoutPencil is not null)
        {
            (Radius, var samples) = Circle(form, center.Lambda, unit, order);
            Weights = [.. Enumerable.Range(1, order).Select(k =>
                form.Large.Along(k == 1 ? Radius : 0, Array.ConvertAll(samples, term => Cauchy.Coefficient(term, k))))];
            Scale = Radius;
            return;
        }

        var series = new TaylorSeries[curves.Length];
        var degrees = new int?[curves.Length];
        Radius = double.PositiveInfinity;
        foreach (var (t, curve) in curves.Index())
        {
            series[t] = new(curve, center.Lambda, center.Mu[t], Math.Max(order, LeastOrder));
            var radius = series[t].EstimateRadius();
            var hasPole = curve.Count == 1 && curve.Poles.Length > 0;
            degrees[t] = hasPole ? null : series[t].Degree(Math.Min(unit, radius));
            if (degrees[t] is null)
                Radius = Math.Min(Radius, radius);
        }

        Scale = double.IsFinite(Radius) ? Radius : unit;
        Degree = degrees.Contains(null) ? null : degrees.Append(1).Max();
        var coefficients = Array.ConvertAll(series, term => term.Coefficients(Scale));
        Weights = [.. Enumerable.Range(1, Degree ?? order).Select(k => form.Large.Along(k == 1 ? Scale : 0, OfOrder(k)))];

        // Past its degree, a polynomial's coefficients are rounding.
        Complex[] OfOrder(int k) => [.. coefficients.Select((term, t) => k > degrees[t] ? 0 : term[k])];
    }

    /// <summary>The radius of convergence, as the coefficients show it; infinite for a polynomial.</summary>
    public double Radius { get; }

    /// <summary>ρ.</summary>
    public double Scale { get; }

    /// <summary>The degree of M, if it is a polynomial.</summary>
    public int? Degree { get; }

    /// <summary>The weights of C_1, C_2, ….</summary>
    public Complex[][] Weights { get; }

    /// <summary>
    /// The terms on the widest circle in which they are analytic and of moderate size. Without pencils, Cauchy's integrals over it give
    /// the coefficients, and the series holds only in there.
    /// </summary>
    private static (double Radius, Complex[][] Samples) Circle(Form form, Complex center, double unit, int order)
    {
        var atCenter = form.Large.Magnitude(form.WeightsAt(center));
        for (var radius = Widest * unit; radius > Scalar.Roundoff * unit; radius *= Shrink)
        {
            var samples = Array.ConvertAll(form.Terms, term => Cauchy.Samples(term.Value, center, radius, (2 * order) + LeastSamples));
            var size = form.Large.Magnitude(form.Large.At(0, Array.ConvertAll(samples, term => term.MaxBy(Complex.Abs))));
            if (size <= Range * (atCenter + (radius * form.Large.Magnitude(form.Large.PartWeights(1))))
                && Array.TrueForAll(samples, Cauchy.IsAnalytic))
            {
                return (radius, samples);
            }
        }

        throw new TwoparException($"A term has no Taylor series at {Numbers.Text(center)}, which lies on a cut. Move the target off it.");
    }
}

using Twopar.Branches;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>M(σ + ρt) = Σ C_k tᵏ, with ρ the radius of convergence, so that the C_k neither grow nor vanish.</summary>
internal sealed class Expansion
{
    /// <summary>The least order from which the radius is estimated.</summary>
    private const int LeastOrder = 160;

    public Expansion(Form form, Curve[] curves, Station center, int order)
    {
        var series = curves.Select((curve, t) => new TaylorSeries(curve, center.Lambda, center.Mu[t], Math.Max(order, LeastOrder))).ToArray();
        var unit = Math.Max(center.Lambda.Magnitude, form.Scale.Typical);
        var degrees = series.Select((s, t) => curves[t].Count == 1 && curves[t].Poles.Length > 0 ? null : s.Degree(Math.Min(unit, s.EstimateRadius()))).ToArray();
        Radius = series.Where((_, t) => degrees[t] is null).Select(s => s.EstimateRadius()).Append(double.PositiveInfinity).Min();
        Scale = double.IsFinite(Radius) ? Radius : unit;
        Degree = Array.TrueForAll(degrees, degree => degree is not null) ? degrees.Append(1).Max() : null;

        var coefficients = Array.ConvertAll(series, s => s.Coefficients(Scale));
        Weights = [.. Enumerable.Range(1, Degree ?? order).Select(k => form.Large.Along(k == 1 ? Scale : 0, [.. coefficients.Select((c, t) => k > degrees[t] ? 0 : c[k])]))];
    }

    /// <summary>The radius of convergence, as the coefficients show it; infinite for a polynomial.</summary>
    public double Radius { get; }

    /// <summary>ρ.</summary>
    public double Scale { get; }

    /// <summary>The degree of M, if it is a polynomial.</summary>
    public int? Degree { get; }

    /// <summary>The weights of C_1, C_2, ….</summary>
    public Complex[][] Weights { get; }
}

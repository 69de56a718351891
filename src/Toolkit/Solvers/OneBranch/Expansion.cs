using Twopar.Branches;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>M(σ + ρt) = Σ C_k tᵏ, with ρ the radius of convergence, so that the C_k neither grow nor vanish.</summary>
internal sealed class Expansion
{
    /// <summary>The least order from which the radius is estimated.</summary>
    private const int LeastOrder = 160;

    public Expansion(Form form, Curve[] curves, PointOnBranch center, int order)
    {
        var unit = Math.Max(center.Lambda.Magnitude, form.Scale.Typical);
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
}

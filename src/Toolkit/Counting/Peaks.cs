using Twopar.Problems;

namespace Twopar.Counting;

/// <summary>
/// A term such as exp(−τλ) may be negligible all along a wide contour but for one short arc, behind which eigenvalues lie.
/// Nodes that straddle that arc would see nothing of them. So each term's peaks are found from its own values, which cost little.
/// </summary>
internal static class Peaks
{
    /// <summary>The points at which the terms are sampled, and the steps that then narrow a peak down to rounding.</summary>
    private const int Samples = 256, Steps = 80;

    /// <summary>A point outside each peak, as far from it as the term takes to change by its own size.</summary>
    public static IEnumerable<Complex> Beside(Form form, Contour contour) =>
        from term in form.Terms
        let sizes = Enumerable.Range(0, Samples).Select(k => Size(term, contour, (double)k / Samples)).ToArray()
        from k in Enumerable.Range(0, Samples)
        where sizes[k] > sizes[(k + Samples - 1) % Samples] && sizes[k] >= sizes[(k + 1) % Samples]
        let peak = At(contour, Summit(term, contour, (double)k / Samples))
        let length = (term.Value(peak) / term.Derivative(peak)).Magnitude
        where double.IsNormal(length)
        select peak + (length * (peak - contour.Center) / contour.Radius);

    /// <summary>Climbs from a sample in steps that halve, since the term may underflow on both sides of it.</summary>
    private static double Summit(NonlinearTerm term, Contour contour, double t)
    {
        for (var halvings = 1; halvings <= Steps; halvings++)
        {
            var step = Math.ScaleB(1.0 / Samples, -halvings);
            t = new[] { t, t - step, t + step }.MaxBy(candidate => Size(term, contour, candidate));
        }

        return t;
    }

    private static double Size(NonlinearTerm term, Contour contour, double t) => term.Value(At(contour, t)).Magnitude;

    private static Complex At(Contour contour, double t) => contour.At(t - Math.Round(t));
}

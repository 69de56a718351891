using Twopar.LinearAlgebra;

namespace Twopar.Counting;

/// <summary>
/// Locates the zeros of the deflated determinant inside a contour, by Ehrlich and Aberth's iteration: Newton's method for each,
/// with the others divided out, and with the slope that the zeros outside cause taken away.
/// </summary>
internal static class MissingZeros
{
    /// <summary>The steps after which refinement takes over. Towards a multiple zero the iteration is only linear.</summary>
    public const int MostSteps = 50;

    /// <summary>The difference that gives a slope, as a share of the last step.</summary>
    private const double Difference = 1e-2;

    /// <summary>The relative step at which a zero is located, and the one below which a step that does not shrink is noise.</summary>
    private const double Located = 1e-11, Noisy = 1e-6;

    /// <summary>The factor between the circles on which the zeros are counted roughly, and the most such circles.</summary>
    private const int Ratio = 3, MostCircles = 120;

    /// <summary>The turn between one start and the next, in whole turns. The golden one never repeats.</summary>
    private const double Golden = 0.6180339887;

    /// <summary>Some of the zeros, those nearest to the center first, each with about its error.</summary>
    /// <param name="q">Q.</param>
    /// <param name="contour">The contour.</param>
    /// <param name="winding">The winding of Q along it.</param>
    /// <param name="most">How many to locate at most.</param>
    /// <param name="seed">Another seed gives other starts.</param>
    /// <param name="least">The modulus below which a zero need not be located to more digits.</param>
    public static List<(Complex Point, double Error)> Locate(
        DeflatedDeterminant q, Contour contour, Winding winding, int most, int seed, double least)
    {
        var radii = Radii(q, contour, winding).Take(most).ToArray();
        Complex[] points = [.. radii.Select((radius, i) =>
            contour.Center + Complex.FromPolarCoordinates(radius, 2 * Math.PI * Golden * (i + (0.37 * seed) + 1)))];
        var (steps, active) = ((double[])radii.Clone(), Indices.Range(points.Length));
        for (var count = 0; count < MostSteps && active.Length > 0; count++)
        {
            var next = (Complex[])points.Clone();
            Compute.For(active.Length, k => next[active[k]] = Step(q, contour, winding, points, active[k], steps[active[k]]));
            var moves = next.Zip(points, (to, from) => (to - from).Magnitude).ToArray();
            var going = Array.FindAll(active, i => moves[i] > (moves[i] < steps[i] ? Located : Noisy) * Math.Max(next[i].Magnitude, least));
            Array.ForEach(active, i => steps[i] = moves[i]);
            (points, active) = (next, going);
        }

        return [.. points.Zip(steps), .. winding.OnCuts.Select(zero => (zero.Point, ((Slit)contour).Width))];
    }

    /// <summary>
    /// A secant step, which needs no phase. It is shortened to stay inside the contour, and is none where Q is not finite.
    /// </summary>
    private static Complex Step(DeflatedDeterminant q, Contour contour, Winding winding, Complex[] points, int i, double lastStep)
    {
        var z = points[i];
        var beside = z + Math.Max(Difference * lastStep, Located * z.Magnitude / 100);
        var change = q.Change(z, beside) - (winding.Background(z) * (beside - z));
        for (var j = 0; j < points.Length; j++)
            change -= j == i ? 0 : Complex.Log((beside - points[j]) / (z - points[j]));
        var step = (beside - z) / (Complex.Exp(change) - 1);
        if (!Complex.IsFinite(step))
            return z;
        for (var halvings = 0; halvings < MostSteps && !contour.Encloses(z - step) && contour.Encloses(z); halvings++)
            step /= 2;
        return z - step;
    }

    /// <summary>
    /// A distance from the center for each zero, ascending. On a circle, log |Q| grows with the logarithm of the radius
    /// as fast as it has zeros inside. The zeros of one problem may differ by many orders.
    /// </summary>
    private static IEnumerable<double> Radii(DeflatedDeterminant q, Contour contour, Winding winding)
    {
        var (radii, inside, outer) = (new List<double>(), winding.Inside, contour.Radius);
        for (var circle = 0; circle < MostCircles && inside > 0; circle++, outer /= Ratio)
        {
            var within = Array.ConvertAll([new Complex(0.6, 0.8), new(-0.6, -0.8)], spoke => Slope(outer / Ratio * spoke)).Average();
            for (; inside > 0 && !(inside - 0.5 < within); inside--)
                radii.Add(outer / Math.Sqrt(Ratio));
        }

        return radii.Concat(Enumerable.Repeat(outer, inside)).Reverse();

        double Slope(Complex spoke)
        {
            var (from, to) = (contour.Center + (0.9 * spoke), contour.Center + (1.1 * spoke));
            return (q.Change(from, to) - (winding.Background(contour.Center + spoke) * (to - from))).Real / Math.Log(1.1 / 0.9);
        }
    }
}

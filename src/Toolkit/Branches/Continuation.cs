using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>Some branches at one λ: the fan there, and the place of each in it.</summary>
internal sealed record Strands(Fan Fan, int[] Places);

/// <summary>
/// Follows branches along a line: predicts with g′, and takes the value that is plainly the nearest. A step is a fraction of the
/// distance at which another branch would be met, so it shortens near a branch point however narrow the avoided crossing is.
/// </summary>
internal static class Continuation
{
    private const int MostSteps = 1000;

    /// <summary>The share of the reach that a step takes. At a square root the branch point lies at half the reach.</summary>
    private const double Caution = 0.2;

    /// <summary>How far, relative to its length, the path bends to pass a singularity that lies on it.</summary>
    private const double Bend = 1e-3;

    /// <summary>The same branches at another λ. A singularity on the line is passed on its upper side, or on its right if the line is vertical.</summary>
    /// <exception cref="NoConvergenceException">The end is a pole, or no path is found.</exception>
    public static Strands Follow(Curve curve, Strands from, Complex to)
    {
        if (!Complex.IsFinite(to))
            throw new NoConvergenceException("The iteration broke down: its next λ is not finite.");
        if (curve.Count == 1 && to != from.Fan.Lambda)
            return curve.At(to) is { Count: 1 } only ? new(only, from.Places) : throw Pole(to);

        var line = to - from.Fan.Lambda;
        var side = line.Real > 0 || (line.Real == 0 && line.Imaginary < 0) ? Bend : -Bend;
        return Straight(curve, from, to)
            ?? (Straight(curve, from, from.Fan.Lambda + (line * new Complex(0.5, side))) is { } halfway ? Straight(curve, halfway, to) : null)
            ?? throw new NoConvergenceException($"The branch cannot be followed from λ = {Numbers.Text(from.Fan.Lambda)} to {Numbers.Text(to)}: rounding does not tell it from another one on the way.");
    }

    private static Strands? Straight(Curve curve, Strands at, Complex to)
    {
        var (length, step) = ((to - at.Fan.Lambda).Magnitude, double.PositiveInfinity);
        for (var count = 0; count < MostSteps && at.Fan.Lambda != to; count++)
        {
            Compute.ThrowIfCancelled();
            var rest = (to - at.Fan.Lambda).Magnitude;
            step = Math.Min(Math.Min(step, rest), Caution * Reach(at));
            var rounding = 1e-13 * Math.Max(length, to.Magnitude);
            if (rest <= rounding || (step < rest && step <= Math.Max(1e-6 * Math.Min(rest, length - rest), 1e-15 * at.Fan.Lambda.Magnitude)))
                return rest <= Math.Max(rounding, 1e-7 * length) ? Land(curve, at, to) : null;

            var next = Step(at, curve.At(step == rest ? to : at.Fan.Lambda + ((to - at.Fan.Lambda) * (step / rest))));
            (at, step) = next is not null && step <= 0.6 * Reach(next) ? (next, 2 * step) : (at, step / 2);
        }

        return at.Fan.Lambda == to ? at : null;
    }

    private static double Reach(Strands at) => at.Places.Min(at.Fan.Reach);

    /// <summary>The branches in the next fan; null unless each prediction is much nearer to one value than to any other.</summary>
    private static Strands? Step(Strands at, Fan next)
    {
        var places = new int[at.Places.Length];
        for (var k = 0; k < places.Length; k++)
        {
            var (value, slope) = (at.Fan.Values[at.Places[k]], at.Fan.Slopes[at.Places[k]]);
            var predicted = value + (slope * (next.Lambda - at.Fan.Lambda));
            if (next.Count == 0 || (next.Count < at.Fan.Count && at.Places[k] >= next.Count) || !Complex.IsFinite(predicted))
                return null;
            var miss = (next.Values[places[k] = next.Nearest(predicted)] - predicted).Magnitude;
            if (next.Others(places[k]).Any(other => (next.Values[other] - predicted).Magnitude < 4 * miss))
                return null;
        }

        return new(next, places);
    }

    /// <summary>The last step, over a distance at the level of rounding or onto a singularity.</summary>
    private static Strands Land(Curve curve, Strands at, Complex to)
    {
        var fan = curve.At(to);
        return new(fan, Array.ConvertAll(at.Places, place => place < fan.Count ? fan.Nearest(at.Fan.Values[place]) : throw Pole(to)));
    }

    private static NoConvergenceException Pole(Complex lambda) => new($"λ = {Numbers.Text(lambda)} is a pole of the branch, where μ is infinite.");
}

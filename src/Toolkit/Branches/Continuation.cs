using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>Some branches at one λ: all values there, and the place of each among them.</summary>
internal sealed record FollowedBranches(BranchValues All, int[] Places)
{
    public Complex Lambda => All.Lambda;

    /// <summary>How far λ can move, to first order, before another branch meets one of these.</summary>
    public double Reach => Places.Min(All.Reach);
}

/// <summary>
/// Follows branches along a line: predicts with g′, and takes the value that is plainly the nearest. A step is a fraction of the
/// distance at which another branch would be met, so it shortens near a branch point however narrow the avoided crossing is.
/// </summary>
internal static class Continuation
{
    private const int MostSteps = 1000;

    /// <summary>The share of the reach that a step takes. At a square root the branch point lies at half the reach.</summary>
    private const double Caution = 0.2;

    /// <summary>The share of the reach at its end that a step may turn out to have taken.</summary>
    private const double Hindsight = 0.6;

    /// <summary>How many times nearer than any other the value must be that continues a prediction.</summary>
    private const double Plainly = 4;

    /// <summary>How far, relative to its length, the path bends to pass a singularity that lies on it.</summary>
    private const double Bend = 1e-3;

    /// <summary>A step has stalled at this share of the way to the nearer end of the line, or at the last bits of λ.</summary>
    private const double Stalled = 1e-6, LastBits = 1e-15;

    /// <summary>The share of the line that is left to rounding, and the one within which a singularity lies at its end.</summary>
    private const double Rounding = 1e-13, AtTheEnd = 1e-7;

    /// <summary>
    /// The same branches at another λ. A singularity on the line is passed on its upper side, or on its right if the line is vertical.
    /// </summary>
    /// <exception cref="NoConvergenceException">The end is a pole, or no path is found.</exception>
    public static FollowedBranches Follow(Curve curve, FollowedBranches from, Complex to)
    {
        if (!Complex.IsFinite(to))
            throw new NoConvergenceException("The iteration broke down: its next λ is not finite.");
        if (curve.Count == 1 && to != from.Lambda)
            return Land(curve, from, to);
        return Straight(curve, from, to) ?? Bent(curve, from, to) ?? throw new NoConvergenceException(
            $"The branch cannot be followed from λ = {Numbers.Text(from.Lambda)} to {Numbers.Text(to)}: "
            + "rounding does not tell it from another one on the way.");
    }

    private static FollowedBranches? Bent(Curve curve, FollowedBranches from, Complex to)
    {
        var line = to - from.Lambda;
        var side = line.Real > 0 || (line.Real == 0 && line.Imaginary < 0) ? Bend : -Bend;
        return Straight(curve, from, from.Lambda + (line * new Complex(0.5, side))) is { } halfway ? Straight(curve, halfway, to) : null;
    }

    /// <summary>The branches at the end of a line; null if a singularity is in the way.</summary>
    private static FollowedBranches? Straight(Curve curve, FollowedBranches at, Complex to)
    {
        var length = (to - at.Lambda).Magnitude;
        var step = double.PositiveInfinity;
        for (var count = 0; count < MostSteps && at.Lambda != to; count++)
        {
            Compute.ThrowIfCancelled();
            var rest = (to - at.Lambda).Magnitude;
            if (rest <= Rounding * Math.Max(length, to.Magnitude))
                return Land(curve, at, to);

            step = Math.Min(Math.Min(step, rest), Caution * at.Reach);
            var shortest = Math.Max(Stalled * Math.Min(rest, length - rest), LastBits * at.Lambda.Magnitude);
            if (step < rest && step <= shortest)
                return rest <= AtTheEnd * length ? Land(curve, at, to) : null;

            var lambda = step == rest ? to : at.Lambda + ((to - at.Lambda) * (step / rest));
            if (Match(at, curve.At(lambda)) is { } next && step <= Hindsight * next.Reach)
                (at, step) = (next, 2 * step);
            else
                step /= 2;
        }

        return at.Lambda == to ? at : null;
    }

    /// <summary>The branches among the next values; null unless each prediction is plainly nearer to one value than to any other.</summary>
    private static FollowedBranches? Match(FollowedBranches at, BranchValues next)
    {
        var places = new int[at.Places.Length];
        foreach (var (k, place) in at.Places.Index())
        {
            // A pole takes the largest branches out of the values.
            var predicted = at.All.Values[place] + (at.All.Slopes[place] * (next.Lambda - at.Lambda));
            if (place >= next.Count || !Complex.IsFinite(predicted))
                return null;
            places[k] = next.Nearest(predicted);
            var miss = (next.Values[places[k]] - predicted).Magnitude;
            if (next.Others(places[k]).Any(other => (next.Values[other] - predicted).Magnitude < Plainly * miss))
                return null;
        }

        return new(next, places);
    }

    /// <summary>A step that needs no prediction: on a lone branch, over the width of rounding, or onto a singularity.</summary>
    private static FollowedBranches Land(Curve curve, FollowedBranches at, Complex to)
    {
        var all = curve.At(to);
        if (at.Places.Max() >= all.Count)
            throw new NoConvergenceException(curve.DescribeInfinite(to));
        return new(all, Array.ConvertAll(at.Places, place => all.Nearest(at.All.Values[place])));
    }
}

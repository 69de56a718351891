using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>
/// Finds which singularities belong to which branch. The branches are followed together to each singularity in turn, nearest first,
/// and once round it. It is a singularity of those that do not come back to their value, or that have a pole inside.
/// </summary>
internal static class ConvergenceRadii
{
    /// <summary>A circle's radius, as a share of the distance to the next singularity or to the start.</summary>
    private const double CircleSize = 0.05;

    /// <summary>The least modulus against which singularities are told apart, as a share of the curve's scale.</summary>
    private const double Floor = 1e-5;

    /// <summary>The radius of convergence of each branch at a point.</summary>
    public static double[] Of(Curve curve, BranchValues all)
    {
        var radii = all.Places.Select(i => curve.IsMultiple(all, i) ? 0 : double.PositiveInfinity).ToArray();
        var points = Numbers.Distinct([.. curve.Poles, .. curve.BranchPoints], BranchPointSearch.Resolution, Floor * curve.ScaleAt(0));
        foreach (var point in points.OrderBy(z => (z - all.Lambda).Magnitude))
        {
            var open = new FollowedBranches(all, [.. all.Places.Where(i => double.IsInfinity(radii[i]))]);
            if (open.Places.Length == 0)
                break;
            var distance = (point - all.Lambda).Magnitude;
            var room = points.Where(z => z != point).Select(z => (z - point).Magnitude).Append(distance).Min();
            foreach (var place in SingularAt(curve, open, point, CircleSize * room))
                radii[place] = distance;
        }

        return radii;
    }

    /// <summary>The places of the branches that are singular at a point.</summary>
    private static IEnumerable<int> SingularAt(Curve curve, FollowedBranches from, Complex point, double radius)
    {
        // The sheets of a term, like a lone branch, share all their singularities.
        if (curve.Count == 1 || curve is TermCurve)
            return from.Places;

        // A branch that is finite and simple at a point is analytic there.
        var inward = from.Lambda - point;
        if (inward.Magnitude <= Curve.Coincident * curve.ScaleAt(point))
            return [];

        var circuit = new Circuit(curve, Continuation.Follow(curve, from, point + (radius * inward / inward.Magnitude)), point);
        var isPole = Array.Exists(curve.Poles, pole => (pole - point).Magnitude < radius);
        return from.Places.Where((_, strand) => circuit.Exchanges(strand) || (isPole && circuit.HasPole(strand)));
    }
}

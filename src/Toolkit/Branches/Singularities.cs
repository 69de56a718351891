using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>Where a curve's branches are not analytic, and which of those points belong to which branch.</summary>
internal static class Singularities
{
    /// <summary>How far from a point, relatively, its exponent is measured.</summary>
    private const double Probe = 1e-6;

    private const int CirclePoints = 16;

    /// <summary>The λ round which branches change places. Where two only cross, both stay analytic, and that is no branch point.</summary>
    public static Complex[] BranchPoints(Curve curve)
    {
        var mirrored = curve.Pencil.IsReal;
        var candidates = Array.FindAll(curve.BranchPointCandidates(), z => !mirrored || z.Imaginary >= -Probe * z.Magnitude);
        var located = new Complex?[candidates.Length];
        Compute.For(candidates.Length, k => located[k] = Locate(curve, candidates[k]));
        var points = located.OfType<Complex>();
        return Numbers.Distinct(mirrored ? points.SelectMany(z => (Complex[])[z, Complex.Conjugate(z)]) : points, Probe / 10, curve.ScaleAt(0));
    }

    /// <summary>
    /// The radius of convergence of each branch. The branches are followed together to each singularity in turn, nearest first, and
    /// once round it. It is a singularity of those that do not come back to their value, or that have a pole inside.
    /// </summary>
    public static double[] Radii(Curve curve, Fan fan, Complex[] branchPoints)
    {
        var radii = Enumerable.Range(0, fan.Count).Select(i => curve.IsMultiple(fan, i) ? 0 : double.PositiveInfinity).ToArray();
        var points = Numbers.Distinct([.. curve.Poles, .. branchPoints], Probe / 10, 1e-5 * curve.ScaleAt(0));
        foreach (var point in points.OrderBy(z => (z - fan.Lambda).Magnitude))
        {
            var open = Enumerable.Range(0, fan.Count).Where(i => double.IsInfinity(radii[i])).ToArray();
            var distance = (point - fan.Lambda).Magnitude;
            if (open.Length == 0)
                break;

            // The sheets of a term, like a lone branch, share all their singularities.
            var shared = curve.Count == 1 || curve is TermCurve;
            if (!shared && distance <= 1e-11 * curve.ScaleAt(point))
                continue;
            var room = points.Where(z => z != point).Select(z => (z - point).Magnitude).Append(distance).Min();
            var singular = shared ? null : SingularAt(curve, new(fan, open), point, 0.05 * room);
            for (var k = 0; k < open.Length; k++)
                radii[open[k]] = singular?[k] ?? true ? distance : double.PositiveInfinity;
        }

        return radii;
    }

    /// <summary>
    /// Where two branches differ by a multiple of (λ − p)^α, their approach (λ − p) / α is linear in λ.
    /// The secant method on it gives p and α, and p is a branch point unless α is an integer.
    /// </summary>
    private static Complex? Locate(Curve curve, Complex point)
    {
        for (var round = 0; round < 6 && Complex.IsFinite(point); round++)
        {
            Compute.ThrowIfCancelled();
            var offset = Probe * curve.ScaleAt(point);
            var (near, far) = (Approach(curve.At(point + offset), offset), Approach(curve.At(point + (2 * offset)), offset));
            var exponent = offset / (far - near);
            var correction = offset - (exponent * near);
            point += correction;
            if (!(correction.Magnitude <= offset / 2))
                continue;
            if ((exponent - Math.Round(exponent.Real)).Magnitude < 0.01)
                return null;
            var last = exponent * Approach(curve.At(point), 0);
            return last.Magnitude < offset / 100 ? point - last : point;
        }

        return null;
    }

    /// <summary>The approach of the two branches that meet soonest. Of several pairs that meet right here, the one with the least exponent.</summary>
    private static Complex Approach(Fan fan, double offset)
    {
        // A branch that is steep near its own branch point seems to approach all others too, so only neighbours count.
        var gaps = Enumerable.Range(0, fan.Count).Select(i => fan.Others(i).Select(j => Distance(i, j)).DefaultIfEmpty().Min()).ToArray();
        var pairs = Enumerable.Range(0, fan.Count)
            .SelectMany(i => fan.Others(i).Where(j => j > i && Distance(i, j) <= 1.5 * Math.Min(gaps[i], gaps[j])).Select(j => fan.Approach(i, j)))
            .Where(Complex.IsFinite).ToList();
        var here = pairs.FindAll(approach => approach.Magnitude < 8 * offset);
        return here.Count > 0 ? here.MaxBy(Complex.Abs) : pairs.Count > 0 ? pairs.MinBy(Complex.Abs) : Complex.NaN;

        double Distance(int i, int j) => (fan.Values[i] - fan.Values[j]).Magnitude;
    }

    private static bool[] SingularAt(Curve curve, Strands from, Complex point, double radius)
    {
        var spoke = radius * (from.Fan.Lambda - point) / (from.Fan.Lambda - point).Magnitude;
        List<Strands> circle = [Continuation.Follow(curve, from, point + spoke)];
        for (var k = 1; k <= CirclePoints; k++)
            circle.Add(Continuation.Follow(curve, circle[^1], point + (spoke * Turn(k % CirclePoints))));

        var (first, last) = (circle[0], circle[^1]);
        var isPole = Array.Exists(curve.Poles, pole => (pole - point).Magnitude < radius);
        return [.. first.Places.Select((place, k) => first.Fan.Others(place).Contains(last.Places[k]) || (isPole && HasPole(k)))];

        // Cauchy's integrals for the first negative powers vanish unless there is a pole; one of higher order shows in g′/g.
        bool HasPole(int k)
        {
            var values = circle.Take(CirclePoints).Select(at => at.Fan.Values[at.Places[k]]).ToArray();
            var noise = (1e-8 * values.Max(Complex.Abs)) + (1e-13 * first.Fan.Values[^1].Magnitude);
            return Enumerable.Range(1, 4).Any(power => values.Select((g, j) => g * Turn(j * power)).Aggregate(Complex.Add).Magnitude > CirclePoints * noise)
                || (values[0].Magnitude > noise && (spoke * first.Fan.Slopes[first.Places[k]] / values[0]).Real < -4);
        }

        static Complex Turn(int k) => Complex.FromPolarCoordinates(1, 2 * Math.PI * k / CirclePoints);
    }
}

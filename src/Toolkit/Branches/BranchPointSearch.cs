using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>Finds the λ round which branches change places. Where two only cross, both stay analytic: that is none.</summary>
internal static class BranchPointSearch
{
    /// <summary>The relative distance within which two singularities are one.</summary>
    public const double Resolution = Probe / 10;

    /// <summary>How far from a point, relatively, its exponent is measured.</summary>
    private const double Probe = 1e-6;

    private const int MostSecantSteps = 6;
    private const int MostNewtonSteps = 4;

    /// <summary>The distance from an integer within which an exponent is one.</summary>
    private const double Integral = 0.01;

    /// <summary>Two branches are neighbours if neither has another nearer by this factor.</summary>
    private const double Neighbourly = 1.5;

    /// <summary>The approach, in probes, of two branches that meet at the point under examination.</summary>
    private const double Close = 8;

    /// <summary>The distance, in probes, within which a point belongs to a pole, and the radius of the circle round the pole.</summary>
    private const double AtPole = 10, RoundPole = 100;

    /// <summary>The relative distance within which a candidate leads to a point of its own, and not to another candidate's.</summary>
    private const double Own = 1e-2;

    /// <summary>The branch points, and the candidates that could not be told to be a branch point, a crossing or a pole.</summary>
    public sealed record Result(Complex[] Points, Complex[] Unresolved);

    public static Result Of(Curve curve)
    {
        // The branch points of a real pencil are mirror images, so those above the axis are enough.
        var mirrored = curve.Pencil.IsReal;
        var candidates = Array.FindAll(curve.BranchPointCandidates(), z => !mirrored || z.Imaginary >= -Probe * z.Magnitude);
        var located = new (Complex Point, bool IsCrossing)?[candidates.Length];
        Compute.For(candidates.Length, k => located[k] = Locate(curve, candidates[k]));
        var points = WithMirrorImages(located.Where(meeting => meeting is { IsCrossing: false }).Select(meeting => meeting!.Value.Point));
        var unresolved = WithMirrorImages(candidates.Where((z, k) => !curve.Poles.Append(located[k]?.Point ?? Complex.NaN)
            .Any(known => (known - z).Magnitude <= Own * curve.ScaleAt(z))));

        // Beside a pole, a pencil's slopes are too noisy to give an exponent.
        if (curve is PencilCurve { Count: > 1 })
        {
            points.RemoveAll(z => Array.Exists(curve.Poles, pole => (z - pole).Magnitude < AtPole * Probe * curve.ScaleAt(pole)));
            points.AddRange(Array.FindAll(curve.Poles, pole => ExchangesBranches(curve, pole, points)));
        }

        return new(Numbers.Distinct(points, Resolution, curve.ScaleAt(0)), [.. unresolved]);

        List<Complex> WithMirrorImages(IEnumerable<Complex> upper) => [.. upper, .. mirrored ? upper.Select(Complex.Conjugate) : []];
    }

    /// <summary>Whether a pole is a branch point too.</summary>
    private static bool ExchangesBranches(Curve curve, Complex pole, List<Complex> branchPoints)
    {
        var room = branchPoints.Concat(curve.Poles).Where(z => z != pole).Select(z => (z - pole).Magnitude).Least();
        var all = curve.At(pole + Math.Min(room / 2, RoundPole * Probe * curve.ScaleAt(pole)));
        return all.Count > 1 && all.Places.Any(new Circuit(curve, new(all, [.. all.Places]), pole).Exchanges);
    }

    /// <summary>
    /// Where two branches differ by a multiple of (λ − p)^α, their approach (λ − p) / α is linear in λ.
    /// The secant method on it gives p and α, and p is a branch point unless α is an integer.
    /// </summary>
    private static (Complex Point, bool IsCrossing)? Locate(Curve curve, Complex point)
    {
        for (var step = 0; step < MostSecantSteps && Complex.IsFinite(point); step++)
        {
            Compute.ThrowIfCancelled();
            var offset = Probe * curve.ScaleAt(point);
            var near = Approach(curve.At(point + offset), offset);
            var far = Approach(curve.At(point + (2 * offset)), offset);
            var exponent = offset / (far - near);
            var correction = offset - (exponent * near);
            point += correction;
            if (correction.Magnitude <= offset / 2)
            {
                var isCrossing = (exponent - Math.Round(exponent.Real)).Magnitude < Integral;
                return (isCrossing ? point : Polish(curve, point, exponent, offset), isCrossing);
            }
        }

        return null;
    }

    /// <summary>Newton's method with the exponent known, for as long as its steps halve.</summary>
    private static Complex Polish(Curve curve, Complex point, Complex exponent, double lastStep)
    {
        for (var count = 0; count < MostNewtonSteps && lastStep > Scalar.Roundoff * curve.ScaleAt(point) / Probe; count++)
        {
            var step = exponent * Approach(curve.At(point), offset: 0);
            if (!(step.Magnitude < lastStep / 2))
                break;
            (point, lastStep) = (point - step, step.Magnitude);
        }

        return point;
    }

    /// <summary>The approach of the two branches that meet soonest. Of pairs that meet here, that with the least exponent.</summary>
    private static Complex Approach(BranchValues all, double offset)
    {
        // A branch that is steep near its own branch point seems to approach all others too, so only neighbours count.
        var gaps = all.Places.Select(i => all.Others(i).Select(j => all.Distance(i, j)).Least()).ToArray();
        var approaches = (
            from i in all.Places
            from j in all.Others(i)
            where j > i && all.Distance(i, j) <= Neighbourly * Math.Min(gaps[i], gaps[j])
            select all.Approach(i, j)).Where(Complex.IsFinite).ToList();
        if (approaches.Count == 0)
            return Complex.NaN;
        var here = approaches.FindAll(approach => approach.Magnitude < Close * offset);
        return here.Count > 0 ? here.MaxBy(Complex.Abs) : approaches.MinBy(Complex.Abs);
    }
}

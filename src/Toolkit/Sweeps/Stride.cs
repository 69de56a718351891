using Twopar.LinearAlgebra;

namespace Twopar.Sweeps;

/// <summary>One mode's attempt at one step, and the tests of whether its two ends lie on the same curve.</summary>
internal sealed class Stride
{
    /// <summary>The share of its motion by which the mean slope of a smooth step may miss the chord.</summary>
    private const double Bent = 0.1;

    /// <summary>The share of λ by which it may always miss, since a mode can stand still.</summary>
    private const double Still = 1e-7;

    /// <summary>The overlap of the eigenvectors below which a step is too long to be trusted.</summary>
    private const double Turned = 0.5;

    /// <summary>The overlap from which an eigenvector is taken for a mode's own.</summary>
    public const double Kept = 0.9;

    /// <summary>The factor by which the distance of two modes must exceed what their coupling could be.</summary>
    private const double Clearance = 2;

    /// <summary>The relative gap below which a veering counts as a crossing. The bend that it causes is lost in rounding.</summary>
    private const double NarrowestGap = 1e-7;

    /// <summary>The multiple of rounding errors that a test allows for.</summary>
    private const double Slack = 4;

    private readonly Arc[] arcs;
    private readonly double noise;

    /// <param name="from">Where the mode is.</param>
    /// <param name="to">Where its correction has led, if anywhere.</param>
    /// <param name="value">The parameter after the step.</param>
    /// <param name="isCopy">Whether it starts or ends at a multiple eigenvalue, whose vectors may be any.</param>
    public Stride(Node from, Node? to, double value, Func<bool> isCopy)
    {
        var step = value - from.Value;
        (From, To) = (from, to is not null && IsSmooth(from, to) && (from.Overlap(to) > Turned || isCopy()) ? to : null);
        arcs = new Arc[from.Slopes.Length];
        for (var c = 0; c < arcs.Length; c++)
        {
            // Where the step has failed, the mode may have gone twice as far as its tangent says, or nowhere.
            var rise = step * from.Slopes[c];
            arcs[c] = To is null ? new(from[c], from[c] + rise, rise, 0) : Arc.Of(from, To, c);
        }

        noise = Slack * (from.Noise + (To?.Noise ?? 0) + (Math.Abs(step) * (from.SlopeNoise + (To?.SlopeNoise ?? 0))));
        Reach = ((1 + (2 * Clearance)) * arcs[0].Motion) + from.Resolutions[0] + (To?.Resolutions[0] ?? 0);
    }

    public Node From { get; }

    /// <summary>The end, if the step is smooth.</summary>
    public Node? To { get; }

    /// <summary>Two modes whose λ start farther apart than their reaches together cannot meet.</summary>
    public double Reach { get; }

    /// <summary>Whether the slopes at two nodes agree with the chord between them.</summary>
    public static bool IsSmooth(Node from, Node to)
    {
        for (var c = 0; c < from.Slopes.Length; c++)
        {
            var arc = Arc.Of(from, to, c);

            // An eigenvalue that stays defective has no slope to go by, but only its vector and its sheet.
            if (!from.HasSlope && !to.HasSlope && (c == 0 ? from.Overlap(to) > Kept : arc.Motion < Turned * arc.Farthest))
                continue;
            var blur = from.Resolutions[c] + to.Resolutions[c] + (Math.Abs(to.Value - from.Value) * (from.SlopeNoise + to.SlopeNoise));
            if (!(arc.Defect <= (Bent * arc.Motion) + (Slack * blur) + ((c == 0 ? Still : Node.Apart) * arc.Farthest)))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Whether two modes have surely kept their identities. Curves that veer with a gap g look like crossing ones from a distance d, but
    /// for a bend of g²/d. So they must either pass farther apart than their bends allow g to be, or have no bend that rounding can show.
    /// </summary>
    public bool IsClearOf(Stride other)
    {
        for (var c = arcs.Length - 1; c >= 0; c--)
        {
            var apart = arcs[c] - other.arcs[c];
            var blur = From.Resolutions[c] + other.From.Resolutions[c] + (c == 0 ? 0 : Node.Apart * arcs[c].Farthest);
            var miss = To is null || other.To is null ? arcs[c].Miss + other.arcs[c].Miss : apart.Miss;
            if (apart.Nearest is var nearest && nearest > blur && nearest / apart.Farthest * nearest > Clearance * miss)
                return true;
        }

        if (To is null || other.To is null)
            return false;
        var (gap, doMeet) = (arcs[0] - other.arcs[0], To.Coincides(other.To));
        if (doMeet && To.HasSlope && other.To.HasSlope && To.Overlap(other.To) > Station.Parallel)
            return false;
        if (doMeet || From.Coincides(other.From))
            return (doMeet && From.Coincides(other.From)) || gap.Defect <= (Bent * gap.Motion) + noise + other.noise;
        return gap.Defect <= noise + other.noise
            || Math.Sqrt(gap.Defect) * Math.Sqrt(gap.Farthest) <= NarrowestGap * Scalar.Abs1(From.Lambda);
    }
}

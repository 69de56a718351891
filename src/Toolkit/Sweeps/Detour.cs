using Twopar.Problems;

namespace Twopar.Sweeps;

/// <summary>
/// A step round an exceptional point p*, through the upper half plane of p. Near it the mean of the two modes is smooth, and their
/// difference is a multiple of √(p* − p). That model is continued, so the problem is needed only for real p.
/// </summary>
internal sealed class Detour
{
    /// <summary>The share of the step by which p* may lie off the real axis. Farther off, shorter steps pass it.</summary>
    private const double OffAxis = 1e-4;

    /// <summary>The share of the step by which p* may seem to lie past its end, and yet be at that end.</summary>
    private const double Beyond = 0.05;

    /// <summary>The share of the two modes' distance by which the model may miss.</summary>
    private const double Miss = 0.15;

    private readonly Node node;
    private readonly Node partner;
    private readonly double step;
    private readonly double share;
    private readonly Complex root;

    private Detour(Node node, Node partner, double step, double share)
    {
        (this.node, this.partner, this.step, this.share) = (node, partner, step, share);
        root = share < 1 ? new Complex(0, -Math.CopySign(Math.Sqrt((1 / share) - 1), step)) : Math.Sqrt(1 - (1 / share));

        // With left vectors, refinement would begin at their Rayleigh functional, which knows nothing of the detour.
        Guess = node.MovedTo(c => Mean(c, 1) + (root * (node[c] - partner[c]) / 2));
        for (var i = 0; Guess.Right(i) is { } right; i++)
            Guess = Guess.With(i, right, null);
    }

    /// <summary>Where the model puts the mode after the step.</summary>
    public Estimate Guess { get; }

    private double Distance => (node.Lambda - partner.Lambda).Magnitude;

    /// <summary>The detour of a mode that is about to meet one of the others; null if it is not.</summary>
    public static Detour? Of(Node node, IEnumerable<Node> others, double value)
    {
        var step = value - node.Value;
        var partner = others.Where(other => other.HasSlope && !other.Coincides(node))
            .MinBy(other => Enumerable.Range(0, node.Slopes.Length).Sum(c => (other[c] - node[c]).Magnitude));
        return node.HasSlope && partner is not null
            && (partner.Lambda - node.Lambda) / (2 * step * (node.Slopes[0] - partner.Slopes[0])) is { Real: > 0 and < 1 + Beyond } share
            && Math.Abs(share.Imaginary) < OffAxis
            ? new(node, partner, step, share.Real)
            : null;
    }

    /// <summary>
    /// Whether a correction has ended where the model says. Modes that cross or veer fail this, since their slopes stay as they were.
    /// </summary>
    public bool Explains(Node end) => (end.Lambda - Guess.Lambda).Magnitude <= Miss * Distance * Math.Max(1, root.Magnitude)
        && (!end.HasSlope || Math.Abs(share - 1) < Beyond || (end.Slopes[0] - MeanSlope(0) - (HalfSlope / root)).Magnitude
            <= 2 * Miss * (HalfSlope / root).Magnitude);

    /// <summary>The exceptional point, if the step to an end has reached it.</summary>
    public ModePoint? Meeting(Node end)
    {
        var square = Complex.Pow(2 * (end.Lambda - Mean(0, 1)) / (node.Lambda - partner.Lambda), 2).Real;
        if (end.HasSlope && square > 0)
            return null;
        var at = end.HasSlope ? 1 / (1 - square) : 1;
        return new()
        {
            Value = end.HasSlope ? node.Value + (at * step) : end.Value,
            Lambda = Mean(0, at),
            Slope = Complex.NaN,
            TermValues = [.. node.Estimate.Mu.Select((_, t) => Mean(1 + t, at))],
            Sheets = node.Point.Sheets,
            BackwardError = double.NaN,
            Condition = double.PositiveInfinity,
            ErrorBound = Distance,
            IsDefective = true,
        };
    }

    private Complex HalfSlope => (node.Slopes[0] - partner.Slopes[0]) / 2;

    private Complex MeanSlope(int c) => (node.Slopes[c] + partner.Slopes[c]) / 2;

    private Complex Mean(int c, double at) => ((node[c] + partner[c]) / 2) + (at * step * MeanSlope(c));
}

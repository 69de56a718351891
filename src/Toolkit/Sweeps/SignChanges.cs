using Twopar.LinearAlgebra;

namespace Twopar.Sweeps;

/// <summary>
/// Locates where a mark changes sign along a mode, by a bracketing method whose steps correct that one mode. A value within the error
/// of λ is zero. A mark that stays zero for a while, as the real part does in an undamped structure, changes sign where that ends.
/// </summary>
internal sealed class SignChanges(Tracker tracker, Func<ModePoint, double> function, int mark)
{
    /// <summary>Enough steps for bisection to reach the last digit.</summary>
    private const int MostSteps = 120;

    /// <summary>The share of a step for which a mark must stay zero, to be more than a single zero.</summary>
    private const double Lasting = 1e-3;

    /// <summary>The relative error that is allowed for in a slope.</summary>
    private const double SlopeError = 1e-10;

    /// <summary>The multiple of their errors by which two corrections of one eigenvalue may differ.</summary>
    private const double Slack = 4;

    public IEnumerable<ModeEvent> Along(Trail trail)
    {
        var (nodes, signs) = (trail.Nodes, trail.Nodes.ConvertAll(Sign));
        int? arrival = null;
        for (var k = 1; k < nodes.Count; k++)
        {
            if (signs[k - 1] is not { } first || signs[k] is not { } last)
            {
                arrival = null;
                continue;
            }

            var (a, b) = (nodes[k - 1], nodes[k]);
            var meeting = trail.Meetings.Find(point => (point.Value - a.Value) * (b.Value - point.Value) > 0);
            var leaving = first == 0 && last != 0 && meeting is null ? Beside(a, b, last) : first;
            var arriving = last == 0 && first != 0 && meeting is null ? Beside(b, a, first) : last;
            if (first == 0 && k == 1)
                yield return new(EventKind.ZeroAtStart, a.Point, mark, leaving);
            else if (first == 0 && arrival is { } sign && sign != leaving)
                yield return new(EventKind.SignChange, a.Point, mark);
            if (leaving != arriving)
            {
                yield return (meeting ?? Locate(a, b, first, last)?.Point) is { } point
                    ? new(EventKind.SignChange, point, mark)
                    : new(EventKind.Unlocated, b.Point, mark);
            }

            if (last == 0 && k == nodes.Count - 1)
                yield return new(EventKind.ZeroAtEnd, b.Point, mark, arriving);
            arrival = arriving;
        }
    }

    /// <summary>The sign just beside a node where the mark is zero, towards one where it has a given sign.</summary>
    private int Beside(Node zero, Node other, int sign) => Between(zero, other, Lasting) is { } probe ? Sign(probe) ?? sign : sign;

    /// <summary>The Illinois method; or bisection, where the mark is zero at one end. It gives null if the mode is lost.</summary>
    private Node? Locate(Node a, Node b, int first, int last)
    {
        var (fa, fb, isEdge) = (function(a.Point), function(b.Point), first == 0 || last == 0);
        var (side, width) = (0, Scalar.Roundoff * (Math.Abs(a.Value) + Math.Abs(b.Value)));
        for (var step = 0; step < MostSteps && Math.Abs(b.Value - a.Value) > 2 * width; step++)
        {
            var share = !isEdge && fa / (fa - fb) is > 0 and < 1 and var secant && step < MostSteps / 2 ? secant : 0.5;
            if (Between(a, b, share) is not { } node)
                return null;
            if (node.Value == a.Value || node.Value == b.Value)
                break;
            var value = function(node.Point);
            if (double.IsNaN(value) || (!isEdge && value == 0))
                return node;
            if (isEdge ? Sign(node) == 0 == (first == 0) : Math.Sign(value) == first)
                (a, fa, fb, side) = (node, value, side < 0 ? fb / 2 : fb, -1);
            else
                (b, fb, fa, side) = (node, value, side > 0 ? fa / 2 : fa, 1);
        }

        return Math.Abs(function(a.Point)) <= Math.Abs(function(b.Point)) ? a : b;
    }

    private Node? Between(Node a, Node b, double share)
    {
        var nearer = share < 0.5 ? a : b;
        var node = tracker.Correct(nearer.MovedTo(c => Arc.Of(a, b, c).At(share)), a.Value + (share * (b.Value - a.Value)));

        // A correction that ends farther from the curve than the mode moves has found another mode.
        var arc = Arc.Of(a, b, 0);
        return node is not null && (node.Lambda - arc.At(share)).Magnitude <= arc.Motion + (Slack * (a.Resolutions[0] + b.Resolutions[0]))
            ? node
            : null;
    }

    /// <summary>The sign; zero if errors in λ and its slope could change it, and null if the mark has no value.</summary>
    private int? Sign(Node node)
    {
        if (function(node.Point) is var value && double.IsNaN(value))
            return null;
        var moved = node.Point.Numbered(0);
        foreach (var direction in (Complex[])[1, -1, Complex.ImaginaryOne, -Complex.ImaginaryOne])
        {
            moved.Lambda = node.Lambda + (direction * node.Resolutions[0]);
            moved.Slope = node.Point.Slope + (direction * (node.SlopeNoise + (SlopeError * node.Point.Slope.Magnitude)));
            if (function(moved) is var other && (other == 0 || (other < 0 && value > 0) || (other > 0 && value < 0)))
                return 0;
        }

        return Math.Sign(value);
    }
}

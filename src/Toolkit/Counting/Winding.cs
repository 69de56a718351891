using Twopar.LinearAlgebra;

namespace Twopar.Counting;

/// <summary>
/// The argument principle: how often Q turns round zero along a contour, which is the number of its zeros less its poles inside.
/// A phase is known only up to whole turns. So each node also has the slope of log Q, and an arc is halved until the slopes at its ends
/// predict the change along it, in modulus and in phase.
/// </summary>
internal sealed class Winding
{
    /// <summary>The nodes that a smooth Q needs. Each takes two values of the determinant.</summary>
    public const int FewestNodes = 8;

    /// <summary>The most by which the change of log Q along an arc may miss its prediction.</summary>
    private const double Miss = 0.4;

    /// <summary>The most by which the slopes at an arc's ends may differ, times its length. A double zero at its middle gives 8.</summary>
    private const double Bend = 3.5;

    /// <summary>The step of a slope as a share of its node's arcs: when it is taken, and when it must be taken again.</summary>
    private const double SlopeStep = 1.0 / 16, StaleStep = 1.0 / 4;

    /// <summary>The longest arc, in distances from the nearest rough value. An error of that value is not seen from farther away.</summary>
    private const double BesideRough = 4;

    /// <summary>The relative length at which an arc cannot be halved any more.</summary>
    private const double Shortest = 1e-13;

    /// <summary>The share of a turn by which the pieces of a slit contour may fail to add up, because of the gaps between them.</summary>
    private const double Gaps = 0.05;

    /// <summary>The length, in distances from a cut, of the arcs that make up the half turn past a zero on it.</summary>
    private const double PastZero = 1e3;

    private readonly List<Arc> arcs;

    private Winding(List<Arc> arcs, Divisor[] onCuts) => (this.arcs, OnCuts) = (arcs, onCuts);

    /// <summary>The zeros less the poles, those on cuts included.</summary>
    public int Number => Inside + OnCuts.Sum(zero => zero.Order);

    /// <summary>The same without those on cuts.</summary>
    public int Inside => (int)Math.Round(Turns(arcs));

    /// <summary>The zeros and poles that Q has on cuts, from the side to which those belong.</summary>
    public Divisor[] OnCuts { get; }

    /// <summary>The winding; null if Q is not finite on the contour, or the nodes do not suffice.</summary>
    /// <param name="q">Q.</param>
    /// <param name="contour">The contour.</param>
    /// <param name="rough">Points outside at which Q may have a zero and a pole close together, one of them perhaps inside.</param>
    /// <param name="mayGoOn">Whether a number of nodes can be afforded.</param>
    public static Winding? Of(DeflatedDeterminant q, Contour contour, Complex[] rough, Func<int, bool> mayGoOn)
    {
        if (contour is not Slit slit)
        {
            var closed = new Path(t => contour.At(t - Math.Round(t)), IsClosed: true, (_, _) => true);
            var first = Enumerable.Range(0, FewestNodes).Select(k => ((k + 0.5) / FewestNodes) - 0.5);
            return Trace(q, closed, first, rough, mayGoOn) is { } all ? new(all, []) : null;
        }

        var (arcs, onCuts) = (new List<Arc>(), new List<Divisor>());
        foreach (var piece in slit.Pieces ?? [])
        {
            var count = Math.Clamp((int)(2 * piece.Length / slit.Radius), FewestNodes / 2, FewestNodes);
            var open = new Path(t => piece.At(t + 0.5), IsClosed: false, slit.Reaches);
            var nodes = Enumerable.Range(0, count + 1).Select(k => ((double)k / count) - 0.5);
            if (Trace(q, open, nodes, rough, more => mayGoOn(arcs.Count + more)) is not { } along)
                return null;
            arcs.AddRange(along);
            onCuts.AddRange(piece.IsUpperSide ? Passed(along, PastZero * slit.Width, rough) : []);
        }

        return slit.Pieces is not null && Math.Abs(Math.IEEERemainder(Turns(arcs), 1)) < Gaps ? new(arcs, [.. onCuts]) : null;
    }

    /// <summary>The slope at a point inside of the part of log Q that its zeros and poles outside make, by Cauchy's integral.</summary>
    public Complex Background(Complex z) =>
        arcs.Aggregate(Complex.Zero, (sum, arc) => sum + (arc.Change / (arc.To - arc.From) * Complex.Log((arc.To - z) / (arc.From - z))))
        / new Complex(0, 2 * Math.PI);

    private static double Turns(IEnumerable<Arc> arcs) => arcs.Sum(arc => arc.Change.Imaginary) / (2 * Math.PI);

    /// <summary>The zeros just to the right of a path. Each turns Q back by half a turn within a run of short arcs.</summary>
    private static IEnumerable<Divisor> Passed(List<Arc> arcs, double shortArc, Complex[] poles)
    {
        for (var k = 0; k < arcs.Count; k++)
        {
            var run = arcs.Skip(k).TakeWhile(arc => arc.Length < shortArc).ToList();
            k += run.Count;
            if ((int)Math.Round(-2 * Turns(run)) is not 0 and var order && run.MinBy(arc => arc.Length).From is var point
                && !Array.Exists(poles, pole => (pole - point).Magnitude < shortArc))
            {
                yield return new(point, order);
            }
        }
    }

    /// <summary>Halves the arcs between some first nodes until all are resolved; null if that fails.</summary>
    private static List<Arc>? Trace(DeflatedDeterminant q, Path path, IEnumerable<double> first, Complex[] rough, Func<int, bool> mayGoOn)
    {
        List<Node> nodes = [.. first.Select(t => new Node(t, path))];
        while (mayGoOn(nodes.Count))
        {
            Compute.For(nodes.Count, k => nodes[k].TakeSlope(q, path, Math.Min(Span(k), Span(k + nodes.Count - 1))));
            var changes = new Complex?[path.IsClosed ? nodes.Count : nodes.Count - 1];
            Compute.For(changes.Length, k => changes[k] = nodes[k].ChangeTo(Next(k), q, rough));
            if (Array.TrueForAll(changes, change => change is not null))
                return [.. changes.Select((change, k) => new Arc(nodes[k].Point, Next(k).Point, change!.Value))];
            if (nodes.Where((node, k) => !Complex.IsFinite(node.Slope)
                || (k < changes.Length && (Next(k).Point - node.Point).Magnitude <= Shortest * node.Point.Magnitude)).Any())
                return null;
            nodes = [.. nodes.SelectMany(IEnumerable<Node> (node, k) => k < changes.Length && changes[k] is null
                ? [node, new(node.T + (Span(k) / 2), path)]
                : [node])];
        }

        return null;

        Node Next(int k) => nodes[(k + 1) % nodes.Count];

        double Span(int k) => Next(k).T - nodes[k % nodes.Count].T is var span && span > 0 ? span : path.IsClosed ? span + 1 : 1;
    }

    private readonly record struct Arc(Complex From, Complex To, Complex Change)
    {
        public double Length => (To - From).Magnitude;
    }

    /// <summary>A path from the parameter −½ to ½, with a test of whether a step from it stays clear of the cuts.</summary>
    private sealed record Path(Func<double, Complex> At, bool IsClosed, Func<Complex, Complex, bool> IsInside);

    private sealed class Node
    {
        private double step = double.PositiveInfinity;
        private (Node? To, double Steps, Complex? Change) last;

        public Node(double t, Path path) => (T, Point) = (t, path.At(t));

        public double T { get; }

        public Complex Point { get; }

        public Complex Slope { get; private set; }

        /// <summary>
        /// The difference is taken diagonally inwards, so that a slope that has lost whole turns predicts the wrong modulus.
        /// It points towards t = 0 from both sides, so that mirror images share their values.
        /// </summary>
        public void TakeSlope(DeflatedDeterminant q, Path path, double span)
        {
            if (step <= StaleStep * span)
                return;
            var t = T - Math.Round(T);
            var forward = t > 0 ? -1 : 1;
            var along = path.At(t + (forward * (step = SlopeStep * span)));
            var beside = Point + ((along - Point) * new Complex(0.8, 0.6 * forward));
            beside = path.IsInside(Point, beside) ? beside : along;
            Slope = q.Change(Point, beside) / (beside - Point);
        }

        /// <summary>The change of log Q to the next node, whole turns included; null if the arc must be halved.</summary>
        public Complex? ChangeTo(Node next, DeflatedDeterminant q, Complex[] rough)
        {
            if (last.To == next && last.Steps == step + next.step)
                return last.Change;
            var (chord, middle) = (next.Point - Point, (Point + next.Point) / 2);
            var predicted = chord * (Slope + next.Slope) / 2;
            var miss = Determinant.Principal(q.Change(Point, next.Point) - predicted);
            var isResolved = miss.Magnitude < Miss && (chord * (next.Slope - Slope)).Magnitude < Bend
                && !Array.Exists(rough, point => BesideRough * (point - middle).Magnitude < chord.Magnitude);
            last = (next, step + next.step, isResolved ? predicted + miss : null);
            return last.Change;
        }
    }
}

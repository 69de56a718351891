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

    private readonly List<(Complex From, Complex To, Complex Change)> arcs;

    private Winding(List<(Complex, Complex, Complex)> arcs) => this.arcs = arcs;

    public int Number => (int)Math.Round(arcs.Sum(arc => arc.Change.Imaginary) / (2 * Math.PI));

    /// <summary>The winding; null if Q is not finite on the contour, or the nodes do not suffice.</summary>
    /// <param name="q">Q.</param>
    /// <param name="contour">The contour.</param>
    /// <param name="rough">Points outside at which Q may have a zero and a pole close together, one of them perhaps inside.</param>
    /// <param name="mayGoOn">Whether a number of nodes can be afforded.</param>
    public static Winding? Of(DeflatedDeterminant q, Contour contour, Complex[] rough, Func<int, bool> mayGoOn)
    {
        List<Node> nodes = [.. Enumerable.Range(0, FewestNodes).Select(k => new Node(((k + 0.5) / FewestNodes) - 0.5, contour))];
        while (mayGoOn(nodes.Count))
        {
            Compute.For(nodes.Count, k => nodes[k].TakeSlope(q, contour, Math.Min(Span(k), Span(k + nodes.Count - 1))));
            var changes = new Complex?[nodes.Count];
            Compute.For(nodes.Count, k => changes[k] = nodes[k].ChangeTo(Next(k), q, rough));
            if (Array.TrueForAll(changes, change => change is not null))
                return new([.. nodes.Select((node, k) => (node.Point, Next(k).Point, changes[k]!.Value))]);
            if (nodes.Where((node, k) => !Complex.IsFinite(node.Slope)
                || (Next(k).Point - node.Point).Magnitude <= Shortest * node.Point.Magnitude).Any())
                return null;
            nodes = [.. nodes.SelectMany(IEnumerable<Node> (node, k) => changes[k] is null
                ? [node, new(node.T + (Span(k) / 2), contour)]
                : [node])];
        }

        return null;

        Node Next(int k) => nodes[(k + 1) % nodes.Count];

        double Span(int k) => Next(k).T - nodes[k % nodes.Count].T is var span && span > 0 ? span : span + 1;
    }

    /// <summary>The slope at a point inside of the part of log Q that its zeros and poles outside make, by Cauchy's integral.</summary>
    public Complex Background(Complex z) =>
        arcs.Aggregate(Complex.Zero, (sum, arc) => sum + (arc.Change / (arc.To - arc.From) * Complex.Log((arc.To - z) / (arc.From - z))))
        / new Complex(0, 2 * Math.PI);

    private sealed class Node
    {
        private double step = double.PositiveInfinity;
        private (Node? To, double Steps, Complex? Change) last;

        public Node(double t, Contour contour) => (T, Point) = (t, contour.At(t - Math.Round(t)));

        public double T { get; }

        public Complex Point { get; }

        public Complex Slope { get; private set; }

        /// <summary>
        /// The difference is taken diagonally inwards, so that a slope that has lost whole turns predicts the wrong modulus.
        /// It points towards t = 0 from both sides, so that mirror images share their values.
        /// </summary>
        public void TakeSlope(DeflatedDeterminant q, Contour contour, double span)
        {
            if (step <= StaleStep * span)
                return;
            var t = T - Math.Round(T);
            var forward = t > 0 ? -1 : 1;
            var beside = Point + ((contour.At(t + (forward * (step = SlopeStep * span))) - Point) * new Complex(0.8, 0.6 * forward));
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

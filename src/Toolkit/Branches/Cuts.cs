using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>Where the principal value of a term with roots is analytic.</summary>
internal static class Cuts
{
    private const int Samples = 720;

    /// <summary>
    /// The relative width of the cluster into which rounding splits a multiple zero, and the distance at which its order shows.
    /// </summary>
    private const double Cluster = 1e-6, Probe = 1e-3;

    /// <summary>The distance from a whole number within which an order is one.</summary>
    private const double Whole = 5e-3;

    /// <summary>The zeros and poles of the term whose order is no whole number. At the others its sheets only cross.</summary>
    public static Complex[] BranchPoints(NonlinearTerm term, ReducedPencil pencil)
    {
        Complex[] roots = term.Sheets == 1 ? [] : [.. pencil.Poles, .. pencil.Zeros()];
        var points = Numbers.Distinct(roots, Cluster, Cluster * roots.Select(Complex.Abs).DefaultIfEmpty().Max());
        return Array.FindAll(points, point =>
        {
            var room = points.Where(other => other != point).Select(other => (other - point).Magnitude)
                .DefaultIfEmpty(1 + point.Magnitude).Min();
            var step = Probe * room * new Complex(0.6, 0.8);
            var order = step * term.Derivative(point + step) / term.Value(point + step);
            return !((order - Math.Round(order.Real)).Magnitude < Whole);
        });
    }

    /// <summary>
    /// Whether a disc meets no cut. A cut ends in branch points, so one that meets a disc without any must cross its edge.
    /// </summary>
    public static bool AvoidDisc(NonlinearTerm term, Complex[] branchPoints, Complex center, double radius)
    {
        if (Array.Exists(branchPoints, point => (point - center).Magnitude <= 1.001 * radius))
            return false;
        var previous = center + radius;
        for (var k = 1; k <= Samples && term.Sheets > 1; k++)
        {
            var next = center + Complex.FromPolarCoordinates(radius, 2 * Math.PI * k / Samples);
            if (term.SheetOf(next, term.Value(previous) + (term.Derivative(previous) * (next - previous))) != 0)
                return false;
            previous = next;
        }

        return true;
    }
}

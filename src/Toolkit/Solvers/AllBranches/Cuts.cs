using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>Where the principal value of a term with roots is analytic.</summary>
internal static class Cuts
{
    private const int Samples = 720;

    /// <summary>The zeros and poles of the term, which are the only possible branch points.</summary>
    public static Complex[] BranchPoints(NonlinearTerm term, ReducedPencil pencil) => term.Sheets == 1
        ? []
        : [.. pencil.Poles(), .. FiniteSpectrum.Of(pencil.Constant.Whole.Copy(), pencil.Linear.Whole.Copy()).Values.Select(z => -z)];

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

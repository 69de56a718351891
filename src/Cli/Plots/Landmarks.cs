using OxyPlot;
using Twopar.Branches;

namespace Twopar.Cli;

/// <summary>The poles and branch points of all of a problem's branches, for a plot.</summary>
/// <param name="Poles">The poles.</param>
/// <param name="BranchPoints">The branch points.</param>
/// <param name="Omission">Why some are missing, if the second equation is too large to find them.</param>
internal sealed record Landmarks(IReadOnlyList<Complex> Poles, IReadOnlyList<Complex> BranchPoints, string? Omission)
{
    public static Landmarks Of(Problem problem, CancellationToken cancellation)
    {
        Complex[]? poles = null;
        try
        {
            var curves = BranchSet.Guarded(() => Curve.Of(problem.Form), cancellation);
            poles = Collect(curves, curve => curve.Poles);
            return new(poles, Collect(curves, curve => curve.BranchPoints), null);
        }
        catch (TwoparException refusal)
        {
            return new(poles ?? [], [], $"The plot has no {(poles is null ? "poles or " : "")}branch points. {refusal.Message}");
        }

        Complex[] Collect(Curve[] curves, Func<Curve, Complex[]> points) => BranchSet.Guarded(() => curves.SelectMany(points).ToArray(), cancellation);
    }

    /// <summary>A chart of the λ plane, with those that lie in the window.</summary>
    public Chart Plane(Window window, string title, string variable = "λ") => window.Plane(title, variable)
        .Points("pole", Poles.Where(window.Contains), Chart.Colour(1), MarkerType.Cross)
        .Points("branch point", BranchPoints.Where(window.Contains), Chart.Colour(2), MarkerType.Diamond, isFilled: false);
}

using OxyPlot;
using Twopar.Branches;

namespace Twopar.Cli;

/// <summary>The poles and branch points of all of a problem's branches, for a plot.</summary>
internal sealed record Landmarks(IReadOnlyList<Complex> Poles, IReadOnlyList<Complex> BranchPoints)
{
    public IEnumerable<Complex> All => Poles.Concat(BranchPoints);

    /// <summary>Finds those that can be found. If the second equation is too large for some, standard error says so.</summary>
    public static Landmarks Find(Problem problem, Terminal terminal)
    {
        // Only a pencil or a second equation has branches.
        if (problem.Measured is { WithoutPencil: not null } or { Equations.Length: > 2 })
            return new([], []);
        Complex[]? poles = null;
        try
        {
            return terminal.WithProgress("Finding poles and branch points", _ =>
            {
                var curves = Guarded(() => Curve.Of(problem.Measured));
                poles = Guarded(() => curves.SelectMany(curve => curve.Poles).ToArray());
                return new Landmarks(poles, Guarded(() => curves.SelectMany(curve => curve.BranchPoints).ToArray()));
            });
        }
        catch (TwoparException refusal)
        {
            terminal.Tell($"The plot has no {(poles is null ? "poles or " : "")}branch points. {refusal.Message}");
            return new(poles ?? [], []);
        }

        T Guarded<T>(Func<T> compute) => BranchSet.Guarded(compute, terminal.Cancellation);
    }

    /// <summary>A chart of the λ plane, with those that lie in the window.</summary>
    public Chart Plane(Window window, string title, string variable = "λ") => window.Plane(title, variable)
        .Points("pole", Poles.Where(window.Contains), Chart.Colour(1), MarkerType.Cross)
        .Points("branch point", BranchPoints.Where(window.Contains), Chart.Colour(2), MarkerType.Diamond, isFilled: false);
}

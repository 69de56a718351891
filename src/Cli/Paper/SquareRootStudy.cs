using OxyPlot;
using Twopar.Examples;

namespace Twopar.Cli;

/// <summary>The paper's first figure: a branch with two square-root singularities.</summary>
internal static class SquareRootStudy
{
    /// <summary>The samples along each side. An even number keeps them off the cut on the imaginary axis.</summary>
    private const int Samples = 64;

    private static readonly Window Window = new(-3, 3, -3, 3);
    private static readonly Complex[] Printed = [Complex.Sqrt(-1.5), -Complex.Sqrt(-1.5)];

    public static void Run(Study study)
    {
        study.Example = "square root";
        var problem = SquareRootExample.Problem();
        var found = problem.BranchesAt(0).BranchPoints(study.Cancellation);
        study.Judge(
            "The branch points are ±√(−3/2) = ±1.2247i",
            Rulings.Of(Array.TrueForAll(Printed, z => found.Any(point => (point - z).Magnitude < 1e-6))),
            $"they are {string.Join(" and ", found.Select(point => Digits.Significant(point, 5)))}");
        study.Draw("square-root", Part("Re g₊(λ)", mu => mu.Real), Part("Im g₊(λ)", mu => mu.Imaginary));

        Chart Part(string title, Func<Complex, double> of) => Window.Plane(title, "λ")
            .Shade(Window, Samples, lambda => of(SquareRootExample.PlusBranch(lambda)))
            .Points("branch point", found, Chart.Colour(1), MarkerType.Diamond)
            .Points("as printed", Printed, Chart.Colour(3), MarkerType.Cross);
    }
}

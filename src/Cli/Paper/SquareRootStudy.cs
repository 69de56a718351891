using MathNet.Numerics.LinearAlgebra;
using OxyPlot;

namespace Twopar.Cli;

/// <summary>The paper's first figure: the branch g₊ of [3, 2; −1, −2] + λ [0, 2; 1, 0] + μ I.</summary>
internal static class SquareRootStudy
{
    private const int Pixels = 91;

    private static readonly Window Window = new(-3, 3, -3, 3);
    private static readonly Complex[] Printed = [Complex.Sqrt(-1.5), -Complex.Sqrt(-1.5)];

    public static void Run(Study study)
    {
        study.Example = "square root";

        // The first equation plays no part in the branches.
        var one = Matrix([1]);
        var problem = new TwoParameterProblem(one, one, one, Matrix([3, 2], [-1, -2]), Matrix([0, 2], [1, 0]), Matrix([1, 0], [0, 1]));
        var found = problem.BranchesAt(0).BranchPoints(study.Cancellation);
        study.Judge(
            "The branch points are ±√(−3/2) = ±1.2247i",
            Array.TrueForAll(Printed, z => found.Any(point => (point - z).Magnitude < 1e-6)),
            $"they are {string.Join(" and ", found.Select(point => Digits.Significant(point, 5)))}");
        study.Draw("square-root", Part("Re g₊(λ)", mu => mu.Real), Part("Im g₊(λ)", mu => mu.Imaginary));

        Chart Part(string title, Func<Complex, double> of) => Window.Plane(title, "λ")
            .Shade(Window, Sample(lambda => of(problem.BranchesAt(lambda).MaxBy(branch => branch.Mu.Real)!.Mu)))
            .Points("branch point", found, Chart.Colour(1), MarkerType.Diamond)
            .Points("as printed", Printed, Chart.Colour(3), MarkerType.Cross);
    }

    private static Coefficient Matrix(params double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);

    private static double[,] Sample(Func<Complex, double> function)
    {
        var values = new double[Pixels + 1, Pixels + 1];
        for (var i = 0; i <= Pixels; i++)
            for (var j = 0; j <= Pixels; j++)
                values[i, j] = function(new(double.Lerp(Window.Left, Window.Right, (double)i / Pixels), double.Lerp(Window.Bottom, Window.Top, (double)j / Pixels)));
        return values;
    }
}

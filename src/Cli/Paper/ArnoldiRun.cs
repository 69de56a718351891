using OxyPlot;

namespace Twopar.Cli;

/// <summary>A run of infinite Arnoldi, with the backward error of each Ritz value after each step.</summary>
internal sealed record ArnoldiRun(Solution Solution, List<IReadOnlyList<(Complex Lambda, double BackwardError)>> Steps)
{
    /// <summary>The paper computes so many derivatives.</summary>
    private const int MostSteps = 60;

    private const int MostNamed = 4;

    public Complex[] Found => [.. Solution.Eigenpairs.Select(pair => pair.Lambda)];

    public static ArnoldiRun Of(Study study, Problem problem, Complex shift, int branch, int count)
    {
        var seen = new List<IReadOnlyList<(Complex, double)>>();
        return new(study.Solve(problem, new InfiniteArnoldi { BranchNumber = branch, MaxSteps = MostSteps, Observer = seen.Add }, shift, count), seen);
    }

    /// <summary>A curve for each eigenvalue: the error of the Ritz value that is nearest to it, and to no other.</summary>
    public Chart History(string title)
    {
        var chart = new Chart(title, "step", "backward error", isLogarithmic: true).WithWholeSteps();
        var pairs = Solution.Eigenpairs.Concat(Solution.Unconverged).ToList();
        foreach (var (i, pair) in pairs.Index())
        {
            var hasConverged = i < Solution.Eigenpairs.Count;
            var points = Steps.Select((ritz, k) => (k + 1.0, ritz
                .Where(value => pairs.MinBy(other => (other.Lambda - value.Lambda).Magnitude) == pair)
                .OrderBy(value => (value.Lambda - pair.Lambda).Magnitude)
                .Select(value => value.BackwardError)
                .FirstOrDefault(double.NaN))).Where(point => !double.IsNaN(point.Item2));
            var (name, colour) = pairs.Count <= MostNamed
                ? ($"λ ≈ {Digits.Significant(pair.Lambda, 4)}{(hasConverged ? "" : ", not converged")}", i)
                : hasConverged ? (i == 0 ? "converged" : null, 0) : (i == Solution.Eigenpairs.Count ? "not converged" : null, 1);
            chart.Line(name, points, Chart.Colour(colour), style: hasConverged ? LineStyle.Solid : LineStyle.Dash);
        }

        return chart;
    }
}

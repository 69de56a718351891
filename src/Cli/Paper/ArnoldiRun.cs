namespace Twopar.Cli;

/// <summary>A run of infinite Arnoldi, with the backward error of each Ritz value after each step.</summary>
internal sealed record ArnoldiRun(Solution Solution, List<IReadOnlyList<(Complex Lambda, double BackwardError)>> Steps)
{
    /// <summary>The paper computes so many derivatives.</summary>
    private const int MostSteps = 60;

    /// <summary>With more curves than this, the legend only tells the converged from the others.</summary>
    private const int MostNamed = 4;

    public Complex[] Found => [.. Solution.Eigenpairs.Select(pair => pair.Lambda)];

    /// <summary>The Ritz values at the end, the converged ones first.</summary>
    private Complex[] Limits => field ??= [.. Found, .. Solution.Unconverged.Select(pair => pair.Lambda)];

    public static ArnoldiRun Of(Study study, Problem problem, Complex shift, int branch, int count)
    {
        var steps = new List<IReadOnlyList<(Complex, double)>>();
        var method = new InfiniteArnoldi { BranchNumber = branch, MaxSteps = MostSteps, Observer = steps.Add };
        return new(study.Solve(problem, method, shift, count), steps);
    }

    /// <summary>The same run without the errors of its steps, which cost more than the method itself.</summary>
    public static Solution Unobserved(Study study, Problem problem, Complex shift, int branch, int count) =>
        study.Solve(problem, new InfiniteArnoldi { BranchNumber = branch, MaxSteps = MostSteps }, shift, count);

    /// <summary>A curve for each eigenvalue.</summary>
    public Chart History(string title)
    {
        var chart = new Chart(title, "step", "backward error", isLogarithmic: true).WithWholeSteps();
        var converged = Found.Length;
        foreach (var (i, limit) in Limits.Index())
        {
            var curve = Approach(limit);
            if (Limits.Length <= MostNamed)
                chart.Line($"λ ≈ {Digits.Significant(limit, 4)}{(i < converged ? "" : ", not converged")}", curve, Chart.Colour(i));
            else if (i < converged)
                chart.Line(i == 0 ? $"{converged} converged" : null, curve, Chart.Colour(0));
            else
                chart.Line(i == converged ? $"{Limits.Length - converged} not converged" : null, curve, Chart.Colour(1));
        }

        return chart;
    }

    /// <summary>In each step, the error of the Ritz value nearest to a limit, unless that is nearer to another.</summary>
    private IEnumerable<(double Step, double Error)> Approach(Complex limit)
    {
        foreach (var (k, values) in Steps.Index())
        {
            var own = values.Where(value => Limits.MinBy(other => (other - value.Lambda).Magnitude) == limit).ToList();
            if (own.Count > 0)
                yield return (k + 1, own.MinBy(value => (value.Lambda - limit).Magnitude).BackwardError);
        }
    }
}

namespace Twopar.Cli;

/// <summary>All that a solve has to show.</summary>
/// <param name="Input">Where the problem came from.</param>
/// <param name="Problem">The problem.</param>
/// <param name="Query">Which eigenvalues were asked for.</param>
/// <param name="Solution">What was found.</param>
internal sealed record SolveReport(ProblemInput Input, Problem Problem, Query Query, Solution Solution)
{
    /// <summary>The time to read or generate the matrices.</summary>
    public TimeSpan Reading { get; init; }

    /// <summary>The time for all that follows, from making the problem to the last bound.</summary>
    public TimeSpan Solving { get; init; }

    public bool LabelsSheets { get; init; }

    /// <summary>What the user calls λ.</summary>
    public string Lambda => Input.Eigenvalue ?? (Problem is MultiparameterProblem several ? several.Parameters[0] : "λ");

    /// <summary>The names of the terms whose values are worth showing. An equation's follow from λ, unless sheets differ.</summary>
    public IReadOnlyList<string> Terms => Problem is MultiparameterProblem several ? [.. several.Parameters.Skip(1)]
        : Problem is not NonlinearProblem equation ? ["μ"] : LabelsSheets ? equation.Terms : [];

    /// <summary>The names of the unknowns: λ, and the further parameters of several equations.</summary>
    public IReadOnlyList<string> Parameters => [Lambda, .. Terms.Take(Problem.Form.Equations.Length - 1)];

    /// <summary>What the table's first line tells, where a file should tell it too.</summary>
    private string[] Convention =>
        ProblemInput.Convention(Problem) is { } convention ? [$"The matrices were read as {convention}."] : [];

    /// <summary>The solution with the whole time of <see cref="Solving"/>, and a remark on how the matrices were read.</summary>
    public Solution ForFiles()
    {
        var copy = Solution.Copy();
        (copy.Remarks, copy.Elapsed) = ([.. Convention, .. Solution.Remarks], Solving);
        return copy;
    }
}

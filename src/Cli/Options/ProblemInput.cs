namespace Twopar.Cli;

/// <summary>Matrices that have been read, and what is to be made of them.</summary>
/// <param name="Name">The path, or the example's name.</param>
/// <param name="Equation">The equation in λ alone; null for a two-parameter problem.</param>
/// <param name="Eigenvalue">The user's name for λ, if it has one.</param>
/// <param name="Build">Makes the problem.</param>
internal sealed record ProblemInput(string Name, string? Equation, string? Eigenvalue, Func<Problem> Build)
{
    public MatrixSet? Files { get; init; }

    /// <summary>The equations in several parameters, if the user has written them out.</summary>
    public IReadOnlyList<string> System { get; init; } = [];

    /// <summary>How the matrices were understood, if they have MultiParEig's names.</summary>
    public static string? Convention(Problem problem) => problem switch
    {
        TwoParameterProblem { IsMultiParEig: true } => "MultiParEig's A1 x = λ B1 x + μ C1 x, A2 y = λ B2 y + μ C2 y",
        MultiparameterProblem { IsMultiParEig: true } several =>
            $"MultiParEig's Ai x = {string.Join(" + ", several.Parameters.Select((name, j) => $"{name} {(char)('B' + j)}i x"))}",
        _ => null,
    };

    /// <summary>The problem in a line, which says how its matrices were understood.</summary>
    public string Describe(Problem problem) => problem switch
    {
        MultiparameterProblem several => $"{Convention(several) ?? Equations(several)}; "
            + $"sizes {string.Join(", ", several.Form.Equations.Select(equation => equation.Size))}",
        TwoParameterProblem { IsMultiParEig: true } both => $"{Convention(both)}; n = {both.Size}, m = {both.B1.RowCount}",
        TwoParameterProblem both => $"(A1 + λ A2 + μ A3) x = 0, (B1 + λ B2 + μ B3) y = 0; n = {both.Size}, m = {both.B1.RowCount}",
        _ => $"({Equation}) x = 0; n = {problem.Size}",
    };

    /// <summary>Says on standard error what the readers took for titles or labels.</summary>
    public void TellRemarks(Terminal terminal)
    {
        foreach (var remark in Files?.Remarks ?? [])
            terminal.Tell(remark);
    }

    private string Equations(MultiparameterProblem problem) => System.Count > 0
        ? string.Join(", ", System.Select((text, i) => $"({text}) x{i + 1} = 0"))
        : $"(A1 + {string.Join(" + ", problem.Parameters.Select((name, j) => $"{name} A{j + 2}"))}) x = 0, and likewise to "
            + (char)('A' + problem.Parameters.Count - 1);
}

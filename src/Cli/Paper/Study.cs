namespace Twopar.Cli;

/// <summary>One repetition of the paper's simulations: it runs the solves, and collects the figures and the claims.</summary>
internal sealed class Study(string folder, SolveOptions options, CancellationToken cancellation) : IProgress<SolveProgress>
{
    public List<PaperClaim> Claims { get; } = [];

    public List<string> Figures { get; } = [];

    public string Folder => folder;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The example that claims and progress reports now belong to.</summary>
    public string Example { get; set; } = "";

    /// <summary>The back ends that have done work. An automatic choice may differ from one problem to the next.</summary>
    public SortedSet<Backend> Backends { get; } = [];

    public void Judge(string statement, Ruling ruling, FormattableString measured) =>
        Claims.Add(new(Example, statement, ruling, FormattableString.Invariant(measured)));

    public void Draw(string name, params IReadOnlyList<Chart> charts)
    {
        var path = Path.Join(folder, name + ".svg");
        Figure.Save(path, charts, cancellation);
        Figures.Add(path);
    }

    public Solution Solve(Problem problem, Method method, Complex near, int count = 1)
    {
        var solution = problem.Solve(method, near, count, new() { Backend = options.Backend, Progress = this }, cancellation);
        Backends.Add(solution.Backend);
        return solution;
    }

    void IProgress<SolveProgress>.Report(SolveProgress value) =>
        options.Progress?.Report(value with { Stage = $"{Example} example: {value.Stage}" });
}

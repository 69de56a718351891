namespace Twopar.Cli;

/// <summary>What a measurement says of a claim.</summary>
internal enum Ruling
{
    Held,
    Failed,

    /// <summary>The two sides are closer than the measurement can tell apart, or the run gave too little to measure.</summary>
    Undecided,
}

/// <summary>A statement of the paper beside what was measured.</summary>
internal sealed record PaperClaim(string Example, string Statement, Ruling Ruling, string Measured);

/// <summary>One repetition of the paper's simulations: it runs the solves, and collects the figures and the claims.</summary>
internal sealed class Study(string folder, SolveOptions options, CancellationToken cancellation)
{
    public List<PaperClaim> Claims { get; } = [];

    public List<string> Figures { get; } = [];

    public CancellationToken Cancellation => cancellation;

    /// <summary>The example that claims and progress reports now belong to.</summary>
    public string Example { get; set; } = "";

    /// <summary>The back end of the latest solve.</summary>
    public Backend Backend { get; private set; }

    /// <summary>Held if ours is smaller by a tenth, and failed if it is larger by a tenth.</summary>
    public static Ruling IsSmaller(double ours, double theirs) => ours < theirs / 1.1 ? Ruling.Held : ours > theirs * 1.1 ? Ruling.Failed : Ruling.Undecided;

    public void Judge(string statement, Ruling ruling, FormattableString measured) => Claims.Add(new(Example, statement, ruling, FormattableString.Invariant(measured)));

    public void Judge(string statement, bool held, FormattableString measured) => Judge(statement, held ? Ruling.Held : Ruling.Failed, measured);

    public void Draw(string name, params IReadOnlyList<Chart> charts)
    {
        var path = Path.Join(folder, name + ".svg");
        Figure.Save(path, charts, cancellation);
        Figures.Add(path);
    }

    public Solution Solve(Problem problem, Method method, Complex near, int count = 1)
    {
        var solution = problem.Solve(method, near, count, options, cancellation);
        Backend = solution.Backend;
        return solution;
    }
}

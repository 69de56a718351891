using StartVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar.Cli;

/// <summary>One of the paper's methods against Plestenjak's counterpart, from the same start.</summary>
internal sealed record Race(Runner Ours, Runner Theirs)
{
    /// <summary>The seconds below which a race measures the set-up and the noise of the machine, not the methods.</summary>
    private const double ShortestTimed = 0.15;

    private bool IsTooShort => Math.Max(Ours.Seconds, Theirs.Seconds) < ShortestTimed;

    private bool IsFinished => Ours.HasArrived && Theirs.HasArrived;

    public static Race OfNewtonTypes(Study study, Problem problem, Complex lambda, Complex? mu, StartVector x) =>
        Run(study, problem, lambda, ("Algorithm 1", new AugmentedNewton { Mu = mu, StartX = x }), ("InvIter", new InvIter { Mu = mu, StartX = x }));

    public static Race OfFixedShifts(Study study, Problem problem, Complex lambda, Complex? mu, StartVector x) =>
        Run(study, problem, lambda, ("Algorithm 2", new ResidualInverseIteration { Mu = mu, StartX = x }), ("ResIter", new ResIter { Mu = mu, StartX = x }));

    /// <summary>The backward error against the step, and against the time.</summary>
    public Chart[] Charts(string title) =>
    [
        Errors($"{title}, by step", "step", (_, k) => k).WithWholeSteps(),
        Errors($"{title}, by time", "seconds", (step, _) => step.Elapsed.TotalSeconds).XRange(0, 1.05 * Math.Max(Ours.TotalSeconds, Theirs.TotalSeconds)),
    ];

    public void JudgeTime(Study study) => study.Judge(
        $"{Ours.Name} takes less time than {Theirs.Name}",
        !IsFinished ? Unfinished() : IsTooShort ? Ruling.Undecided : Study.IsSmaller(Ours.Seconds, Theirs.Seconds),
        $"{Ours.Summary} against {Theirs.Summary}{(IsTooShort ? ", too short to time" : "")}");

    public void JudgeFactor(Study study) => study.Judge(
        $"{Ours.Name} has a smaller convergence factor than {Theirs.Name}",
        IsFinished ? Study.IsSmaller(Ours.Factor, Theirs.Factor) : Unfinished(),
        $"{Ours.Factor:0.000} against {Theirs.Factor:0.000}");

    private static Race Run(Study study, Problem problem, Complex lambda, (string Name, Method Method) ours, (string Name, Method Method) theirs)
    {
        // The two take turns and each keeps its best time, so that neither pays for compiling or for a busy moment.
        var rounds = new List<Race>();
        while (rounds.Count < 2 || (rounds.Count < 5 && rounds.Sum(round => round.Ours.TotalSeconds + round.Theirs.TotalSeconds) < 2))
            rounds.Add(new(Once(ours.Name, ours.Method), Once(theirs.Name, theirs.Method)));
        return new(Best(rounds.Select(round => round.Ours)), Best(rounds.Select(round => round.Theirs)));

        Runner Once(string name, Method method) => Runner.Of(name, study.Solve(problem, method, lambda));

        static Runner Best(IEnumerable<Runner> runs) => runs.MinBy(run => run.Seconds)!;
    }

    private Ruling Unfinished() => Ours.HasArrived ? Ruling.Held : Theirs.HasArrived ? Ruling.Failed : Ruling.Undecided;

    private Chart Errors(string title, string axis, Func<SolveStep, int, double> position)
    {
        var chart = new Chart(title, axis, "backward error", isLogarithmic: true);
        foreach (var (i, runner) in new[] { Ours, Theirs }.Index())
        {
            var points = runner.History.Select((step, k) => (position(step, k), step.BackwardError));
            chart.Line(runner.Name, points, Chart.Colour(i), Chart.Marker(i), i == 0 ? OxyPlot.LineStyle.Solid : OxyPlot.LineStyle.Dash);
        }

        return chart;
    }
}

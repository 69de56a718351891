using OxyPlot;

namespace Twopar.Cli;

/// <summary>One of the paper's methods against Plestenjak's counterpart, from the same start.</summary>
internal sealed record Race(Runner Ours, Runner Theirs)
{
    /// <summary>The backward error at which the clock stops. What follows depends on the stopping rule and on rounding.</summary>
    private const double UsualGoal = 1e-13;

    /// <summary>The seconds below which a race measures the set-up and the noise of the machine, not the methods.</summary>
    private const double ShortestTimed = 0.1;

    private const int LeastRounds = 2, MostRounds = 5;

    /// <summary>The seconds after which no more than the least rounds are run.</summary>
    private const double Patience = 5;

    /// <summary>The usual goal, or the least error that both reach if rounding holds one of them above that.</summary>
    private double Goal => Runners.Where(runner => runner.HasConverged).Select(runner => runner.LeastError).Append(UsualGoal).Max();

    private Runner[] Runners => [Ours, Theirs];

    /// <summary>The ruling if a method failed to converge: the other has won.</summary>
    private Ruling? Walkover => (Ours.HasConverged, Theirs.HasConverged) switch
    {
        (true, true) => null,
        (false, false) => Ruling.Undecided,
        _ => Rulings.Of(Ours.HasConverged),
    };

    public static Race OfNewtonTypes(Study study, Problem problem, Start start) => BestOfRounds(() => new(
        Runner.Of("Algorithm 1", study.Solve(problem, new AugmentedNewton { Mu = start.Mu, StartX = start.X }, start.Lambda)),
        Runner.Of("InvIter", study.Solve(problem, new InvIter { Mu = start.Mu, StartX = start.X }, start.Lambda))));

    public static Race OfFixedShifts(Study study, Problem problem, Start start) => BestOfRounds(() => new(
        Runner.Of("Algorithm 2", study.Solve(problem, new ResidualInverseIteration { Mu = start.Mu, StartX = start.X }, start.Lambda)),
        Runner.Of("ResIter", study.Solve(problem, new ResIter { Mu = start.Mu, StartX = start.X }, start.Lambda))));

    /// <summary>The backward error against the step, and against the time.</summary>
    public Chart[] Charts(string title)
    {
        var longest = Math.Max(Ours.TotalSeconds, Theirs.TotalSeconds);
        var byStep = Errors($"{title}, by step", "step", (_, k) => k);
        var byTime = Errors($"{title}, by time", "seconds", (step, _) => step.Elapsed.TotalSeconds);
        return [byStep.WithWholeSteps(), byTime.XRange(0, 1.05 * longest)];
    }

    public void JudgeTime(Study study)
    {
        var (ours, theirs) = (Seconds(Ours), Seconds(Theirs));
        var isTooShort = Math.Max(ours, theirs) < ShortestTimed;
        study.Judge(
            $"{Ours.Name} takes less time than {Theirs.Name}",
            Walkover ?? (isTooShort ? Ruling.Undecided : Rulings.IsSmaller(ours, theirs)),
            $"{Summary(Ours)} against {Summary(Theirs)} to {Digits.Bound(Goal)}{(isTooShort ? ", too short to time" : "")}");
    }

    public void JudgeSteps(Study study)
    {
        var (ours, theirs) = (Ours.ArrivalAt(Goal)?.Step, Theirs.ArrivalAt(Goal)?.Step);
        study.Judge(
            $"{Ours.Name} and {Theirs.Name} need about as many steps",
            Rulings.IsBetween(ours - theirs ?? double.NaN, -2, 2),
            $"{Steps(ours)} against {Steps(theirs)}");

        static string Steps(int? count) => count is null ? "no convergence" : Wording.Count(count.Value, "step");
    }

    public void JudgeFactor(Study study) => study.Judge(
        $"{Ours.Name} has a smaller convergence factor than {Theirs.Name}",
        Walkover ?? Rulings.IsSmaller(Ours.Factor, Theirs.Factor),
        $"{Ours.Factor:0.000} against {Theirs.Factor:0.000}");

    /// <summary>The two take turns and each keeps its best time, so that neither pays for compiling or for a busy moment.</summary>
    private static Race BestOfRounds(Func<Race> runRound)
    {
        var rounds = new List<Race>();
        while (rounds.Count < LeastRounds || (rounds.Count < MostRounds && Spent() < Patience))
            rounds.Add(runRound());
        return new(Best(round => round.Ours), Best(round => round.Theirs));

        double Spent() => rounds.SelectMany(round => round.Runners).Sum(runner => runner.TotalSeconds);

        Runner Best(Func<Race, Runner> side) => side(rounds.MinBy(round => round.Seconds(side(round)))!);
    }

    private double Seconds(Runner runner) => runner.ArrivalAt(Goal)?.Seconds ?? runner.TotalSeconds;

    private string Summary(Runner runner) =>
        runner.ArrivalAt(Goal) is var (step, seconds) ? Wording.Invariant($"{seconds:g3} s (step {step})") : "no convergence";

    private Chart Errors(string title, string axis, Func<SolveStep, int, double> position)
    {
        var chart = new Chart(title, axis, "backward error", isLogarithmic: true);
        foreach (var (i, runner) in Runners.Index())
        {
            var points = runner.History.Select((step, k) => (position(step, k), step.BackwardError));
            chart.Line(runner.Name, points, Chart.Colour(i), Chart.Marker(i), i == 0 ? LineStyle.Solid : LineStyle.Dash);
        }

        return chart;
    }
}

namespace Twopar.Cli;

/// <summary>The history of one single-vector method, and the rates that can be read from it.</summary>
internal sealed record Runner(string Name, IReadOnlyList<SolveStep> History, bool HasConverged)
{
    /// <summary>Below this, rounding bends the curve.</summary>
    private const double Floor = 1e-14;

    /// <summary>The backward error at which the clock stops. What follows depends on the stopping rule and on rounding, not on the method.</summary>
    private const double Goal = 1e-13;

    public bool HasArrived => HasConverged && Arrival >= 0;

    /// <summary>The time to the goal, or to the last step if none reaches it.</summary>
    public double Seconds => Arrival >= 0 ? History[Arrival].Elapsed.TotalSeconds : TotalSeconds;

    public double TotalSeconds => History is [.., var last] ? last.Elapsed.TotalSeconds : 0;

    public string Summary => FormattableString.Invariant($"{Seconds:g3} s ({(HasArrived ? $"step {Arrival}" : "not converged")})");

    /// <summary>p in e′ = c eᵖ, from the last three errors above the floor; NaN if there are fewer.</summary>
    public double Order => Errors is [.., var a, var b, var c] ? Math.Log(c / b) / Math.Log(b / a) : double.NaN;

    /// <summary>The mean factor by which a step shrinks the error, after the first two.</summary>
    public double Factor => FactorOver(2, Errors.Length - 1);

    /// <summary>The same in the first and the second half of those steps. They agree if convergence is linear.</summary>
    public (double Early, double Late) Halves => (FactorOver(2, (Errors.Length + 1) / 2), FactorOver((Errors.Length + 1) / 2, Errors.Length - 1));

    private int Arrival => History.ToList().FindIndex(step => step.BackwardError <= Goal);

    private double[] Errors => field ??= [.. History.Select(step => step.BackwardError).TakeWhile(error => error > Floor)];

    public static Runner Of(string name, Solution solution) => new(name, solution.History, solution.Status == SolveStatus.Converged);

    private double FactorOver(int first, int last) => last > first ? Math.Pow(Errors[last] / Errors[first], 1.0 / (last - first)) : double.NaN;
}

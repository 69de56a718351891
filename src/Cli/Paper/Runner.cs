namespace Twopar.Cli;

/// <summary>The history of one single-vector method, and the rates that can be read from it.</summary>
internal sealed record Runner(string Name, IReadOnlyList<SolveStep> History, bool HasConverged)
{
    /// <summary>The steps that say more about the start than about the method.</summary>
    private const int Transient = 2;

    public double TotalSeconds => History is [.., var last] ? last.Elapsed.TotalSeconds : 0;

    public double LeastError => History.Select(step => step.BackwardError).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>p in e′ = c eᵖ, from the last three errors above the floor; NaN if there are fewer.</summary>
    public double Order => Errors is [.., var a, var b, var c] ? Math.Log(c / b) / Math.Log(b / a) : double.NaN;

    /// <summary>The mean factor by which a step shrinks the error.</summary>
    public double Factor => FactorOver(Transient, Last);

    /// <summary>The same in the first and the second half of the steps. They agree if convergence is linear.</summary>
    public (double Early, double Late) Halves => (FactorOver(Transient, Middle), FactorOver(Middle, Last));

    /// <summary>Below this, rounding bends the curve. The factors of a large dense matrix raise it.</summary>
    private double Floor => Math.Max(1e-14, 10 * LeastError);

    private double[] Errors => field ??= [.. History.Select(step => step.BackwardError).TakeWhile(error => error > Floor)];

    private int Last => Errors.Length - 1;

    private int Middle => (Transient + Last) / 2;

    public static Runner Of(string name, Solution solution) => new(name, solution.History, solution.Status == SolveStatus.Converged);

    /// <summary>The first step at or below a backward error, and its time; null unless the method got there and converged.</summary>
    public (int Step, double Seconds)? ArrivalAt(double goal)
    {
        var step = History.TakeWhile(earlier => !(earlier.BackwardError <= goal)).Count();
        return HasConverged && step < History.Count ? (step, History[step].Elapsed.TotalSeconds) : null;
    }

    private double FactorOver(int first, int last) =>
        last > first ? Math.Pow(Errors[last] / Errors[first], 1.0 / (last - first)) : double.NaN;
}

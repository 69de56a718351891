using System.Diagnostics;
using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>The state of one call: its options and back end, the work that it has done, its history, route and remarks.</summary>
internal sealed class Run : IDisposable
{
    /// <summary>The backward error that a converged pair has at most, unless the user accepts more.</summary>
    public const double DefaultTolerance = 1e-14;

    /// <summary>Past this backward error, first-order bounds mean little.</summary>
    private const double LargestTolerance = 1e-3;

    private const double NanosecondsPerSecond = 1e9;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Compute compute;
    private int factorizations;
    private int solves;
    private long nanoseconds;

    public Run(SolveOptions? options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Options = options ?? new SolveOptions();
        Tolerance = Options.Tolerance ?? DefaultTolerance;
        if (Tolerance is not (>= DefaultTolerance and <= LargestTolerance))
        {
            throw new TwoparException(Wording.Invariant(
                $"The tolerance is a backward error from {DefaultTolerance:0e0} to {LargestTolerance:0e0}, not {Tolerance:g3}."));
        }

        compute = Compute.Use(Options.Backend, cancellation);
    }

    public SolveOptions Options { get; }

    /// <summary>The backward error that a converged pair has at most.</summary>
    public double Tolerance { get; }

    /// <summary>The backward error past which more work gains nothing.</summary>
    public double Goal => Tolerance / 5;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    public int Factorizations => factorizations;

    public int Solves => solves;

    /// <summary>The modelled seconds of the work so far. Decisions rest on these and never on a clock, so that they repeat.</summary>
    public double Cost => nanoseconds / NanosecondsPerSecond;

    public List<(double BackwardError, TimeSpan Elapsed)> History { get; } = [];

    public List<string> Remarks { get; } = [];

    /// <summary>What was done, in order.</summary>
    public List<string> Route { get; } = [];

    /// <summary>The user's start vectors, checked and of unit length.</summary>
    public Vec[] StartVectors(int length) =>
        [.. (Options.Start ?? []).Select((vector, j) => Validation.Start(vector, length, $"Start vector number {j + 1}"))];

    public void Spend(double seconds) => Interlocked.Add(ref nanoseconds, (long)(seconds * NanosecondsPerSecond));

    /// <summary>The residual to which a search goes where refinement should find nothing left to do.</summary>
    public double SearchTolerance => Tolerance / 10;

    /// <summary>Factors one of a form's equations. Those of the first, and their solves, are the work that a result reports.</summary>
    public IFactorization Factor(Form form, int equation, Complex[] weights) =>
        equation == 0 ? FactorAll(form.Large, [weights])[0] : form.Equations[equation].Analysis.Factor(weights);

    /// <summary>Factors the large equation at several points, which may share their work.</summary>
    public IFactorization[] FactorAll(Equation equation, IReadOnlyList<Complex[]> weights)
    {
        var factors = equation.Analysis.FactorAll(weights, out var made);
        Interlocked.Add(ref factorizations, made);
        Spend(made * equation.Analysis.FactorCost(factors[0].IsReal));
        return Array.ConvertAll(factors, IFactorization (f) => new Metered(f, equation.Analysis.SolveCost(f.IsReal), this));
    }

    /// <summary>A logarithm of an equation's determinant; NaN where a weight is not finite.</summary>
    /// <param name="equation">The equation.</param>
    /// <param name="weights">Its weights.</param>
    /// <param name="refusesZero">Whether a zero pivot gives NaN too. That takes the whole factors.</param>
    public Complex LogDeterminant(Equation equation, Complex[] weights, bool refusesZero)
    {
        if (!double.IsFinite(equation.Magnitude(weights)))
            return Complex.NaN;
        Interlocked.Increment(ref factorizations);
        Spend(equation.Analysis.FactorCost(real: false));
        if (!refusesZero)
            return equation.Analysis.LogDeterminant(weights);
        using var factors = equation.Analysis.Factor(weights);
        return factors.IsSingular ? Complex.NaN : factors.LogDeterminant();
    }

    /// <summary>Adds a step to the history.</summary>
    public void Record(double backwardError) => History.Add((backwardError, Elapsed));

    public void Remark(string remark)
    {
        if (!Remarks.Contains(remark))
            Remarks.Add(remark);
    }

    /// <summary>Reports progress, and throws if the call was cancelled.</summary>
    public void Report(string stage, double fraction)
    {
        Compute.ThrowIfCancelled();
        Options.Progress?.Report(new SolveProgress(stage, double.IsNaN(fraction) ? 0 : Math.Clamp(fraction, 0, 1)));
    }

    public void Dispose() => compute.Dispose();

    private sealed class Metered(IFactorization factors, double solveCost, Run run) : IFactorization
    {
        public bool IsReal => factors.IsReal;

        public bool IsSingular => factors.IsSingular;

        public int? NegativeEigenvalues => factors.NegativeEigenvalues;

        public void Solve<T>(Dense<T> b, Op op = Op.None)
            where T : unmanaged, INumberBase<T>
        {
            Interlocked.Add(ref run.solves, b.Columns);
            run.Spend(b.Columns * solveCost);
            factors.Solve(b, op);
        }

        public Complex LogDeterminant() => factors.LogDeterminant();

        public void Dispose() => factors.Dispose();
    }
}

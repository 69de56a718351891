using System.Collections.Concurrent;
using System.Diagnostics;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>One call of a solver: its back end, its factorizations and their count, its history, remarks and progress.</summary>
internal sealed class Run : IDisposable
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly ConcurrentDictionary<Equation, Lazy<Factorizer>> factorizers = new();
    private readonly List<SolveStep> history = [];
    private readonly List<string> remarks = [];
    private readonly Compute compute;
    private int factorizations;
    private int solves;

    public Run(SolveOptions? options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Options = options ?? new SolveOptions();
        compute = Compute.Use(Options.Backend, cancellation);
    }

    public SolveOptions Options { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    /// <summary>The equation's pattern, analysed once in a run.</summary>
    public Factorizer Analysis(Equation equation) => factorizers.GetOrAdd(equation, e => new(() => new Factorizer(e.Matrices))).Value;

    /// <summary>Factors a large matrix. It and its solves count as work.</summary>
    public IFactorization Factor(Equation equation, Complex[] weights)
    {
        Interlocked.Increment(ref factorizations);
        return new Counted(Analysis(equation).Factor(weights), this);
    }

    /// <summary>Factors several large matrices, which may share their work.</summary>
    public IFactorization[] FactorAll(Equation equation, IReadOnlyList<Complex[]> weights)
    {
        var analysis = Analysis(equation);
        var before = analysis.Factorizations;
        var factors = analysis.FactorAll(weights);
        Interlocked.Add(ref factorizations, analysis.Factorizations - before);
        return Array.ConvertAll(factors, IFactorization (f) => new Counted(f, this));
    }

    /// <summary>Factors a small matrix, which does not count as work.</summary>
    public IFactorization FactorSmall(Equation equation, Complex[] weights) => Analysis(equation).Factor(weights);

    /// <summary>Adds a step to the history.</summary>
    public void Record(double backwardError) => history.Add(new SolveStep(backwardError, Elapsed));

    public void Remark(string remark)
    {
        if (!remarks.Contains(remark))
            remarks.Add(remark);
    }

    /// <summary>Reports progress, and throws if the call was cancelled.</summary>
    public void Report(string stage, double fraction)
    {
        Compute.ThrowIfCancelled();
        Options.Progress?.Report(new SolveProgress(stage, double.IsNaN(fraction) ? 0 : Math.Clamp(fraction, 0, 1)));
    }

    public Solution Conclude(string method, Region region, Outcome outcome)
    {
        if (outcome.Converged.Any(pair => pair.IsDefective))
        {
            Remark("An eigenvalue that is defective, or nearly so, has no first-order error bound. "
                + "Expect at most half of its digits to be right.");
        }

        return new Solution
        {
            Reason = outcome.Reason,
            Eigenpairs = Publish(outcome.Converged, converged: true),
            Unconverged = Publish(outcome.Unconverged, converged: false),
            Remarks = [.. remarks],
            CountChecked = region.IsDisc ? outcome.CountChecked ?? false : null,
            Method = method,
            Backend = Compute.IsNative ? Backend.Native : Backend.Managed,
            History = [.. history],
            Factorizations = factorizations,
            Solves = solves,
            Elapsed = Elapsed,
        };

        Eigenpair[] Publish(IReadOnlyList<Assessment> pairs, bool converged) =>
            [.. pairs.Where(pair => double.IsFinite(pair.BackwardError))
                .OrderBy(pair => region.Distance(pair.Estimate.Lambda))
                .Select(pair => new Eigenpair(pair, converged))];
    }

    public void Dispose() => compute.Dispose();

    private sealed class Counted(IFactorization factors, Run run) : IFactorization
    {
        public bool IsReal => factors.IsReal;

        public bool IsSingular => factors.IsSingular;

        public void Solve<T>(Dense<T> b, Op op = Op.None)
            where T : unmanaged, INumberBase<T>
        {
            Interlocked.Add(ref run.solves, b.Columns);
            factors.Solve(b, op);
        }

        public Complex LogDeterminant() => factors.LogDeterminant();

        public void Dispose() => factors.Dispose();
    }
}

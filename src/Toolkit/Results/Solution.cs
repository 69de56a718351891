using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;

namespace Twopar;

/// <summary>What a method found. Every method returns this type.</summary>
public sealed class Solution
{
    internal Solution()
    {
    }

    internal Solution(string method, Query query, Outcome outcome, Run run)
    {
        if (outcome.Converged.Any(pair => pair.IsDefective))
        {
            run.Remark("An eigenvalue that is defective, or nearly so, has no first-order error bound. "
                + "Expect at most half of its digits to be right.");
        }

        (Method, Reason, ReasonCode) = (method, outcome.Shortfall?.Reason, outcome.Shortfall?.Code);
        (Eigenpairs, Unconverged) = (Publish(outcome.Converged, converged: true), Publish(outcome.Unconverged, converged: false));
        (CountChecked, CountRadius, Missing) = (outcome.CountChecked, outcome.CountRadius, outcome.Missing);
        (Remarks, Route) = ([.. run.Remarks], [.. run.Route]);
        History = [.. run.History.Select(step => new SolveStep(step.BackwardError, step.Elapsed))];
        (Backend, Factorizations, Solves, Elapsed) = (Compute.IsNative
            ? Backend.Native
            : Backend.Managed, run.Factorizations, run.Solves, run.Elapsed);

        Eigenpair[] Publish(IReadOnlyList<JudgedPair> pairs, bool converged) =>
        [
            .. pairs.Select((pair, j) => Normalized(pair, converged, converged ? outcome.Details?[j] : null, run))
                .Where(pair => double.IsFinite(pair.BackwardError))
                .OrderBy(pair => query.Aim?.In(pair.Coordinates) is { } aim ? Aim.Distance(aim, pair.Estimate) : query.Level(pair.Lambda)),
        ];
    }

    /// <summary>Whether <see cref="Eigenpairs"/> is the whole answer to what was asked.</summary>
    public SolveStatus Status => Reason is null ? SolveStatus.Converged : SolveStatus.NotConverged;

    /// <summary>Why the method stopped short; null if it converged.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The kind of <see cref="Reason"/>, for programs; null if the method converged.</summary>
    public ReasonCode? ReasonCode { get; internal init; }

    /// <summary>How many eigenvalues a count has shown to be missing; null unless it differs.</summary>
    public int? Missing { get; internal init; }

    /// <summary>The eigenpairs that converged, nearest to the target first.</summary>
    public IReadOnlyList<Eigenpair> Eigenpairs { get; internal init; } = [];

    /// <summary>The best approximations that did not converge. They have no error bound.</summary>
    public IReadOnlyList<Eigenpair> Unconverged { get; internal init; } = [];

    /// <summary>What else a reader should know, such as that fewer eigenvalues exist than were asked for.</summary>
    public IReadOnlyList<string> Remarks { get; internal set; } = [];

    /// <summary>
    /// Whether an independent count confirms that no eigenvalue is missing. It is null for a method that seeks just one eigenvalue.
    /// </summary>
    public bool? CountChecked { get; internal init; }

    /// <summary>
    /// Where all eigenvalues were counted, the |λ| up to which that holds: as far as the determinant has correct digits. Otherwise null.
    /// </summary>
    public double? CountRadius { get; internal init; }

    /// <summary>What was done, in order, such as "krylov", "count" and "recovery".</summary>
    public IReadOnlyList<string> Route { get; internal init; } = [];

    /// <summary>The method's name, as the command line spells it.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The back end that ran: managed or native.</summary>
    public Backend Backend { get; internal init; }

    /// <summary>The error after each step.</summary>
    public IReadOnlyList<SolveStep> History { get; internal init; } = [];

    /// <summary>How many large matrices were factored.</summary>
    public int Factorizations { get; internal init; }

    /// <summary>How many vectors were solved for with those factors.</summary>
    public int Solves { get; internal init; }

    /// <summary>The time of the whole call, bounds included.</summary>
    public TimeSpan Elapsed { get; internal set; }

    /// <summary>What this answers, for files.</summary>
    internal Provenance? Provenance { get; init; }

    /// <summary>Further quantities that tables and files show for each pair.</summary>
    internal IReadOnlyList<PairColumn> Columns { get; set; } = [];

    /// <summary>A copy, for a caller that adds remarks or times more than the solve.</summary>
    internal Solution Copy() => (Solution)MemberwiseClone();

    private static Eigenpair Normalized(JudgedPair pair, bool converged, PairDetails? details, Run run)
    {
        var divisor = (run.Options.Normalization ?? Normalization.Unit).Divisor(pair.Estimate.X);
        if (divisor is null)
            run.Remark("An eigenvector x has kept unit length, since xᴴM x is not real and positive for the matrix M to normalize by.");
        return new(pair, converged, details) { Divisor = divisor ?? 1 };
    }
}

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>Everything that was asked for, and exists, was found.</summary>
    Converged,

    /// <summary>Something is missing; <see cref="Solution.Reason"/> says why.</summary>
    NotConverged,
}

/// <summary>One step of an iteration.</summary>
/// <param name="BackwardError">
/// The backward error after the step; in a Krylov phase, the largest relative residual of the wanted pairs.
/// </param>
/// <param name="Elapsed">The time from the start of the call.</param>
public readonly record struct SolveStep(double BackwardError, TimeSpan Elapsed);

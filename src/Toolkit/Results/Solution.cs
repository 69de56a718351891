namespace Twopar;

/// <summary>What a method found. Every method returns this type.</summary>
public sealed class Solution
{
    internal Solution()
    {
    }

    /// <summary>Whether <see cref="Eigenpairs"/> is the whole answer to what was asked.</summary>
    public SolveStatus Status => Reason is null ? SolveStatus.Converged : SolveStatus.NotConverged;

    /// <summary>Why the method stopped short; null if it converged.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The eigenpairs that converged, nearest to the target first.</summary>
    public IReadOnlyList<Eigenpair> Eigenpairs { get; internal init; } = [];

    /// <summary>The best approximations that did not converge. They have no error bound.</summary>
    public IReadOnlyList<Eigenpair> Unconverged { get; internal init; } = [];

    /// <summary>What else a reader should know, such as that fewer eigenvalues exist than were asked for.</summary>
    public IReadOnlyList<string> Remarks { get; internal init; } = [];

    /// <summary>For a disc, whether an independent count confirmed the number of eigenvalues in it; otherwise null.</summary>
    public bool? CountChecked { get; internal init; }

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
    public TimeSpan Elapsed { get; internal init; }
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

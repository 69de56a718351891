namespace Twopar;

/// <summary>Why a solve has not converged.</summary>
public enum ReasonCode
{
    /// <summary>An independent count differs from the number of eigenvalues that were found.</summary>
    CountDiffers,

    /// <summary>A count was asked for, or the answer is doubtful without one, and none could be had.</summary>
    CountUnavailable,

    /// <summary>The search did not reach its end, so eigenvalues may be missing.</summary>
    SearchStalled,

    /// <summary>An approximate eigenvalue could not be brought to the tolerance.</summary>
    RefinementFailed,

    /// <summary>The problem has a solution for every λ, and its isolated eigenvalues could not be told from those.</summary>
    Singular,

    /// <summary>A method on one branch diverged, stagnated, broke down or used up its steps.</summary>
    IterationFailed,

    /// <summary>A method on one branch converged on another branch or sheet.</summary>
    LeftBranch,

    /// <summary>At one point of a sweep the problem could not be stated, or was refused.</summary>
    PointRefused,

    /// <summary>All eigenvalues were found, but one could not be certified.</summary>
    NotCertified,

    /// <summary>All eigenvalues were found, but one has fewer digits than were asked for.</summary>
    FewerDigits,
}

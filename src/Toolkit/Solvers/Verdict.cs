using Twopar.Counting;

namespace Twopar.Solvers;

/// <summary>What the last search and the last count have said of an answer.</summary>
internal sealed record Verdict(Evidence Evidence, Count Count)
{
    public bool IsConverged => Count.Agrees || (Count is Count.Waived && Evidence.IsComplete);

    /// <summary>Whether the search has met with a solution for every λ, so that the problem must be prepared anew.</summary>
    public bool IsSingular => Evidence.Shortfall?.Code == ReasonCode.Singular;

    /// <summary>The verdict on two parts of a region together: that on a part that has failed, or else on one that is uncounted.</summary>
    public Verdict And(Verdict next) => !IsConverged || (next.IsConverged && Count is Count.Waived) ? this : next;
}

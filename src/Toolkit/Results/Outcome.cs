using Twopar.Conditioning;

namespace Twopar.Results;

/// <summary>Why an answer is not the whole one: a code for programs, and a sentence for people with the cause and what to try.</summary>
internal sealed record Shortfall(ReasonCode Code, string Reason);

/// <summary>The digits of a pair's parameters and its certificate, as far as they were asked for.</summary>
internal sealed record PairDetails(DecimalComplex[] Digits, Certificate? Certificate);

/// <summary>What a method hands back: its eigenpairs, and the shortfall if they are not all that was asked for.</summary>
internal sealed record Outcome(IReadOnlyList<JudgedPair> Converged, IReadOnlyList<JudgedPair> Unconverged, Shortfall? Shortfall = null)
{
    /// <summary>One for each converged pair, if digits or certificates were asked for.</summary>
    public PairDetails[]? Details { get; init; }

    public bool? CountChecked { get; init; }

    /// <summary>How far from the origin the count reached, if it took in all eigenvalues.</summary>
    public double? CountRadius { get; init; }

    /// <summary>How many eigenvalues a count has shown to be missing.</summary>
    public int? Missing { get; init; }
}

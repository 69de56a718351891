using System.Diagnostics.CodeAnalysis;

namespace Twopar;

/// <summary>
/// A proof that some discs, one for each parameter, hold exactly one eigenvalue and that it is simple, or else why there is none.
/// It accounts for every rounding. It says nothing about eigenvalues elsewhere.
/// </summary>
public sealed class Certificate
{
    internal Certificate(Enclosure[] enclosures) => Enclosures = enclosures.AsReadOnly();

    internal Certificate(string reason) => Reason = reason;

    /// <summary>Whether the proof succeeded. A failure does not show that no eigenvalue is there.</summary>
    [MemberNotNullWhen(true, nameof(Enclosure))]
    [MemberNotNullWhen(false, nameof(Reason))]
    public bool IsProved => Reason is null;

    /// <summary>Why nothing is proved; null if the proof succeeded.</summary>
    public string? Reason { get; }

    /// <summary>The disc of λ; null if nothing is proved.</summary>
    public Enclosure? Enclosure => Enclosures is [var first, ..] ? first : null;

    /// <summary>The disc of each parameter, λ first. An equation in λ alone has one. It is empty if nothing is proved.</summary>
    public IReadOnlyList<Enclosure> Enclosures { get; } = [];

    /// <inheritdoc/>
    public override string ToString() => Reason ?? $"Proved: {string.Join(", ", Enclosures)}";
}

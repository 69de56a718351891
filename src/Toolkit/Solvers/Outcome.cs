using Twopar.Conditioning;

namespace Twopar.Solvers;

/// <summary>What a method hands back: its eigenpairs, and the reason if they are not all that was asked for.</summary>
internal sealed record Outcome(IReadOnlyList<Assessment> Converged, IReadOnlyList<Assessment> Unconverged, string? Reason = null)
{
    public bool? CountChecked { get; init; }

    public static Outcome Failed(string reason) => new([], [], reason);

    /// <summary>The same outcome with every pair changed.</summary>
    public Outcome Map(Func<Assessment, Assessment> change) =>
        this with { Converged = [.. Converged.Select(change)], Unconverged = [.. Unconverged.Select(change)] };
}

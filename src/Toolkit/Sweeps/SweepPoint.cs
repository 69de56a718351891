namespace Twopar;

/// <summary>The answer to a sweep's query at one value of the parameter.</summary>
public sealed class SweepPoint
{
    internal SweepPoint()
    {
    }

    /// <summary>The parameter p.</summary>
    public double Value { get; internal init; }

    /// <summary>The eigenvalues that converged, in the query's order.</summary>
    public IReadOnlyList<ModePoint> Eigenvalues { get; internal set; } = [];

    /// <summary>Whether <see cref="Eigenvalues"/> is the whole answer.</summary>
    public SolveStatus Status => Reason is null ? SolveStatus.Converged : SolveStatus.NotConverged;

    /// <inheritdoc cref="Solution.Reason"/>
    public string? Reason { get; internal init; }

    /// <inheritdoc cref="Solution.ReasonCode"/>
    public ReasonCode? ReasonCode { get; internal init; }

    /// <inheritdoc cref="Solution.Missing"/>
    public int? Missing { get; internal init; }

    /// <summary>Whether an independent count confirms that no eigenvalue is missing.</summary>
    public bool CountChecked { get; internal init; }

    /// <inheritdoc cref="Solution.CountRadius"/>
    public double? CountRadius { get; internal init; }

    /// <inheritdoc cref="Solution.Route"/>
    public IReadOnlyList<string> Route { get; internal init; } = [];

    /// <inheritdoc cref="Solution.Remarks"/>
    public IReadOnlyList<string> Remarks { get; internal set; } = [];

    /// <summary>A copy with the numbers of its modes.</summary>
    internal SweepPoint Numbered(int[] modes)
    {
        var copy = (SweepPoint)MemberwiseClone();
        copy.Eigenvalues = [.. Eigenvalues.Zip(modes, (eigenvalue, mode) => eigenvalue.Numbered(mode))];
        return copy;
    }
}

namespace Twopar.Sweeps;

/// <summary>One point of a sweep, with what joins it to the point before. Its modes have no numbers yet.</summary>
/// <param name="Index">Its place in the grid.</param>
/// <param name="Point">Its answer.</param>
/// <param name="Previous">The place of the point from which its modes were followed; −1 if there is none.</param>
/// <param name="Origins">For each eigenvalue, its place in the answer of that point; −1 if it has entered.</param>
/// <param name="Events">What happened to the modes between the two.</param>
internal sealed record FinishedPoint(int Index, SweepPoint Point, int Previous, int[] Origins, ModeEvent[] Events)
{
    /// <summary>The answer of the previous point as it was solved here, if that point belongs to another stretch.</summary>
    public IReadOnlyList<ModePoint>? Overlap { get; init; }

    /// <summary>What a saved sweep needs to go on after this point.</summary>
    public Restart? Restart { get; init; }
}

/// <summary>All that one point of a sweep hands to the next.</summary>
/// <param name="Index">The place of the last point that could be solved; −1 if there is none.</param>
/// <param name="Nodes">Its eigenvalues: the answer, and then the others that its count had to know.</param>
/// <param name="Wanted">How many of them are the answer.</param>
/// <param name="SearchCost">The modelled seconds of the last solve without continuation.</param>
internal sealed record Restart(int Index, Node[] Nodes, int Wanted, double SearchCost)
{
    public static Restart None { get; } = new(-1, [], 0, 0);

    public IEnumerable<Node> Answer => Nodes.Take(Wanted);
}

internal enum EventKind
{
    /// <summary>A mark changes sign.</summary>
    SignChange,

    /// <summary>A mark is zero at the earlier point. Only the signs on both sides of that tell whether it changes there.</summary>
    ZeroAtStart,

    /// <summary>The same at the later point.</summary>
    ZeroAtEnd,

    /// <summary>The mode meets another.</summary>
    Exceptional,

    /// <summary>A mark changes sign where the mode could not be followed.</summary>
    Unlocated,
}

/// <summary>Something that happens to a mode between two points.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Point">The mode there.</param>
/// <param name="Mark">The place of the mark among the options.</param>
/// <param name="Sign">The sign of the mark beside a point where it is zero.</param>
internal sealed record ModeEvent(EventKind Kind, ModePoint Point, int Mark = 0, int Sign = 0)
{
    /// <summary>The mode's place in the earlier answer, or −1.</summary>
    public int From { get; init; }

    /// <summary>Its place in the later answer, or −1.</summary>
    public int To { get; init; }
}

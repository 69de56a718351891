namespace Twopar.Sweeps;

/// <summary>Pairs the members of two lists, the best matches first.</summary>
internal static class Pairing
{
    /// <summary>For each of the first list, its place in the second, or −1.</summary>
    /// <param name="first">The length of the first list.</param>
    /// <param name="second">The length of the second.</param>
    /// <param name="cost">How badly two members match; null if they cannot be paired.</param>
    public static int[] Of(int first, int second, Func<int, int, double?> cost)
    {
        var candidates = new List<(double Cost, int First, int Second)>();
        for (var i = 0; i < first; i++)
            for (var j = 0; j < second; j++)
                if (cost(i, j) is { } value)
                    candidates.Add((value, i, j));
        candidates.Sort();

        var (partners, isTaken) = (Enumerable.Repeat(-1, first).ToArray(), new bool[second]);
        foreach (var (_, i, j) in candidates)
            if (partners[i] < 0 && !isTaken[j])
                (partners[i], isTaken[j]) = (j, true);
        return partners;
    }

    /// <summary>How far two eigenvalues at one point are from being the same mode. Slopes tell apart those that cross there.</summary>
    public static double Distance(ModePoint a, ModePoint b, double step) =>
        (a.Lambda - b.Lambda).Magnitude + ((step * (a.Slope - b.Slope)).Magnitude is var apart && double.IsFinite(apart) ? apart : 0);
}

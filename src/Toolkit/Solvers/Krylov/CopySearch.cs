namespace Twopar.Solvers;

/// <summary>
/// One Krylov start finds one copy of a multiple eigenvalue. This locks what has converged, and goes on from a fresh vector
/// until the iteration excludes further copies. A large problem may go uncounted, and then nothing else would notice them.
/// </summary>
internal static class CopySearch
{
    /// <summary>The distance, relative to that from the shift, within which two Ritz values are copies of one eigenvalue.</summary>
    private const double Same = 1e-6;

    /// <summary>Adds the copies to the wanted values of an iteration, and says whether it settled.</summary>
    /// <param name="iteration">The iteration, with its wanted values converged.</param>
    /// <param name="count">How many of the nearest values are needed; 0 for all within the radius.</param>
    /// <param name="radius">The radius of a disc.</param>
    public static bool Complete(KrylovIteration iteration, int count, double radius)
    {
        for (var known = Watched(iteration, count); known.Length > 0;)
        {
            var edge = count == 0 ? radius : known.Max(iteration.Distance) * (1 + Same);
            var within = Within(edge);
            iteration.Lock(known);
            if (!iteration.Converge(0, edge, iteration.Steps + iteration.MostSteps(within), () => iteration.ExcludesCopies
                || Within(edge) > within))
                return false;
            if (Within(edge) == within)
                break;
            iteration.Want(count, radius);
            known = Watched(iteration, count);
        }

        iteration.Want(count, radius);
        return true;

        int Within(double edge) => iteration.Values.Count(ritz => iteration.Distance(ritz.Value) <= edge);
    }

    /// <summary>The values whose further copies would displace another. Those of the last one would not, and may be thousands.</summary>
    private static Complex[] Watched(KrylovIteration iteration, int count)
    {
        Complex[] wanted =
            [.. iteration.Values.Take(count == 0 ? iteration.Wanted : Math.Min(count, iteration.Wanted)).Select(ritz => ritz.Value)];
        return count == 0 || wanted.Length < count
            ? wanted
            : Array.FindAll(wanted, value => (value - wanted[^1]).Magnitude > Same * value.Magnitude);
    }
}

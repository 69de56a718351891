namespace Twopar.Solvers;

/// <summary>What a Krylov search has found, and whether it settled, so that nothing nearer is missing.</summary>
internal sealed record Collected(List<Candidate> Candidates, bool IsComplete);

/// <summary>
/// One Krylov start finds one copy of a multiple eigenvalue. This locks what has converged, and goes on from a fresh vector
/// until the iteration excludes further copies.
/// </summary>
/// <param name="iteration">The iteration, with its wanted values converged.</param>
/// <param name="extraction">Reads its states as candidates.</param>
/// <param name="region">The region.</param>
/// <param name="reach">The distance from the target within which copies matter, given the candidates so far.</param>
/// <param name="startsOver">Asked after each extraction: whether the caller has given up this iteration for another.</param>
internal sealed class CopySearch(
    KrylovIteration iteration, Extraction extraction, Region region, Func<List<Candidate>, double> reach, Func<bool> startsOver)
{
    /// <summary>The units within which two distances from the target are the same.</summary>
    private const double Tie = 1e-12;

    /// <summary>The candidates within reach, with all their copies; null if the caller starts over.</summary>
    public Collected? Complete(List<Candidate> candidates)
    {
        while (true)
        {
            var radius = reach(candidates);
            candidates = candidates.FindAll(c => Distance(c) <= radius + (KrylovSearch.Margin * c.Unit));
            var watched = region.IsDisc ? candidates : Inner(candidates, radius);
            if (watched.Count == 0)
                return new(candidates, IsComplete: true);

            var found = Restarted(candidates, watched, radius * (1 + 1e-12));
            if (found is null || found.Candidates == candidates)
                return found;
            candidates = found.Candidates;
        }
    }

    /// <summary>
    /// The candidates whose further copies would displace another. Seen from far to one side, distances differ much less than
    /// the eigenvalues do, so a tie in distance must be far closer than a cluster.
    /// </summary>
    private List<Candidate> Inner(List<Candidate> candidates, double radius)
    {
        var outer = candidates.FindAll(c => Distance(c) >= radius - (Tie * c.Unit));
        return candidates.FindAll(c => !outer.Exists(other => (other.Lambda - c.Lambda).Magnitude <= 10 * Candidate.Resolution * c.Unit));
    }

    /// <summary>The search from one fresh vector. It gives the same list of candidates back unless it has found more.</summary>
    private Collected? Restarted(List<Candidate> candidates, List<Candidate> watched, double radius)
    {
        var within = candidates.Count(c => Distance(c) <= radius);
        var known = iteration.Values.Take(iteration.Wanted).Count(ritz => iteration.Distance(ritz.Value) <= radius);
        iteration.Lock(watched.Select(c => c.Lambda));
        while (true)
        {
            var mostSteps = iteration.Steps + iteration.MostSteps(known);
            if (!iteration.Converge(0, radius, mostSteps, () => iteration.ExcludesCopies || iteration.Wanted > known))
                return new(candidates, IsComplete: false);
            var grown = iteration.Wanted > known ? extraction.Candidates(iteration.States()) : candidates;
            if (startsOver())
                return null;
            known = iteration.Wanted;

            // A further copy may add no candidate, and yet let mixed ones be told apart.
            if (grown != candidates && (grown.Count > within || grown.Count(c => c.Counts) > candidates.Count(c => c.Counts)))
                return new(grown, IsComplete: false);
            if (iteration.ExcludesCopies)
                return new(candidates, IsComplete: true);
        }
    }

    private double Distance(Candidate candidate) => region.Distance(candidate.Lambda);
}

using Twopar.Conditioning;

namespace Twopar.Solvers;

/// <summary>Cuts what a search found down to what was asked for.</summary>
internal static class Selection
{
    public static Outcome Of(Sifted sifted, Region region, Run run)
    {
        List<Assessment> found = [.. sifted.Found.Where(pair => Distance(pair) < region.Radius).OrderBy(Distance).Take(region.Count)];
        if (sifted.Failed.Count > 0)
        {
            var reason = $"{sifted.Failed.Count} of the approximate eigenvalues did not converge to eigenvalues of their own "
                + $"with a backward error of {Assessment.Tolerance:0e0}.";
            return new(found, [.. sifted.Failed.OrderBy(Distance)], reason);
        }

        if (found.Count > 0)
            run.Record(found.Max(pair => pair.BackwardError));
        return new(found, []);

        double Distance(Assessment pair) => region.Distance(pair.Estimate.Lambda);
    }

    /// <summary>How far from the target one must go for so many candidates that count; null if there are fewer.</summary>
    public static double? Reach(List<Candidate> candidates, int count, Region region) =>
        candidates.Where(c => c.Counts).Select(c => (double?)region.Distance(c.Lambda)).Order().Skip(count - 1).FirstOrDefault();
}

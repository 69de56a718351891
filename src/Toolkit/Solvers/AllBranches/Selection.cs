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
            return new(found, [.. sifted.Failed.OrderBy(Distance)],
                $"{sifted.Failed.Count} of the approximate eigenvalues did not converge to eigenvalues of their own with a backward error of {Assessment.Tolerance:0e0}.");
        }

        if (found.Count > 0)
            run.Record(found.Max(pair => pair.BackwardError));
        return new(found, []);

        double Distance(Assessment pair) => region.Distance(pair.Estimate.Lambda);
    }
}

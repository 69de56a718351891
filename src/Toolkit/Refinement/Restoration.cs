using Twopar.Conditioning;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>Takes a pair of an equivalent problem back to the problem as given, in whose norms η and κ are reported.</summary>
internal static class Restoration
{
    /// <param name="given">The problem as given.</param>
    /// <param name="restored">The pair's vectors in its coordinates.</param>
    /// <param name="pair">The pair in the equivalent problem, which has decided λ and its verdict.</param>
    /// <param name="run">The call.</param>
    public static JudgedPair Of(Form given, Estimate restored, JudgedPair pair, Run run)
    {
        var original = JudgedPair.Of(given, restored, run);
        if (pair.IsConverged && !original.IsConverged)
        {
            original = new Refiner(given, run).Refine(restored) is { IsConverged: true } refined && !pair.IsDefective
                && (refined.Lambda - pair.Lambda).Magnitude <= pair.Noise
                ? refined
                : JudgedPair.Of(given, NullVectors.At(given, restored, run), run);
        }

        return original.JudgedAs(pair);
    }
}

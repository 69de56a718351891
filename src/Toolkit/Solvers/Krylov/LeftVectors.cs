using Twopar.Conditioning;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>Left eigenvectors without a new factorization: by symmetry, or by a second search with the factors transposed.</summary>
internal static class LeftVectors
{
    /// <summary>The distance, relative to that from the shift, within which the two searches have found the same eigenvalue.</summary>
    private const double Same = 1e-7;

    /// <summary>The estimates with their v. One that gets none is factored when it is refined.</summary>
    public static List<Estimate> Added(Spectrum found, ShiftInvert op, List<Estimate> estimates, ShiftPlacement placement)
    {
        var (form, run) = (found.Form, found.Run);
        if (estimates.Count == 0)
            return estimates;
        if (form.Large.IsSymmetric)
            return estimates.ConvertAll(estimate => With(estimate, estimate));

        var transposed = op.Transposed();
        var iteration = new KrylovIteration(transposed, placement.Target, estimates.Count, run.SearchTolerance, placement.Horizon, run);
        iteration.Survey(estimates.Count);
        var radius = estimates.Max(estimate => (estimate.Lambda - placement.Target).Magnitude + Tolerance(estimate));
        if (!iteration.Converge(0, radius, iteration.MostSteps(estimates.Count) / 2))
            return estimates;

        var duals = new Extraction(found, transposed.Linearization).Of(iteration.States()).SelectMany(parts => parts).ToList();
        return estimates.ConvertAll(estimate =>
            duals.FindAll(dual => (dual.Lambda - estimate.Lambda).Magnitude <= Tolerance(estimate)) is [var only]
            && estimates.Count(other => (other.Lambda - estimate.Lambda).Magnitude <= Tolerance(estimate)) == 1
                ? With(estimate, only)
                : estimate);

        double Tolerance(Estimate estimate) => Math.Max(Same, run.Tolerance) * (estimate.Lambda - op.Shift).Magnitude;

        Estimate With(Estimate estimate, Estimate dual) =>
            NullVectors.At(form, estimate.With(0, estimate.X, dual.X.Conjugate()), run, first: 1);
    }
}

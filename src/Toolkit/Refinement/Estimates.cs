using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>Finds the μ and the vectors that belong to a λ from the equations themselves, where no search has supplied them.</summary>
internal static class Estimates
{
    /// <summary>A branch is tried if Newton's step on it is at most so many times the shortest.</summary>
    private const double Rival = 30;

    /// <summary>The rows up to which all μ of the first equation can be computed.</summary>
    private const int LargestDense = 2000;

    /// <summary>An estimate for each branch, among the given sheets, that has an eigenvalue at λ or within a distance of it.</summary>
    public static List<Estimate> At(Form form, BranchStructure structure, Complex lambda, double distance, int[][] sheets, Run run)
    {
        var points = structure.At(lambda, sheets).Where(mu => double.IsFinite(form.Large.Magnitude(form.Large.At(lambda, mu))));
        var models = points.Select(mu => new LocalModel(form, NullVectors.At(form, new(lambda, mu), run)))
            .Select(model => (model.Estimate, Step: Numbers.Ratio(model.Imbalance, model.Determinant.Magnitude))).ToList();
        var reach = Math.Max(distance, Rival * models.Select(model => model.Step).Least());
        return [.. models.Where(model => model.Step <= reach)
            .Select(model => model.Estimate with { IsDoubtful = true }), .. OnLine(form, structure, lambda)];
    }

    /// <summary>Where the second equation holds for every μ, each μ of the first one makes an eigenvalue.</summary>
    public static IEnumerable<Estimate> OnLine(Form form, BranchStructure structure, Complex lambda)
    {
        if (form.Large.Size > LargestDense || !structure.HoldsForEveryMu(lambda))
            return [];
        var roots = BranchStructure.Roots(form.Large, lambda);
        return roots.Values.Select((mu, j) =>
            new Estimate(lambda, [mu], Vec.CopyOf<Complex>(roots.Right.Column(j)).Normalize()) { IsDoubtful = true });
    }
}

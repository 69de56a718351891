using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// The eigenvalues of a singular problem that lie on its curve of solutions. The rank drops further where the curve meets itself.
/// Newton's method cannot move along the curve, so λ stays as the pencil gave it, and has no bound.
/// </summary>
internal static class EmbeddedEigenvalues
{
    /// <summary>
    /// The relative width into which rounding splits the values of μ that meet: the fourth root of the roundoff, with room.
    /// </summary>
    private const double Split = 2e-3;

    /// <summary>The pair at a λ where the pencil's rank drops; null unless more branches of the curve meet there than elsewhere.</summary>
    public static JudgedPair? At(Form form, BranchStructure structure, Complex lambda, Run run)
    {
        if (structure.SharedBranches < 2)
            return null;
        var (meeting, elsewhere) = (Largest(lambda), Largest(lambda + (form.Scale.At(lambda) * BranchStructure.Anywhere)));
        if (meeting.Length <= elsewhere.Length)
            return null;

        // The mean of a cluster keeps the digits that its members have lost.
        var estimate = NullVectors.At(form, new(lambda, [meeting.Aggregate(Complex.Add) / meeting.Length]), run);
        return JudgedPair.Of(form, estimate, run) is { IsConverged: true } pair ? pair with { IsDefective = true } : null;

        Complex[] Largest(Complex point)
        {
            var values = structure.SecondValues(point).OrderBy(mu => form.NullError(0, point, [mu], run));
            Complex[] onCurve = [.. values.Take(structure.SharedBranches)];
            var radii = Array.ConvertAll(onCurve, mu => Split * (mu.Magnitude + form.MuScale(point, 0)));
            return [.. (Clusters.Of(onCurve, radii).MaxBy(cluster => cluster.Count) ?? []).Select(i => onCurve[i])];
        }
    }
}

using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>Tells a multiple eigenvalue from a simple one that was found twice.</summary>
internal static class Multiples
{
    /// <summary>The relative distance past which two values of μ differ, whatever their bounds.</summary>
    private const double Apart = 1e-3;

    /// <summary>How many of its own bounds away from all others a pair is simple. It is the distance at which that was tested.</summary>
    private const double Clearance = 16;

    /// <summary>The pairs in groups that have the same (λ, μ), as far as a distance in λ for each tells.</summary>
    public static List<List<JudgedPair>> Groups(Form form, IReadOnlyList<JudgedPair> pairs, Func<JudgedPair, double> resolution) =>
        Clusters.Of([.. pairs.Select(pair => pair.Lambda)], [.. pairs.Select(resolution)], (i, j) => HaveSameMu(form, pairs[i], pairs[j]))
            .ConvertAll(group => group.ConvertAll(i => pairs[i]));

    /// <summary>
    /// One pair for each independent eigenvector of a group. The copies of a defective eigenvalue share their vectors, so there
    /// each trusted estimate stands for one, until a count says better.
    /// </summary>
    public static List<JudgedPair> Merged(
        Refiner refiner, List<JudgedPair> group, Predicate<JudgedPair> isFresh, Predicate<JudgedPair> isTrusted)
    {
        if (group.Count == 1 || !group.Exists(isFresh))
            return group;
        var copies = Math.Max(group.Count(pair => !isFresh(pair)), group.FindAll(isTrusted).Count);
        var independent = Eigenspace.Independent(refiner.Form, group.OrderBy(pair => (pair.IsDefective, isFresh(pair))));
        var most = Math.Max(copies, independent.Count);
        var spanning = most > 1 && Eigenspace.Basis(refiner, group, most) is var basis && basis.Count >= independent.Count
            ? basis
            : independent;
        if (spanning.Count >= copies || !group.Exists(pair => pair.IsDefective))
            return spanning;
        var rest = group.Except<JudgedPair>(independent, ReferenceEqualityComparer.Instance);
        List<JudgedPair> kept = [.. independent.Concat(rest).Take(copies)];
        return kept.ConvertAll(pair => pair with { IsDefective = pair.IsDefective || HasNeighbour(pair) });

        // The wide bound of a defective pair also takes in simple ones, which their own bounds set apart.
        bool HasNeighbour(JudgedPair pair) =>
            kept.Count(other => (other.Lambda - pair.Lambda).Magnitude <= Clearance * pair.ErrorBound) > 1;
    }

    /// <summary>
    /// On a cut, the same value of a root may bear two labels. Where a root vanishes, only its label tells the sheets apart.
    /// </summary>
    private static bool HaveSameMu(Form form, JudgedPair a, JudgedPair b) => a.Estimate.Mu.Index().All(item =>
    {
        var (t, mu) = item;
        var (distance, size) = ((mu - b.Estimate.Mu[t]).Magnitude, mu.Magnitude);
        return form.HasOneEquation
            ? a.Sheets[t] == b.Sheets[t] || distance < Apart * size
            : distance <= Math.Min(a.Bounds[1 + t] + b.Bounds[1 + t], Apart * (size + form.MuScale(a.Lambda, t)));
    });
}

using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>Tells a multiple eigenvalue from a simple one that was found twice, and gives it orthogonal eigenvectors.</summary>
internal static class Multiples
{
    /// <summary>For each μ_t, a size below which its relative error means nothing.</summary>
    public static double[] MuFloors(Form form, Complex lambda)
    {
        if (form.Small is not { } small)
            return new double[form.Terms.Length];
        var size = Array.ConvertAll([form.Large, small], e => e.Magnitude(e.At(lambda, 0)) / e.Magnitude(e.PartWeights(2)))
            .Where(double.IsNormal);
        return [1e-3 * size.DefaultIfEmpty(0).Min()];
    }

    /// <summary>The groups of two or more pairs that are the same (λ, μ) as far as their bounds tell.</summary>
    public static IEnumerable<List<int>> Groups(Form form, IReadOnlyList<Assessment> pairs) => Clusters.Of(
        [.. pairs.Select(pair => pair.Estimate.Lambda)],
        [.. pairs.Select(pair => pair.IsDefective ? 0 : pair.ErrorBound)],
        (i, j) => pairs[i].Sheets.AsSpan().SequenceEqual(pairs[j].Sheets)
            && (form.Small is null || Candidate.SameMu(pairs[i].Estimate, pairs[j].Estimate, MuFloors(form, pairs[i].Estimate.Lambda))))
        .Where(group => group.Count > 1);

    /// <summary>Whether two estimates have the same eigenvector x ⊗ y.</summary>
    public static bool AreParallel(Estimate a, Estimate b) => Cosine(a.X, b.X) * Cosine(a.Y, b.Y) > 1 - 1e-9;

    /// <summary>The pair with an eigenvector orthogonal to the earlier ones of its eigenvalue, or itself if there is none.</summary>
    public static Assessment Independent(Form form, Assessment pair, List<Estimate> earlier, double spread, Polisher polisher, Run run)
    {
        var estimate = pair.Estimate;
        if (pair.IsDefective || earlier.TrueForAll(other => Cosine(estimate.X, other.X) * Cosine(estimate.Y, other.Y) < 1e-2))
            return pair;

        // Only vectors that share one factor of x ⊗ y can be combined.
        var sameY = earlier.FindAll(other => Cosine(estimate.Y, other.Y) > 1 - 1e-9);
        var sameX = earlier.FindAll(other => Cosine(estimate.X, other.X) > 1 - 1e-9);
        foreach (var onY in (ReadOnlySpan<bool>)[false, true])
        {
            if ((onY ? sameX.Count == 0 || form.Small is null : sameY.Count == 0))
                continue;
            var trial = polisher.Polish(Turn(polisher.Polish(Turn(estimate), spread).Model.Estimate), spread);
            var turned = trial.Assessment.Estimate;
            if (trial.IsGood && (turned.Lambda - estimate.Lambda).Magnitude <= 2 * pair.ErrorBound
                && earlier.TrueForAll(other => Cosine(turned.X, other.X) * Cosine(turned.Y, other.Y) < 0.9))
                return Verdict.On(form, trial.Model, run, trial.Assessment);

            Estimate Turn(Estimate e) => onY
                ? e with { Y = Orthogonal(e.Y!, sameX.ConvertAll(other => other.Y!)), V = null }
                : e with { X = Orthogonal(e.X, sameY.ConvertAll(other => other.X)), V = null };
        }

        return pair;
    }

    private static double Cosine(Vec? a, Vec? b) => a is null ? 1 : a.Dot(b!).Magnitude;

    /// <summary>What is left of a vector beside the others, or of a random one if nothing is.</summary>
    private static Vec Orthogonal(Vec vector, List<Vec> others)
    {
        var rest = Remainder(vector.Copy());
        return (rest.Norm > 1e-6 ? rest : Remainder(Vec.Random(vector.Length, seed: others.Count))).Normalize();

        Vec Remainder(Vec z)
        {
            foreach (var other in others.Concat(others))
                z.Add(-other.Dot(z), other);
            return z.Norm == 0 ? z.Add(1e-9, vector) : z;
        }
    }
}

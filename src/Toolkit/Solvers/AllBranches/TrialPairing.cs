using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>Finds the μ that belong to a λ from the two equations themselves, where the linearization's eigenvectors do not tell.</summary>
internal static class TrialPairing
{
    private const int LargestDense = 2000;
    private const double Fit = 1e-6;

    /// <summary>
    /// The pairs at a cluster of λ. If the second equation is singular there for every μ, they are all that the first one has.
    /// Otherwise they are the branches that fit the first equation, the most sensitive first, or null unless <paramref name="always"/>.
    /// </summary>
    public static List<Estimate>? Of(Form form, List<Complex> cluster, bool always, Run run)
    {
        var lambda = cluster.Aggregate((a, b) => a + b) / cluster.Count;
        if (IsSingularForEveryMu(form.Small!, lambda, run))
        {
            if (form.Large.Size > LargestDense)
            {
                throw new NoConvergenceException(
                    "At one λ the second equation is singular for every μ, so that every μ of the first equation belongs to it.");
            }

            var elsewhere = (lambda * 1.37) + form.Scale.Typical;
            if (!always || Roots(form.Small!, lambda).Count == 0 || !IsSingularForEveryMu(form.Small!, elsewhere, run))
                return OfFirst(form, lambda, cluster.Count);
        }

        if (!always)
            return null;
        var fits = Roots(form.Small!, lambda)
            .Select(root => new Estimate(lambda, [root.Mu], Vec.Random(form.Large.Size, seed: 5)) { Y = root.Vector })
            .Select(estimate => Assessment.Of(form, NullVectors.At(form, estimate, run)))
            .Where(fit => fit.BackwardError < Fit)
            .OrderBy(fit => fit.BackwardError);
        return [.. fits.Take(cluster.Count).OrderByDescending(fit => fit.Condition).Select(fit => fit.Estimate with { V = null })];
    }

    /// <summary>Whether a pencil at λ is singular at a μ that has no reason to be a root.</summary>
    public static bool IsSingularForEveryMu(Equation pencil, Complex lambda, Run run)
    {
        var ratio = pencil.Magnitude(pencil.At(lambda, 0)) / pencil.Magnitude(pencil.PartWeights(2));
        var size = double.IsNormal(ratio) ? ratio : 1;
        return Array.TrueForAll([1, 1e-3], scale =>
        {
            var weights = pencil.At(lambda, new Complex(0.6180, 0.4142) * scale * size);
            using var factors = run.FactorSmall(pencil, weights);
            var y = factors.Solve(factors.Solve(Vec.Random(pencil.Size, seed: 6), Op.Adjoint).Normalize());
            return pencil.BackwardError(weights, y) < 1e-13;
        });
    }

    /// <summary>
    /// det B = (λ − λ0)^p · rest. Each root of the first equation at λ0 counts p times, and once more for each branch of the rest
    /// that passes through it.
    /// </summary>
    private static List<Estimate> OfFirst(Form form, Complex lambda, int members)
    {
        var (small, unit) = (form.Small!, Math.Max(lambda.Magnitude, form.Scale.Low));
        var roots = Roots(form.Large, lambda).ConvertAll(root => new Estimate(lambda, [root.Mu], root.Vector));
        if (roots.Count == 0 || members == roots.Count)
            return roots;

        var floor = 1e3 * Multiples.MuFloors(form, unit)[0];
        var anyMu = new Complex(0.6180, 0.4142) * floor;
        var crossings = FiniteSpectrum.Of(Matrix(small, small.At(0, anyMu)), Matrix(small, small.Along(-1, 0))).Values;
        var power = Math.Max(1, crossings.Count(crossing => (crossing - lambda).Magnitude < 1e-5 * unit));

        // The rest's branches are taken beside λ0. One that ends in a branch point is still far off there, but closing in fast.
        var (near, farther) = (Roots(small, lambda + (1e-8 * unit)), Roots(small, lambda + (1e-6 * unit)));
        var met = near.SelectMany(branch => roots.Where(root => Meets(branch.Mu, (root.Mu[0] - branch.Mu).Magnitude)));
        return [.. Enumerable.Repeat(roots, power).SelectMany(copy => copy).Concat(met)
            .Take(members < roots.Count ? int.MaxValue : members)];

        bool Meets(Complex mu, double gap) => gap < 1e-7 * (mu.Magnitude + floor)
            || (gap < 1e-2 * (mu.Magnitude + floor) && farther.TrueForAll(branch => (branch.Mu - mu).Magnitude > gap));
    }

    private static Dense<Complex> Matrix(Equation pencil, Complex[] weights) => pencil.Assemble(weights).ToDense<Complex>();

    private static List<(Complex Mu, Vec Vector)> Roots(Equation pencil, Complex lambda)
    {
        var spectrum = FiniteSpectrum.Of(Matrix(pencil, pencil.At(lambda, 0)), Matrix(pencil, pencil.Along(0, -1)));
        return [.. spectrum.Values.Select((mu, j) => (mu, Vec.CopyOf<Complex>(spectrum.Right.Column(j)).Normalize()))];
    }
}

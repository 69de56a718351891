using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>The fate of a set of candidates.</summary>
/// <param name="Found">The eigenpairs, on the wanted sheets.</param>
/// <param name="Failed">What did not polish to an eigenpair of its own, and was no artefact either.</param>
/// <param name="Infinite">The infinite eigenvalues among them, where rounding has put them.</param>
internal sealed record Sifted(List<Assessment> Found, List<Assessment> Failed, List<Complex> Infinite);

/// <summary>
/// Polishes candidates and sorts them: eigenpairs; artefacts at λ = ∞, at poles and on other sheets; and failures.
/// A candidate that polishes to some other eigenvalue has failed, however small its residual: its own would go missing.
/// </summary>
internal sealed class Sieve(Form form, Polisher polisher, Run run)
{
    /// <summary>The units within which a doubtful candidate counts as having stayed where it was.</summary>
    private const double Stayed = 1e-6;

    private enum Fate
    {
        Found,
        Failed,
        Artefact,
        Infinite,
    }

    /// <summary>How many units a candidate may move while it is polished.</summary>
    public double Leeway { get; init; } = 1e-3;

    /// <summary>Whether the problem is singular. A small residual then proves nothing, and no eigenvalue may move at all.</summary>
    public bool IsSingular { get; init; }

    public Sifted Sift(List<Candidate> candidates)
    {
        var results = new (Assessment Pair, Fate Fate)[candidates.Count];
        var (done, batches) = (0, Batches(candidates));
        Action<int> polish = batch =>
        {
            var (i, mirrored) = batches[batch];
            var trial = Polish(candidates[i]);
            results[i] = Judge(candidates[i], trial);
            if (mirrored)
                results[i + 1] = Mirror(candidates[i + 1], trial, results[i]);
            run.Report("Polishing", (double)Interlocked.Increment(ref done) / batches.Count);
        };
        if ((double)run.Analysis(form.Large).FactorBytes(real: false) * Environment.ProcessorCount < Memory.Available / 8)
            Compute.For(batches.Count, polish);
        else
            Enumerable.Range(0, batches.Count).ToList().ForEach(polish);

        SeparateMultiples(candidates, results);
        return new(
            [.. results.Where(r => r.Fate == Fate.Found && (r.Pair.IsPrincipal || run.Options.AllSheets)).Select(r => r.Pair)],
            [.. results.Where(r => r.Fate == Fate.Failed).Select(r => r.Pair)],
            [.. candidates.Where((_, i) => results[i].Fate == Fate.Infinite).Select(candidate => candidate.Lambda)]);
    }

    /// <summary>The candidates to polish, each with whether the next one is its mirror image.</summary>
    private List<(int Index, bool Mirrored)> Batches(List<Candidate> candidates)
    {
        var batches = new List<(int, bool)>();
        for (var i = 0; i < candidates.Count; i++)
        {
            var mirrored = form.IsReal && i + 1 < candidates.Count && !candidates[i].InCluster && candidates[i].Lambda.Imaginary != 0
                && candidates[i + 1].Lambda == Complex.Conjugate(candidates[i].Lambda);
            batches.Add((mirrored ? i++ : i, mirrored));
        }

        return batches;
    }

    private Trial Polish(Candidate candidate)
    {
        if (IsSingular && candidate.Estimate.V is not null && polisher.PolishSingular(candidate.Estimate) is { IsGood: true } kept
            && Moved(candidate, kept.Assessment) <= 1e-9)
        {
            return kept;
        }

        var trial = polisher.Polish(candidate.Estimate, candidate.Spread);
        var moved = Moved(candidate, trial.Assessment);
        if (IsSingular)
            return moved <= 1e-9 ? trial : polisher.Hold(candidate.Estimate);
        if (!trial.IsGood && !candidate.IsDoubtful && polisher.Hold(candidate.Estimate) is { IsGood: true } held)
            return held;

        // A cluster is polished from a point well outside it, where a neighbour may lie that draws the candidate away.
        var strayed = candidate.IsRepeated && moved * candidate.Unit > 100 * trial.Assessment.ErrorBound;
        return strayed && polisher.Polish(candidate.Estimate) is { IsGood: true } plain && Moved(candidate, plain.Assessment) < moved / 2
            ? plain
            : trial;
    }

    private (Assessment, Fate) Mirror(Candidate candidate, Trial trial, (Assessment Pair, Fate Fate) original) =>
        Array.TrueForAll(form.Terms, term => term.Sheets == 1)
            ? (original.Pair.Conjugate(), original.Fate)
            : Judge(candidate, new Trial(form, new LocalModel(form, trial.Model.Estimate.Conjugate())));

    private (Assessment, Fate) Judge(Candidate candidate, Trial trial)
    {
        if (Infinity.HasLambda(form, trial))
            return (trial.Assessment, Fate.Infinite);
        if (Infinity.HasMu(form, trial))
            return (trial.Assessment, Fate.Artefact);

        var pair = Verdict.On(form, trial.Model, run, trial.Assessment);
        var leeway = candidate.IsDoubtful ? (pair.IsDefective ? Stayed : 1e-3) : pair.IsDefective ? Math.Max(Leeway, 0.1) : Leeway;
        var stayed = Moved(candidate, pair) <= leeway + (pair.IsDefective ? 0 : 100 * pair.ErrorBound / candidate.Unit);
        var hasLeft = pair != trial.Assessment || trial.IsGood || trial.LeftError < 1e-10;
        return (pair, pair.IsConverged && stayed && hasLeft ? Fate.Found : Lost(candidate));
    }

    private static double Moved(Candidate candidate, Assessment pair) =>
        (pair.Estimate.Lambda - candidate.Lambda).Magnitude / candidate.Unit;

    /// <summary>Where a term's pencil is singular for every μ, the linearization has eigenvalues that the equation lacks.</summary>
    private Fate Lost(Candidate candidate) =>
        candidate.IsDoubtful || Array.Exists(form.Terms, term => TrialPairing.IsSingularForEveryMu(term.Pencil, candidate.Lambda, run))
            ? Fate.Artefact
            : Fate.Failed;

    private void SeparateMultiples(List<Candidate> candidates, (Assessment Pair, Fate Fate)[] results)
    {
        var found = Enumerable.Range(0, results.Length).Where(i => results[i].Fate == Fate.Found).ToArray();
        foreach (var group in Multiples.Groups(form, Array.ConvertAll(found, i => results[i].Pair)))
        {
            var kept = new List<int>();
            foreach (var i in group.Select(k => found[k]).OrderBy(i => Moved(candidates[i], results[i].Pair)))
            {
                // An artefact may have polished to a true eigenvalue nearby, which has a candidate of its own.
                if (kept.Count > 0 && candidates[i].IsDoubtful && Moved(candidates[i], results[i].Pair) > Stayed)
                {
                    results[i].Fate = Fate.Artefact;
                    continue;
                }

                if (candidates[i].Spread is { } spread && !IsSingular)
                {
                    var earlier = kept.ConvertAll(k => results[k].Pair.Estimate);
                    results[i].Pair = Multiples.Independent(form, results[i].Pair, earlier, spread, polisher, run);
                }

                var twin = kept.FindIndex(k => Multiples.AreParallel(results[k].Pair.Estimate, results[i].Pair.Estimate));
                var stayedInCluster = candidates[i] is { InCluster: true, IsDoubtful: false }
                    && Moved(candidates[i], results[i].Pair) < 1e-5;
                if (twin >= 0 && !results[i].Pair.IsDefective && !stayedInCluster)
                {
                    results[i].Fate = Lost(candidates[i]);
                    continue;
                }

                // Two eigenvalues of the linearization with one eigenvector are a Jordan chain.
                foreach (var k in twin >= 0 ? [i, kept[twin]] : Array.Empty<int>())
                    results[k].Pair = results[k].Pair with { IsDefective = true };
                kept.Add(i);
            }
        }
    }
}

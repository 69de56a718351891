using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// What is known of a problem's eigenvalues in one call. It refines, classifies and merges every estimate, and is the only place that
/// does. Estimates wait unrefined until the answer or a count needs them.
/// </summary>
internal sealed class Spectrum(Form form, Query query, Run run)
{
    /// <summary>How far off, relatively, a search's estimate may be.</summary>
    public const double Margin = 1e-4;

    /// <summary>The relative move past which an estimate has converged to another eigenvalue than its own.</summary>
    private const double Strayed = 1e-3;

    /// <summary>The share of the memory that the factors of refinements side by side may take.</summary>
    private const double MemoryShare = 1.0 / 8;

    private List<Estimate> waiting = [];

    public Form Form => form;

    /// <summary>What is wanted at present: the user's query, or a round part of it.</summary>
    public Query Query { get; set; } = query;

    public Run Run => run;

    public BranchStructure Structure { get; } = new(form, run);

    /// <summary>Whether a pair belongs to the user's problem, and was not added to it to make it regular.</summary>
    public Func<JudgedPair, bool> IsGenuine { get; init; } = _ => true;

    /// <summary>The approximate eigenvectors x that the user has given.</summary>
    public Vec[] Start { get; init; } = [];

    /// <summary>All eigenpairs so far, repeated by multiplicity. Some are not wanted, but a count must know of them.</summary>
    public List<JudgedPair> Pairs { get; private set; } = [];

    /// <summary>The eigenpairs on a curve of solutions. No determinant vanishes at these alone, so no count sees them.</summary>
    public List<JudgedPair> Embedded { get; set; } = [];

    /// <summary>The estimates of the last search that did not converge, though they were no artefacts.</summary>
    public List<JudgedPair> Failures { get; } = [];

    /// <summary>The estimates that have not been refined.</summary>
    public IReadOnlyList<Estimate> Waiting => waiting;

    /// <summary>Rough values of the eigenvalues next beyond those that the last search has proposed.</summary>
    public IReadOnlyList<Complex> Outskirts { get; set; } = [];

    /// <summary>The pairs that the query asks for, as far as they are known, in its order.</summary>
    public List<JudgedPair> Answer => AnswerTo(Query);

    /// <summary>Whether more eigenvalues are asked for than are known, so that all of them are wanted.</summary>
    public bool IsShort => double.IsInfinity(Query.Radius) && Pairs.Concat(Embedded).Count(IsWanted) < Query.Count;

    /// <summary>Whether the answer has a pair without a bound, or pairs whose bounds overlap.</summary>
    public bool IsDoubtful => Answer is var answer
        && (answer.Exists(pair => pair.IsDefective) || Multiples.Groups(form, answer, pair => pair.ErrorBound).Count < answer.Count);

    public bool IsWanted(JudgedPair pair) => IsWantedBy(Query, pair);

    public List<JudgedPair> AnswerTo(Query asked) =>
    [
        .. Pairs.Concat(Embedded).Where(pair => IsWantedBy(asked, pair)).OrderBy(pair => asked.Level(pair.Lambda)).Take(asked.Count),
    ];

    /// <summary>How far off a pair may be, whether it has a bound or not.</summary>
    public double Uncertainty(JudgedPair pair) => pair.IsDefective ? pair.Resolution(form.Scale) : pair.ErrorBound;

    /// <summary>Takes a search's estimates, and refines those that may be wanted.</summary>
    /// <param name="estimates">The estimates.</param>
    /// <param name="nearby">The search's factors near an estimate, if it has any.</param>
    /// <returns>How many estimates that were no artefacts led to no eigenpair of their own.</returns>
    public int Propose(IEnumerable<Estimate> estimates, Func<Estimate, Factored?>? nearby = null)
    {
        waiting = [.. estimates];
        Failures.Clear();
        var (refiner, lost) = (new Refiner(form, run) { Nearby = nearby }, 0);
        while (Reach() is var reach
            && Take(e => MayBeOnWantedSheet(e) && Query.Level(e.Lambda) - Error(e.Lambda) <= reach) is [_, ..] batch)
            lost += Add(batch, refiner);
        return lost;
    }

    /// <summary>Refines the waiting estimates that are needed, and says whether there were any.</summary>
    public bool RefineWaiting(Predicate<Estimate> isNeeded) => Take(isNeeded) is [_, ..] batch && Add(batch) >= 0;

    /// <summary>Refines estimates and merges them with what is known.</summary>
    /// <returns>How many that were no artefacts led to no eigenpair of their own.</returns>
    public int Add(IReadOnlyList<Estimate> estimates, Refiner? refiner = null)
    {
        refiner ??= new(form, run);
        var (fresh, trusted, lost) = (new List<JudgedPair>(), new HashSet<JudgedPair>(ReferenceEqualityComparer.Instance), 0);
        foreach (var (estimate, pair) in estimates.Zip(RefineAll(estimates, refiner)))
        {
            if (pair is not null && IsArtefact(pair))
                continue;
            var isOwn = pair is { IsConverged: true } && !HasStrayed(estimate, pair);
            lost += isOwn || estimate.IsDoubtful ? 0 : 1;
            if (isOwn && !estimate.IsDoubtful)
                trusted.Add(pair!);
            if (pair is { IsConverged: true })
                fresh.Add(pair);
            else if (pair is not null && !estimate.IsDoubtful)
                Failures.Add(pair);
        }

        var isFresh = fresh.ToHashSet<JudgedPair>(ReferenceEqualityComparer.Instance);
        var groups = Multiples.Groups(form, [.. Pairs, .. fresh], pair => pair.Resolution(form.Scale));
        var merged = new List<JudgedPair>[groups.Count];
        Compute.For(groups.Count, g => merged[g] = Multiples.Merged(refiner, groups[g], isFresh.Contains, trusted.Contains));
        Pairs = [.. merged.SelectMany(group => group)];
        return lost + groups.Zip(merged, (before, after) => Math.Max(0, before.Count(trusted.Contains) - after.Count)).Sum();
    }

    /// <summary>
    /// The length against which small distances at λ are judged. The problem's own scale will not do: on a fine mesh it dwarfs the
    /// eigenvalues that are wanted.
    /// </summary>
    public double Unit(Complex lambda) =>
        Math.Max(Math.Max(lambda.Magnitude, Math.Min(Query.Distance(lambda), form.Scale.Low)), Margin * Margin * Margin * form.Scale.Low);

    /// <summary>How far off an estimate at λ may be. A search is the more accurate the nearer its target is.</summary>
    public double Error(Complex lambda) => Margin * Math.Clamp(Query.Distance(lambda), Margin * Unit(lambda), Unit(lambda));

    /// <summary>
    /// Whether an estimate is on a wanted sheet, with λ put on an axis if it lies there within its error. Cuts run along the axes.
    /// </summary>
    public bool IsOnWantedSheet(Estimate estimate)
    {
        var (lambda, error) = (estimate.Lambda, Error(estimate.Lambda));
        return IsPrincipalAt(new(Snapped(lambda.Real), Snapped(lambda.Imaginary)), estimate);

        double Snapped(double part) => Math.Abs(part) < error ? 0 : part;
    }

    private bool IsWantedBy(Query asked, JudgedPair pair) => (pair.IsPrincipal || run.Options.AllSheets)
        && asked.Contains(pair.Lambda, asked.IsRound ? 0 : Uncertainty(pair)) && IsGenuine(pair);

    private bool MayBeOnWantedSheet(Estimate estimate) => IsOnWantedSheet(estimate)
        || Array.Exists([1, -1, Complex.ImaginaryOne, -Complex.ImaginaryOne], side =>
            IsPrincipalAt(estimate.Lambda + (side * Error(estimate.Lambda)), estimate));

    private bool IsPrincipalAt(Complex lambda, Estimate estimate) =>
        run.Options.AllSheets || Array.TrueForAll(form.SheetsOf(lambda, estimate.Mu), sheet => sheet == 0);

    /// <summary>The level of the last eigenvalue that is needed, if the estimates that wait are as good as they look.</summary>
    private double Reach() => Pairs.Where(IsWanted).Select(pair => pair.Lambda)
        .Concat(waiting.Where(estimate => !estimate.IsDoubtful && IsOnWantedSheet(estimate)).Select(estimate => estimate.Lambda))
        .Select(Query.Level).Order().Skip(Query.Count - 1).Take(1).Append(Query.Limit).Min();

    private List<Estimate> Take(Predicate<Estimate> isNeeded)
    {
        var needed = waiting.ToLookup(estimate => isNeeded(estimate));
        waiting = [.. needed[false]];
        return [.. needed[true]];
    }

    /// <summary>Of a real problem's estimate and its mirror image, only the first is refined.</summary>
    private JudgedPair?[] RefineAll(IReadOnlyList<Estimate> estimates, Refiner refiner)
    {
        var (pairs, done, leaders) = (new JudgedPair?[estimates.Count], 0, new List<(int Index, bool IsMirrored)>());
        for (var i = 0; i < estimates.Count; i++)
        {
            var isMirrored = form.IsReal && i + 1 < estimates.Count && estimates[i].Lambda.Imaginary != 0
                && estimates[i + 1].Lambda == Complex.Conjugate(estimates[i].Lambda)
                && estimates[i + 1].Mu.Zip(estimates[i].Mu)
                .All(mu => (mu.First - Complex.Conjugate(mu.Second)).Magnitude <= Margin * mu.First.Magnitude);
            leaders.Add((isMirrored ? i++ : i, isMirrored));
        }

        if ((double)form.Large.Analysis.FactorBytes(real: false) * Environment.ProcessorCount < MemoryShare * Memory.Available)
            Compute.For(leaders.Count, Refine);
        else
            Array.ForEach(Indices.Range(leaders.Count), Refine);
        return pairs;

        void Refine(int k)
        {
            var (i, isMirrored) = leaders[k];
            pairs[i] = refiner.Refine(estimates[i]);
            if (isMirrored)
                pairs[i + 1] = pairs[i]?.Conjugate(form);
            run.Report("Refining", (double)Interlocked.Increment(ref done) / leaders.Count);
        }
    }

    private bool IsArtefact(JudgedPair pair) => Infinity.HasLambda(form, pair) || Infinity.HasMu(form, pair)
        || (pair.IsDefective && !form.HasOneEquation && Structure.IsOnCurve(pair.Lambda, pair.Estimate.Mu[0]));

    private bool HasStrayed(Estimate estimate, JudgedPair pair) =>
        (pair.Lambda - estimate.Lambda).Magnitude > (Strayed * Unit(pair.Lambda)) + Uncertainty(pair);
}

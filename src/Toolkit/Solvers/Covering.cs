using Twopar.Counting;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// Answers a query of any shape by covering its region with round ones, which searches and counts take.
/// The parts share one spectrum, so an eigenvalue that several of them hold is kept once.
/// </summary>
/// <param name="found">The spectrum.</param>
/// <param name="solve">Searches and counts the spectrum's present query.</param>
internal sealed class Covering(Spectrum found, Func<Verdict> solve)
{
    /// <summary>The factor by which a disc is larger than its part of the region, so that the part's edge is well inside.</summary>
    private const double Overlap = 1.02;

    /// <summary>The ratio of a tile's sides past which its disc holds much else. Halving for that reason stops at 8 tiles.</summary>
    private const int Oblong = 4, MostOblongHalvings = 3;

    /// <summary>The most halvings that take a tile's disc away from a singularity, or from where the search fails.</summary>
    private const int MostHalvings = 8, MostHalvingsAfterFailure = 3;

    /// <summary>The ratio of the radii of a slice of the modes' sector. A wider slice's disc would come close to the real axis.</summary>
    private const double WidestSlice = 4, NarrowestSlice = 1.1;

    /// <summary>The multiple of the problem's largest scale up to which slices are tried, and the most slices: 10²⁴ in modulus.</summary>
    private const int Beyond = 16, MostSlices = 40;

    /// <summary>How far the disc that stands for a half-plane reaches into the other half, as a share of the known moduli.</summary>
    private const double Protrusion = 0.05;

    /// <summary>The factor by which each search of a half-plane reaches farther than the last.</summary>
    private const int Growth = 4;

    private readonly Query query = found.Query;

    private Complex[] Singularities => [.. found.Structure.Poles, .. found.Structure.BranchPoints.SelectMany(points => points)];

    /// <summary>The level of the last eigenvalue of the answer; infinite while some are lacking.</summary>
    private double Reach => found.Answer is var answer && answer.Count == query.Count
        ? query.Level(answer[^1].Lambda)
        : double.PositiveInfinity;

    public Verdict Run() => query switch
    {
        { IsRound: true } => solve(),
        { Rectangle: { } box } => Tile(box, halvings: 0, failures: 0),
        { Ranking: Ranking.Modes } => Modes(),
        _ => double.IsFinite(query.Radius) ? Part(Query.Disc(query.Target, query.Radius)) : Rightmost(),
    };

    private Verdict Part(Query part)
    {
        SearchPlan.CheckLimits(found.Form, part);
        return With(part, solve);
    }

    private T With<T>(Query part, Func<T> work)
    {
        found.Query = part;
        try
        {
            return work();
        }
        finally
        {
            found.Query = query;
        }
    }

    /// <summary>A rectangle's disc, or its halves where that disc takes in too much: a singularity, or what a search fails on.</summary>
    private Verdict Tile(Rectangle tile, int halvings, int failures)
    {
        var disc = Query.Disc(tile.Center, Overlap * tile.Radius);
        var (longer, shorter) = (Math.Max(tile.Width, tile.Height), Math.Min(tile.Width, tile.Height));
        var isOblong = halvings < MostOblongHalvings && shorter > 0 && longer > Oblong * shorter;
        var isExposed = halvings < MostHalvings && Array.Exists(Singularities, point => disc.Contains(point))
            && !Array.Exists(Singularities, point => tile.Holds(point));
        if (!isOblong && !isExposed)
        {
            try
            {
                if (Part(disc) is var verdict && (verdict.IsConverged || verdict.IsSingular || failures == MostHalvingsAfterFailure))
                    return verdict;
            }
            catch (TwoparException) when (halvings < MostHalvings && longer > Oblong * shorter)
            {
                // A function may overflow in the disc, and not in a thin tile.
                failures--;
            }

            failures++;
        }

        var halves = tile.Halves();
        var (first, second) = query.Ranking == Ranking.Rightmost ? (halves[1], halves[0]) : (halves[0], halves[1]);
        var before = Tile(first, halvings + 1, failures);
        return !before.IsConverged || Math.Min(query.Level(second.Low), query.Level(second.High)) > Reach
            ? before
            : before.And(Tile(second, halvings + 1, failures));
    }

    /// <summary>
    /// The eigenvalues nearest to the origin, as long as they bring modes and stay clear of the singularities, at which real eigenvalues
    /// crowd. From there on, discs along the imaginary axis, each of which holds a slice of the sector and none of the real axis.
    /// </summary>
    private Verdict Modes()
    {
        var clearance = Singularities.Select(Complex.Abs).Where(modulus => modulus > 0).Least() / 2;
        var (verdict, covered) = ((Verdict?)null, 0.0);
        for (var (count, modes) = ((2 * query.Count) + 2, 0); ; count *= 2)
        {
            var inner = new Query(0, count, clearance);
            var next = Part(inner);
            if (!next.IsConverged && covered > 0 && !next.IsSingular)
                break;
            verdict = verdict?.And(next) ?? next;
            var nearest = found.AnswerTo(inner);
            covered = nearest.Count < count ? clearance : nearest.Where(pair => pair.Lambda.Magnitude > found.Uncertainty(pair))
                .Select(pair => pair.Lambda.Magnitude).DefaultIfEmpty(0).Max();
            if (!verdict.IsConverged || Reach <= covered)
                return verdict;
            var before = modes;
            modes = found.Answer.Count;
            if (covered == clearance || (covered > 0 && modes == before))
                break;
        }

        for (var slices = 0; verdict!.IsConverged && Reach > covered; slices++)
        {
            if (slices == MostSlices
                || (double.IsInfinity(Reach) && covered > Beyond * found.Form.Scale.High && SearchPlan.TakesAll(found)))
                return verdict.And(Everything());
            var ratio = Math.Clamp(Overlap * Reach / covered, NarrowestSlice, WidestSlice);
            var (center, radius) = (covered * (1 + ratio) / Math.Sqrt(2), covered * Math.Sqrt((1 + (ratio * ratio)) / 2));
            verdict = verdict.And(Part(Query.Disc(new(0, center), Overlap * radius)));
            covered *= ratio;
        }

        return verdict;

        Verdict Everything() => SearchPlan.TakesAll(found) ? Part(Query.All) : new(
            Evidence.Stalled($"Only {Wording.Count(found.Answer.Count, "mode")} with Im λ > |Re λ| could be found. Ask for fewer."),
            new Count.Waived());
    }

    /// <summary>
    /// All eigenvalues of a small problem. Otherwise those nearest to the origin, and then ever more of the half-plane to the right of the
    /// last one, until a count finds no more in all of it that can hold eigenvalues.
    /// </summary>
    private Verdict Rightmost()
    {
        if (SearchPlan.TakesAll(found))
            return Part(Query.All);
        var bound = SpectralBound.Of(found.Form, found.Structure, found.Run);
        var verdict = Part(Query.Nearest(0, query.Count));
        for (var searched = 0.0; verdict.IsConverged && double.IsFinite(Reach);)
        {
            var size = found.Answer.Max(pair => Math.Max(pair.Lambda.Magnitude, found.Uncertainty(pair) / Protrusion));
            var (edge, margin) = (-Reach, Protrusion * size);
            var height = bound.RightOf(edge - margin);
            if (searched >= height)
                break;
            var count = Counted(RightOf(edge, height, margin));
            if (count.Agrees)
                return new(Evidence.Complete, count);
            searched = Math.Min(height, Growth * Math.Max(searched, size));
            verdict = verdict.And(Part(RightOf(edge, searched, Math.Max(margin, searched / Growth))));
        }

        return verdict;

        Count Counted(Query disc) => With(disc, () => new Counter(found).Check(isNeeded: true));
    }

    /// <summary>A disc that holds the half-plane Re λ ≥ edge up to a modulus, and reaches only a margin to the left of it.</summary>
    private static Query RightOf(double edge, double modulus, double margin)
    {
        var distance = Math.Max(modulus + Math.Abs(edge), modulus * modulus / (2 * margin));
        return Query.Disc(edge + distance, distance + margin);
    }
}

using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// Proposes the eigenvalues of an equation with any analytic terms, from rational approximations. One disc round the target often does.
/// Otherwise squares cover the region, the nearest first, and one that is too much for a single approximation is divided in nine.
/// The nearest eigenvalues have no region, so rings of ever larger squares are added until enough are known.
/// </summary>
internal sealed class RationalSearch : Search
{
    /// <summary>The radius of a square's disc over its side. It is a little more than 1/√2.</summary>
    private const double Round = 0.72;

    /// <summary>The factor by which the search reaches past a region. It is no round number, so edges miss round values.</summary>
    private const double Beyond = 1.0137;

    /// <summary>The eigenvalues of a square past which smaller squares are quicker.</summary>
    private const int MostInSquare = 48;

    /// <summary>How often a square is divided at most, and how many rings are added.</summary>
    private const int Deepest = 16, MostRings = 24;

    /// <summary>The divisions towards a branch point after which the count and recovery are quicker. A logarithm is never quiet.</summary>
    private const int DeepestAtBranchPoint = 4;

    /// <summary>The modelled seconds, and the squares, after which the search gives up.</summary>
    private const int Budget = 600, MostSquares = 1000;

    /// <summary>The size of T(a)⁻¹(T(b) − T(a)) below which no eigenvalue is to be expected between a and b.</summary>
    private const double Quiet = 0.3;

    /// <summary>The squares in a row that may fail where no term is singular, before the search ends.</summary>
    private const int Patience = 60;

    private readonly PriorityQueue<Square, double> squares = new();
    private Spectrum found = null!;
    private string? gap;
    private bool isDoubtful;
    private int lost;

    protected override string Name => "rational";

    private Form Form => found.Form;

    private Query Query => found.Query;

    private SingularPoints Singular => found.Structure.Singular;

    /// <summary>Whether the squares below the real axis are the mirror images of those above.</summary>
    private bool IsMirrored => Form.IsReal && Query.Target.Imaginary == 0;

    /// <summary>The distance from the target within which eigenvalues are still wanted.</summary>
    private double Reach => found.Answer is var answer && answer.Count == Query.Count
        ? answer.Max(pair => Query.Distance(pair.Lambda))
        : Query.Radius;

    protected override Evidence Run(Spectrum found)
    {
        this.found = found;
        AnalyticLimits.Check(found);
        var radius = Query.IsDisc ? Beyond * Query.Radius : FirstRadius();
        var covered = SearchDisc(radius);
        if (covered < Reach)
            Cover(Query.IsDisc ? 2 * radius : Math.Max(covered / Round, radius), covered);
        return gap is null ? Evidence.After(lost) with { IsDoubtful = isDoubtful } : Evidence.Stalled(gap);
    }

    /// <summary>The widest disc round the target that one approximation serves, or in which nothing is to be expected.</summary>
    private double FirstRadius()
    {
        var radius = Beyond * Math.Min(Query.Radius, Form.Scale.At(Query.Target));
        for (var depth = 0; depth < Deepest; depth++, radius /= 3)
        {
            while (radius > 0 && AnalyticLimits.Overflowing(Form, Query.Target, radius) is not null)
                radius /= 3;

            // Fits are tried before a survey, which takes long where a term has very many poles.
            if (Patch.Of(Form, Singular, Query.Target, radius) is not null
                && (!Singular.Survey(Query.Target, radius) || Patch.Of(Form, Singular, Query.Target, radius) is not null))
            {
                break;
            }

            if (IsQuiet(Query.Target, radius))
                break;
        }

        return radius;
    }

    /// <summary>Searches one disc round the target, and gives the distance within which nothing is missing.</summary>
    private double SearchDisc(double radius)
    {
        Singular.Survey(Query.Target, radius);
        if (Patch.Of(Form, Singular, Query.Target, radius) is not [var patch] || patch.Sides.Length > 0)
            return 0;
        var most = Query.IsDisc ? CompactOperator.MostColumns / 4 : Query.Count;
        return Search(patch, Query.Target, radius, most, _ => true, mirrors: false);
    }

    /// <summary>Searches a square round the target and the rings round that, but for a disc that is done.</summary>
    private void Cover(double side, double covered)
    {
        var (deadline, rings, failures) = (found.Run.Cost + Budget, 0, 0);
        Enqueue(new(Query.Target, side, 0));
        for (var count = 0; ; count++)
        {
            if (!squares.TryDequeue(out var square, out var distance) || distance > Reach)
            {
                if (side / 2 >= Reach)
                    return;
                if (++rings > MostRings || AnalyticLimits.Overflowing(Form, Query.Target, side / 2) is not null)
                {
                    gap = $"Only {Wording.Count(found.Answer.Count, "eigenvalue")} could be found within {Numbers.Text(side / 2)} of the "
                        + "target, and farther out a term overflows or nothing changes. Ask for fewer, or for a region.";
                    return;
                }

                side *= 3;
                Divide(new(Query.Target, side, -1), withMiddle: false);
                continue;
            }

            if (count > MostSquares || found.Run.Cost > deadline || failures > Patience)
            {
                gap = $"The search did not get farther than {Numbers.Text(distance)} from the target: the eigenvalues are too many or too "
                    + "crowded, or a term varies too fast. Ask for fewer, or for a smaller region.";
                return;
            }

            found.Run.Report("Searching", distance / Reach);
            if (Query.Distance(square.Center) + square.Radius > covered)
                failures = Visit(square, covered) ? 0 : failures + 1;
        }
    }

    /// <summary>Searches a square, or divides it. False if it had to be given up.</summary>
    private bool Visit(Square square, double covered)
    {
        var (center, radius) = (square.Center, square.Radius);
        var isFinite = AnalyticLimits.Overflowing(Form, center, radius) is null;
        if (isFinite)
            Singular.Survey(center, radius);
        if (isFinite && Patch.Of(Form, Singular, center, radius) is { } patches)
        {
            // A cut along the real axis leaves two halves, of which the one that owns the cut stands for both.
            var isHalved = IsMirrored && center.Imaginary == 0 && patches is [var half, _] && Math.Abs(half.Shift.Imaginary) > radius / 8;
            var mirrors = isHalved || (IsMirrored && center.Imaginary > 0);
            if (patches.OrderBy(patch => patch.Sides.Count(side => side.IsBelow)).Take(isHalved ? 1 : patches.Count)
                .All(patch => Search(patch, patch.Shift, patch.Reach, MostInSquare, Owns, mirrors) >= patch.Reach))
            {
                return true;
            }
        }

        var ends = Singular.BranchPoints.FindAll(point => (point - center).Magnitude <= 2 * radius);
        var isSingular = ends.Count > 0;
        if (isSingular ? square.Depth < DeepestAtBranchPoint && !IsQuiet(center, radius) : square.Depth < Deepest)
        {
            Divide(square, withMiddle: true);
            return true;
        }

        gap ??= isSingular
            ? $"Only a count can show that no eigenvalue is missing beside the branch point {Numbers.Text(ends[0])}, and there is none "
                + "if an eigenvalue lies at that point. Turn the count on, or ask for a region that leaves the point out."
            : $"The search cannot reach {Numbers.Text(center)}, where a term is singular or the eigenvalues crowd. "
                + "Ask for a region that leaves this point out.";
        return isSingular;

        bool Owns(Complex lambda) => square.Holds(lambda) && Query.Distance(lambda) >= covered;
    }

    /// <summary>Proposes those of a patch's eigenvalues that are its to propose, and gives the distance within which that is all.</summary>
    private double Search(Patch patch, Complex target, double radius, int most, Predicate<Complex> owns, bool mirrors)
    {
        using var op = new CompactOperator(found, patch);
        try
        {
            if (PatchSearch.Of(found, patch, op, target, radius, most) is not var (estimates, outskirts, covered, excludesCopies))
                return 0;
            List<Estimate> own = [.. estimates.Where(estimate => owns(estimate.Lambda))
                .SelectMany(IEnumerable<Estimate> (estimate) => mirrors && Math.Abs(estimate.Lambda.Imaginary) > PatchSearch.OnCut * radius
                    ? [estimate, estimate.Conjugate()]
                    : [estimate])];
            Complex[] passed = [.. found.Waiting.Select(estimate => estimate.Lambda)];
            found.Outskirts = [.. found.Outskirts, .. passed, .. outskirts.Where(owns.Invoke)];
            lost += found.Propose(own, _ => op.Factored);
            isDoubtful |= !excludesCopies;
            return covered;
        }
        catch (NoConvergenceException)
        {
            // The caller goes on with smaller squares.
            return 0;
        }
    }

    /// <summary>Whether T changes too little across a disc to become singular, as a few points and power iterations show it.</summary>
    private bool IsQuiet(Complex center, double radius)
    {
        var weights = Form.WeightsAt(center + (radius * BranchStructure.Anywhere));
        if (!double.IsFinite(Form.Large.Magnitude(weights)))
            return false;
        using var factors = found.Run.Factor(Form, 0, weights);
        return Array.TrueForAll(Cauchy.Samples(z => z, center, radius, 4), point =>
        {
            Complex[] change = [.. Form.WeightsAt(point).Zip(weights, Complex.Subtract)];
            var x = Vec.Random(Form.Large.Size, seed: 5);
            for (var step = 0; step < 3; step++)
                x = factors.SolveInPlace(Form.Large.Apply(change, x.Normalize()));
            return x.Norm < Quiet;
        });
    }

    private void Divide(Square square, bool withMiddle)
    {
        var side = square.Side / 3;
        for (var across = -1; across <= 1; across++)
            for (var up = -1; up <= 1; up++)
                if (withMiddle || (across, up) != (0, 0))
                    Enqueue(new(square.Center + new Complex(across * side, up * side), side, square.Depth + 1));
    }

    private void Enqueue(Square square)
    {
        if (!IsMirrored || square.Center.Imaginary >= 0)
            squares.Enqueue(square, square.Distance(Query.Target));
    }

    private readonly record struct Square(Complex Center, double Side, int Depth)
    {
        public double Radius => Round * Side;

        public bool Holds(Complex lambda) => Distance(lambda) == 0;

        public double Distance(Complex lambda) => double.Hypot(
            Math.Max(0, Math.Abs(lambda.Real - Center.Real) - (Side / 2)),
            Math.Max(0, Math.Abs(lambda.Imaginary - Center.Imaginary) - (Side / 2)));
    }
}

using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Counting;

/// <summary>A path from the parameter 0 to 1 along which no term jumps, with its region on the left.</summary>
/// <param name="At">Its points.</param>
/// <param name="IsUpperSide">Whether it runs along the side of a cut to which the cut itself belongs.</param>
internal sealed record Piece(Func<double, Complex> At, bool IsUpperSide = false)
{
    /// <summary>About its length.</summary>
    public double Length => Enumerable.Range(0, 8).Sum(k => (At((k + 1) / 8.0) - At(k / 8.0)).Magnitude);

    public Piece Part(double from, double to) => this with { At = t => At(from + (t * (to - from))) };
}

/// <summary>
/// The edge of what is left of a region when the cuts are taken out: the outer contour between the cuts, both sides of each cut,
/// and a small circle round each branch point. The principal values are analytic in there.
/// </summary>
internal sealed record Slit : Contour
{
    /// <summary>The distance of a side from its cut, as shares of the radius and of the center's modulus.</summary>
    private const double OfRadius = 1e-10, OfCenter = 1e-12;

    /// <summary>The radius round a branch point, in such distances.</summary>
    private const double Keyhole = 100;

    /// <summary>The points of a path between which it is tested for cuts, and the steps of a cut across one radius.</summary>
    private const int Samples = 256, Steps = 16;

    private const int MostSteps = 5000, Halvings = 60;

    private readonly ScalarFunction[] cuts;

    private Slit(Contour outer, SingularPoints singular)
    {
        (Outer, cuts, Width) = (outer, singular.Cuts, (OfRadius * outer.Radius) + (OfCenter * outer.Center.Magnitude));
        BranchPoints = [.. singular.BranchPoints.Where(outer.Encloses)];
    }

    public Contour Outer { get; }

    /// <summary>The branch points inside.</summary>
    public Complex[] BranchPoints { get; }

    /// <summary>The distance of a side from its cut.</summary>
    public double Width { get; }

    /// <summary>The radius of the circle round a branch point.</summary>
    public double Hole => Keyhole * Width;

    /// <summary>The pieces of the edge; null if a cut could not be traced.</summary>
    public List<Piece>? Pieces { get; private set; }

    /// <summary>The functions whose cuts meet the region.</summary>
    public HashSet<ScalarFunction> Cuts { get; } = [];

    public override Complex Center => Outer.Center;

    public override double Radius => Outer.Radius;

    /// <summary>The slit contour, or the contour itself if no cut meets it. The singular points inside must have been surveyed.</summary>
    public static Contour Of(Contour outer, SingularPoints singular)
    {
        var slit = new Slit(outer, singular);
        slit.Pieces = slit.Trace();
        return slit.Cuts.Count == 0 && slit.BranchPoints.Length == 0 ? outer : slit;
    }

    public override Complex At(double t) => Outer.At(t);

    public override bool Encloses(Complex lambda) => IsOpen(lambda) && !Cuts.Any(z => IsOn(z, lambda, 2 * Width));

    /// <summary>Whether a short step from the edge stays in the region.</summary>
    public bool Reaches(Complex from, Complex to) => IsOpen(to)
        && Cuts.All(z => (z.Value(from), z.Value(to)) is var (a, b) && (a.Imaginary < 0 == b.Imaginary < 0 || (a.Real > 0 && b.Real > 0)));

    private static bool IsOn(ScalarFunction z, Complex lambda, double distance) =>
        z.Value(lambda) is { Real: < 0 } value && Math.Abs(value.Imaginary) <= distance * z.Derivative(lambda).Magnitude;

    /// <summary>The last parameter from the first on at which a test holds, if it holds there and not at the second.</summary>
    private static double Bisect(double holds, double fails, Func<double, bool> test)
    {
        for (var step = 0; step < Halvings; step++)
            (holds, fails) = (holds + fails) / 2 is var middle && test(middle) ? (middle, fails) : (holds, middle);
        return holds;
    }

    /// <summary>The direction along a cut in which z falls. The upper side is then on the right.</summary>
    private static Complex Heading(ScalarFunction z, Complex lambda) =>
        z.Derivative(lambda) is var slope ? -Complex.Conjugate(slope) / slope.Magnitude : 0;

    private bool IsOpen(Complex lambda) =>
        Outer.Encloses(lambda) && Array.TrueForAll(BranchPoints, point => (point - lambda).Magnitude > Hole);

    private List<Piece>? Trace()
    {
        List<Piece> rims = [new(t => Outer.At(t + 0.137 - Math.Round(t + 0.137))), .. BranchPoints.Select(point =>
            new Piece(t => point + Complex.FromPolarCoordinates(Hole, 1 - (2 * Math.PI * t))))];
        var (pieces, traced) = (new List<Piece>(), new List<Piece>());
        foreach (var rim in rims)
        {
            var crossings = Crossings(rim);
            pieces.AddRange(Between(rim, crossings));

            // z falls all along a cut, so each stretch of it begins at just one crossing.
            foreach (var (t, z) in crossings)
            {
                var start = rim.At(t);
                if (!IsOn(z, start, Width) || !IsOpen(start + (Width * Heading(z, start))))
                    continue;
                Cuts.Add(z);
                if (Follow(z, start) is not { } cut)
                    return null;
                if (traced.Exists(other => Coincide(cut, other) || Coincide(cut.Part(1, 0), other)))
                    continue;
                traced.Add(cut);
                Piece[] sides = [Side(z, cut, 1), Side(z, cut, -1).Part(1, 0)];
                pieces.AddRange(sides.SelectMany(side => Between(side, Crossings(side))));
            }
        }

        // Cuts that lie on each other may face opposite ways.
        return pieces.ConvertAll(piece => piece with { IsUpperSide = IsJustAbove(piece.At(0.5)) });

        bool IsJustAbove(Complex point) => Cuts.Any(z => IsOn(z, point, 2 * Width) && z.Value(point).Imaginary > 0);

        bool Coincide(Piece a, Piece b) => (a.At(0) - b.At(0)).Magnitude + (a.At(1) - b.At(1)).Magnitude < Hole / 2;
    }

    /// <summary>The parameters at which a path crosses cuts, ascending.</summary>
    private List<(double T, ScalarFunction Z)> Crossings(Piece path)
    {
        var points = Enumerable.Range(0, Samples + 1).Select(k => path.At((double)k / Samples)).ToArray();
        var crossings = new List<(double T, ScalarFunction Z)>();
        foreach (var z in cuts)
        {
            var isBelow = Array.ConvertAll(points, point => z.Value(point).Imaginary < 0);
            foreach (var k in Enumerable.Range(0, Samples).Where(k => isBelow[k] != isBelow[k + 1]))
            {
                var t = Bisect((double)k / Samples, (k + 1.0) / Samples, s => z.Value(path.At(s)).Imaginary < 0 == isBelow[k]);
                if (IsOn(z, path.At(t), Width))
                    crossings.Add((t, z));
            }
        }

        return [.. crossings.OrderBy(crossing => crossing.T)];
    }

    /// <summary>The parts of a path between its crossings, which stop as far short of those as the sides lie from a cut.</summary>
    private IEnumerable<Piece> Between(Piece path, List<(double T, ScalarFunction Z)> crossings)
    {
        double[] ends = [0, .. crossings.Select(crossing => crossing.T), 1];
        for (var k = 0; k + 1 < ends.Length; k++)
        {
            var (from, to, middle) = (ends[k], ends[k + 1], (ends[k] + ends[k + 1]) / 2);
            if ((path.At(middle) - path.At(from)).Magnitude > 2 * Width)
                yield return path.Part(k == 0 ? from : Clear(from, middle), k == crossings.Count ? to : Clear(to, middle));
        }

        double Clear(double t, double towards) => Bisect(t, towards, s => (path.At(s) - path.At(t)).Magnitude < Width);
    }

    /// <summary>A cut from where it enters the region to where it leaves, by about its length; null if it is lost.</summary>
    private Piece? Follow(ScalarFunction z, Complex start)
    {
        var (points, lengths, step) = (new List<Complex> { start }, new List<double> { 0 }, Hole);
        for (var count = 0; count < MostSteps; count++)
        {
            Compute.ThrowIfCancelled();
            var (from, heading) = (points[^1], Heading(z, points[^1]));
            step = Math.Min(Math.Min(2 * step, Radius / Steps), BranchPoints.Select(point => (point - from).Magnitude).Least() / 2);
            var to = z.OntoCut(from + (step * heading));
            if (!IsOn(z, to, Width / 2) || !((Heading(z, to) - heading).Magnitude < 0.2))
            {
                step /= 8;
                continue;
            }

            var isLast = !IsOpen(to);
            points.Add(isLast ? Along(from, to, Bisect(0, 1, s => IsOpen(Along(from, to, s)))) : to);
            lengths.Add(lengths[^1] + (points[^1] - from).Magnitude);
            if (isLast)
                return new(At);
        }

        return null;

        Complex Along(Complex from, Complex to, double share) => z.OntoCut(from + (share * (to - from)));

        Complex At(double t)
        {
            var found = lengths.BinarySearch(t * lengths[^1]);
            var k = Math.Clamp(found < 0 ? ~found : found, 1, lengths.Count - 1);
            return Along(points[k - 1], points[k], Numbers.Ratio((t * lengths[^1]) - lengths[k - 1], lengths[k] - lengths[k - 1]));
        }
    }

    private Piece Side(ScalarFunction z, Piece cut, int toTheLeft) =>
        new(t => cut.At(t) is var point ? point + (Heading(z, point) * new Complex(0, toTheLeft * Width)) : 0);
}

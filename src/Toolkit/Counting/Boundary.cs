using Twopar.Refinement;

namespace Twopar.Counting;

/// <summary>Chooses the contour of a count: round all that the query asks for, and clear of every eigenvalue that is known.</summary>
internal static class Boundary
{
    /// <summary>How many times their own uncertainties the values beside a contour must lie from it.</summary>
    private const double Clearance = 4;

    /// <summary>
    /// The clear gaps that are considered, and how many times wider a later one must be to repay the eigenvalues before it.
    /// </summary>
    private const int Gaps = 4, Wider = 8;

    /// <summary>
    /// How far a circle reaches past the last eigenvalue at most: a share of its radius, of that eigenvalue, or so many times its noise.
    /// </summary>
    private const double OfRadius = 0.2, OfSize = 1e-3, OfNoise = 30;

    /// <summary>The multiple of all known sizes from which a circle holds everything.</summary>
    private const double Beyond = 4;

    /// <summary>
    /// The powers of ten past those sizes up to which eigenvalues are looked for. Masses graded more widely are not met with.
    /// </summary>
    private const int MostOrders = 32;

    /// <summary>Whether the query takes in all eigenvalues that are known or to be expected.</summary>
    public static bool IsEverything(Spectrum found) => found.IsShort || (found.Query.IsDisc && found.Query.Limit > Extent(found));

    /// <summary>
    /// The circle in the first clear gap at or after the last eigenvalue that is wanted, so that ties are counted whole.
    /// A disc keeps its own edge if that is clear.
    /// </summary>
    /// <param name="found">The spectrum.</param>
    /// <param name="isTight">Whether the circle may pass close by an eigenvalue, so that it need take in no further ones.</param>
    public static Circle Around(Spectrum found, bool isTight = false)
    {
        var (query, scale) = (found.Query, found.Form.Scale);
        var last = found.Answer is var answer && answer.Count == query.Count ? answer[^1] : null;
        var edge = last is null ? query.Limit : query.Level(last.Lambda);
        var rough = found.Waiting.Select(estimate => estimate.Lambda).Concat(found.Outskirts).Concat(found.Structure.Poles);
        var occupied = found.Pairs.Select(pair => (pair.Lambda, Width: Clearance * pair.Resolution(scale)))
            .Concat(rough.Select(lambda => (Lambda: lambda, Width: Spectrum.Margin * found.Error(lambda))))
            .Select(point => (From: query.Level(point.Lambda) - point.Width, To: query.Level(point.Lambda) + point.Width))
            .Where(span => span.To >= edge).OrderBy(span => span.From).Append((From: double.PositiveInfinity, To: 0));

        var (gaps, reached) = (new List<(double From, double To)>(), edge);
        foreach (var (from, to) in occupied.TakeWhile(_ => gaps.Count < Gaps))
        {
            if (from > reached)
                gaps.Add((reached, from));
            reached = Math.Max(reached, to);
        }

        if (last is null && gaps[0].From == edge)
            return new(query, edge);
        var (point, width) = last is null ? (query.Target, 0) : (last.Lambda, Math.Min(last.Noise, last.Resolution(scale)));
        var most = Math.Max(
            OfRadius * Math.Min(edge + query.Target.Magnitude, scale.At(point)), Math.Max(OfSize * found.Unit(point), OfNoise * width));
        if (isTight)
            return new(query, gaps[0].From + Math.Min((gaps[0].To - gaps[0].From) / 2, Math.Max(found.Error(point), OfNoise * width)));
        var rooms = gaps.ConvertAll(gap => (gap.From, Room: Math.Min((gap.To - gap.From) / 2, most)));
        var (start, room) = rooms.Find(gap => Wider * gap.Room >= rooms.Max(other => other.Room));
        return new(query, start + room);
    }

    /// <summary>The widest circle round the origin on which the determinant has correct digits; null if there is none.</summary>
    public static Circle? Outermost(Spectrum found, Determinant determinant)
    {
        var (extent, good, bad) = (Extent(found), 0, 1);
        for (; !IsReliable(good); (bad, good) = (good, good - 1))
            if (good < -MostOrders)
                return null;
        while (good >= 0 && bad <= MostOrders && IsReliable(bad))
            (good, bad) = (bad, 2 * bad);
        while (bad <= MostOrders && bad - good > 1)
            (good, bad) = IsReliable((good + bad) / 2) ? ((good + bad) / 2, bad) : (good, (good + bad) / 2);
        return new(Query.All, Radius(good));

        // Below the known eigenvalues, the circle shrinks slowly, so as to leave few of them uncounted.
        double Radius(int order) => extent * Math.Pow(order < 0 ? 2 : 10, order);

        bool IsReliable(int order) => Array.TrueForAll(
            [new Complex(0.6, 0.8), new(-0.96, 0.28)], spoke =>
                determinant.Noise(Radius(order) * spoke) < DeflatedDeterminant.Reliable / Clearance);
    }

    private static double Extent(Spectrum found) =>
        Beyond * found.Pairs.Select(pair => pair.Lambda).Concat(found.Structure.Poles).Select(Complex.Abs)
            .Append(found.Form.Scale.High).Max();
}

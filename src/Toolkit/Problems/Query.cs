using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar;

/// <summary>Which eigenvalues are wanted.</summary>
/// <example><code>var lowest = problem.Solve(Query.Modes(5));</code></example>
public sealed record Query
{
    /// <summary>The most eigenvalues that can be asked for by number, so that the sizes derived from it do not overflow.</summary>
    private const int MostCounted = int.MaxValue / 64;

    /// <summary>The <paramref name="count"/> nearest to the target among those closer than <paramref name="radius"/>.</summary>
    internal Query(Complex target, int count, double radius) => (Target, Count, Radius) = (target, count, radius);

    /// <summary>All finite eigenvalues of a small problem, by increasing |λ|.</summary>
    public static Query All { get; } = new(0, int.MaxValue, double.PositiveInfinity);

    /// <summary>The center of a disc that holds the region.</summary>
    internal Complex Target { get; init; }

    internal int Count { get; init; }

    /// <summary>The radius of that disc.</summary>
    internal double Radius { get; init; }

    /// <summary>A target in named parameters, if distances are not those in λ. The first of them is <see cref="Target"/>.</summary>
    internal Aim? Aim { get; init; }

    internal Ranking Ranking { get; private init; }

    /// <summary>The region, if it is a box or an interval.</summary>
    internal Rectangle? Rectangle { get; private init; }

    /// <summary>Whether searches take the query as it is. Any other is covered by several that they do take.</summary>
    internal bool IsRound => Ranking == Ranking.Distance;

    internal bool IsDisc => IsRound && Count == int.MaxValue && double.IsFinite(Radius);

    internal bool IsEverywhere => IsRound && !IsDisc && Count == int.MaxValue;

    /// <summary>The <see cref="Level"/> of a round query's edge, below which an eigenvalue must lie.</summary>
    internal double Limit => Radius - Target.Magnitude;

    /// <summary>The eigenvalues nearest to a target, nearest first.</summary>
    /// <param name="target">The target for λ. It may be a pole or an eigenvalue.</param>
    /// <param name="count">How many.</param>
    /// <exception cref="TwoparException">An argument is invalid.</exception>
    public static Query Nearest(Complex target, int count)
    {
        Validation.CheckFinite(target, "The target");
        return new(target, Checked(count), double.PositiveInfinity);
    }

    /// <summary>All eigenvalues with |λ − center| &lt; radius, nearest to the center first.</summary>
    /// <param name="center">The disc's center.</param>
    /// <param name="radius">The disc's radius.</param>
    /// <exception cref="TwoparException">An argument is invalid.</exception>
    public static Query Disc(Complex center, double radius)
    {
        Validation.CheckFinite(center, "The disc's center");
        return radius > 0 && double.IsFinite(radius)
            ? new(center, int.MaxValue, radius)
            : throw new TwoparException("The disc's radius must be positive and finite.");
    }

    /// <summary>All eigenvalues in a rectangle, from left to right. One that is on the edge within its bound is inside.</summary>
    /// <param name="corner">A corner.</param>
    /// <param name="opposite">The opposite corner.</param>
    /// <exception cref="TwoparException">A corner is not finite, or the two are the same.</exception>
    public static Query Box(Complex corner, Complex opposite)
    {
        var box = Problems.Rectangle.Between(corner, opposite);
        return box.Radius > 0 && double.IsFinite(box.Radius)
            ? new(box.Center, int.MaxValue, box.Radius) { Ranking = Ranking.Leftmost, Rectangle = box }
            : throw new TwoparException("The corners of a box, or the ends of an interval, must be finite and must differ.");
    }

    /// <summary>All eigenvalues that are real and lie between two numbers, within their bounds, in increasing order.</summary>
    /// <param name="from">One end.</param>
    /// <param name="to">The other end.</param>
    /// <exception cref="TwoparException">An end is not finite, or the two are the same.</exception>
    public static Query Interval(double from, double to) => Box(from, to);

    /// <summary>The eigenvalues with the largest real parts, which decide stability, the largest first.</summary>
    /// <param name="count">How many.</param>
    /// <param name="within">A disc, box or interval to look in. Without one, the problem must be small or its spectrum bounded.</param>
    /// <exception cref="TwoparException">An argument is invalid.</exception>
    public static Query Rightmost(int count, Query? within = null) => (within ?? All) is { Count: int.MaxValue } region
        ? region with { Count = Checked(count), Ranking = Ranking.Rightmost }
        : throw new TwoparException("The rightmost eigenvalues are looked for in a disc, a box or an interval, or anywhere.");

    /// <summary>
    /// The lowest modes of vibration: the eigenvalues of least modulus with Im λ &gt; |Re λ|. That passes over conjugates, rigid-body
    /// modes and the real eigenvalues of relaxation.
    /// </summary>
    /// <param name="count">How many.</param>
    /// <exception cref="TwoparException">The count is not positive.</exception>
    public static Query Modes(int count) => All with { Count = Checked(count), Ranking = Ranking.Modes };

    /// <summary>The query in words, such as "in the box from 0 to 1+2i".</summary>
    public override string ToString() => Describe(Numbers.Text);

    /// <summary>What follows "3 eigenvalues" in a sentence.</summary>
    internal string Describe(Func<Complex, string> text)
    {
        var target = Aim is null ? text(Target) : string.Join(", ", Aim.Targets.Select(part => $"{part.Key} = {text(part.Value)}"));
        var region = Rectangle switch
        {
            { IsInterval: true } line => $"between {text(line.Low)} and {text(line.High)}",
            { } box => $"in the box from {text(box.Low)} to {text(box.High)}",
            _ => double.IsFinite(Radius) ? $"within {text(Radius)} of {target}" : null,
        };
        return Ranking switch
        {
            Ranking.Modes => "among the lowest modes",
            Ranking.Rightmost => $"farthest to the right {region}".TrimEnd(),
            _ => region ?? (IsEverywhere ? "in all" : $"near {target}"),
        };
    }

    internal double Distance(Complex lambda) => (lambda - Target).Magnitude;

    internal bool Contains(Complex lambda) => Contains(lambda, 0);

    /// <summary>Whether the region holds an eigenvalue that is known to within an error.</summary>
    internal bool Contains(Complex lambda, double error) => Ranking == Ranking.Modes
        ? lambda.Imaginary > Math.Abs(lambda.Real) && lambda.Imaginary > error
        : Rectangle?.Holds(lambda, error) ?? Distance(lambda) < Radius;

    /// <summary>
    /// The key by which eigenvalues are wanted, the lowest first. For a round query it is the distance from the target less that of
    /// the origin: distances from a remote target tie in rounding, but these differences do not.
    /// </summary>
    internal double Level(Complex lambda)
    {
        if (Ranking is Ranking.Leftmost or Ranking.Rightmost)
            return Ranking == Ranking.Leftmost ? lambda.Real : -lambda.Real;
        var (size, sum) = (lambda.Magnitude, Distance(lambda) + Target.Magnitude);
        return sum == 0 ? 0 : (size * (size / sum)) - (2 * (lambda * Complex.Conjugate(Target / sum)).Real);
    }

    private static int Checked(int count) => count > 0
        ? Math.Min(count, MostCounted)
        : throw new TwoparException($"The count of eigenvalues must be at least 1, not {count}.");
}

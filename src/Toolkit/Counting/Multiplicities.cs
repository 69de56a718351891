using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Counting;

/// <summary>
/// Small circles, which say how many zeros or poles the determinant has at one point. They give a defective eigenvalue its multiplicity,
/// which vectors cannot show, and account for the points that need no eigenpair: poles, and the further copies in a tie.
/// </summary>
internal sealed class Multiplicities(Spectrum found)
{
    /// <summary>The radii between which a small circle is sought, as shares of the problem's scale.</summary>
    private const double Least = 1e-11, Most = 0.1;

    /// <summary>
    /// The factor by which a term outweighs the rest of its equation on the circle round its pole. Eigenvalues crowd towards a pole only
    /// until the two are alike, and much nearer rounding gives the term's matrix full rank.
    /// </summary>
    private const double Outweighs = 1e9;

    /// <summary>The same for a delegate, which may lose all its digits beside a pole, as .NET's own tangent does.</summary>
    private const double OutweighsRoughly = 1e4;

    /// <summary>A Jordan chain of length k lies about k of Newton's steps away. This is the longest that is allowed for.</summary>
    private const double LongestChain = 16;

    /// <summary>The copies from which symmetry alone is no likely cause of a multiple eigenvalue.</summary>
    private const int Several = 3;

    private readonly List<Determinant> determinants = [];
    private readonly List<(Complex Point, double Radius)> excused = [];
    private readonly HashSet<(Determinant, Complex)> settled = [];

    private Form Form => found.Form;

    /// <summary>The determinant over some sheets. It keeps its values, so a second count costs little.</summary>
    public Determinant DeterminantOn(int[][] sheets)
    {
        if (determinants.Find(known => known.Sheets.Length == sheets.Length && Array.TrueForAll(sheets, known.Covers)) is { } same)
            return same;
        determinants.Add(new(Form, found.Structure, sheets, found.Run));
        return determinants[^1];
    }

    /// <summary>
    /// The determinant without the known eigenvalues, nor the poles and excused points inside a contour; null if one is unclear.
    /// </summary>
    public DeflatedDeterminant? Deflated(Determinant determinant, Contour contour)
    {
        var (deflated, done) = (WithoutPairs(determinant), new List<(Complex Point, double Radius)>());
        var poles = Form.HasOneEquation ? found.Structure.Poles.Select(pole => (Point: pole, Radius: RoundPole(pole))) : [];
        foreach (var (point, least) in poles.Concat(excused).Where(disc => contour.Encloses(disc.Point)))
        {
            if (done.Exists(disc => (disc.Point - point).Magnitude < disc.Radius))
                continue;
            if (deflated.OrderAt(point, least, Most * Form.Scale.At(point)) is not var (order, radius))
                return null;
            deflated = deflated.Without([new(point, order)]);
            done.Add((point, radius));
        }

        return deflated;
    }

    /// <summary>Gives each defective eigenvalue inside a contour its multiplicity, once, and says whether that changed anything.</summary>
    public bool SettleDefective(Determinant determinant, Contour? contour)
    {
        var changed = false;
        while (found.Pairs.Find(IsOpen) is { } pair)
        {
            changed |= Settle(determinant, pair.Lambda, Math.Min(LongestChain * pair.Drift, pair.Resolution(Form.Scale)));
            settled.Add((determinant, pair.Lambda));
        }

        return changed;

        bool IsOpen(JudgedPair pair) => pair.IsDefective && determinant.Covers(pair) && contour?.Encloses(pair.Lambda) != false
            && !settled.Contains((determinant, pair.Lambda));
    }

    /// <summary>
    /// Counts the copies of the last wanted eigenvalue once, if a search has met with several. Thousands more would make the determinant
    /// steep all along the contour.
    /// </summary>
    public bool SettleTie(Determinant determinant) => found.Answer is [.., var last] && !found.IsShort && !found.Query.IsDisc
        && found.Pairs.Count(pair => (pair.Lambda - last.Lambda).Magnitude <= last.Resolution(Form.Scale)) >= Several
        && settled.Add((determinant, last.Lambda)) && Settle(determinant, last.Lambda);

    /// <summary>Makes the pairs at a point as many as the determinant has zeros there, and says whether that changed anything.</summary>
    /// <param name="determinant">The determinant.</param>
    /// <param name="point">The point.</param>
    /// <param name="error">How far the point may lie from the zeros.</param>
    public bool Settle(Determinant determinant, Complex point, double error = 0)
    {
        // Away from the cuts each sheet has a determinant of its own, which tells apart the copies that several sheets have at one λ.
        var least = Math.Max(error, Least * found.Unit(point));
        var parts = determinant.Sheets.Length > 1 && !found.Structure.IsCut(point, Math.Max(least, Spectrum.Margin * found.Unit(point)))
            ? determinant.Sheets.Select(sheets => DeterminantOn([sheets]))
            : [determinant];
        return parts.Aggregate(false, (changed, part) => SettleOn(part, point, least, determinant) || changed);
    }

    /// <summary>The same at each of several points.</summary>
    public bool Settle(Determinant determinant, IEnumerable<Complex> points) =>
        points.Aggregate(false, (changed, point) => Settle(determinant, point) || changed);

    private bool SettleOn(Determinant part, Complex point, double least, Determinant whole)
    {
        if (excused.Exists(disc => (disc.Point - point).Magnitude < disc.Radius)
            || WithoutPairs(part).OrderAt(point, least, Most * Form.Scale.At(point)) is not var (order, radius))
        {
            return false;
        }

        var total = Members().Count + order;
        if (order > 0)
            found.Add(Estimates.At(Form, found.Structure, point, radius, part.Sheets, found.Run));
        foreach (var group in Multiples.Groups(Form, Members(), pair => pair.Resolution(Form.Scale)))
            Extend(group, Math.Min(total, found.Query.Count) - Members().Count);

        var members = Members();
        if (total != members.Count && (total < 0 || IsExcused(point, radius, members, total)))
            excused.Add((point, radius));
        else if (total < members.Count)
            Remove(members.OrderBy(pair => (pair.IsDefective, (pair.Lambda - point).Magnitude)).Skip(total));
        else if (total > members.Count && !Repeat(members is [] ? Relabelled() : members, total - members.Count, members.Count))
            return false;
        Members().ForEach(pair => settled.Add((whole, pair.Lambda)));
        return order != 0;

        bool IsInside(JudgedPair pair) => (pair.Lambda - point).Magnitude < radius;

        List<JudgedPair> Members() => found.Pairs.FindAll(pair => part.Covers(pair) && IsInside(pair));

        // Where a root vanishes its sheets meet, and a pair of one is a pair of the other.
        List<JudgedPair> Relabelled() => part.Sheets is [var sheets]
            ? [.. found.Pairs.Where(pair => IsInside(pair) && sheets.Index().All(t => t.Item == pair.Sheets[t.Index]
                || pair.Estimate.Mu[t.Index].Magnitude < Form.Terms[t.Index].Value(point + (4 * radius)).Magnitude / 2))
                .Take(1).Select(pair => pair with { Sheets = sheets })]
            : [];
    }

    private DeflatedDeterminant WithoutPairs(Determinant determinant) =>
        new(determinant, [.. found.Pairs.Where(determinant.Covers)
            .GroupBy(pair => pair.Lambda, (lambda, copies) => new Divisor(lambda, copies.Count()))]);

    /// <summary>
    /// Whether further zeros are copies beyond those that are wanted, or no eigenvalues: μ is infinite, or on a curve of solutions.
    /// </summary>
    private bool IsExcused(Complex point, double radius, List<JudgedPair> members, int total) => total > members.Count
        && (members.Count(found.IsWanted) >= found.Query.Count || found.Structure.IsOnCurve(point, mu: null)
            || (Array.Exists(found.Structure.Poles, pole => (pole - point).Magnitude < radius) && !found.Structure.HoldsForEveryMu(point)));

    /// <summary>Adds further eigenvectors to a multiple eigenvalue, if it has them.</summary>
    private void Extend(List<JudgedPair> group, int most)
    {
        if (most <= 0 || Eigenspace.Basis(new(Form, found.Run), group, group.Count + most) is var basis && basis.Count <= group.Count)
            return;
        Remove(group);
        found.Pairs.AddRange(basis.Select(pair => pair with { Sheets = group[0].Sheets }));
    }

    /// <summary>Copies without eigenvectors of their own are those of a Jordan chain. The most sensitive pairs get them, in turn.</summary>
    private bool Repeat(List<JudgedPair> members, int copies, int present)
    {
        List<JudgedPair> chains = members.Exists(pair => pair.IsDefective)
            ? members.FindAll(pair => pair.IsDefective)
            : [.. members.OrderBy(pair => pair.Condition).TakeLast(1)];
        if (chains is [])
            return false;
        Remove(chains);
        var count = copies + (present > 0 ? chains.Count : 0);
        found.Pairs.AddRange(Enumerable.Range(0, count)
            .Select(k => chains[k % chains.Count] with { IsDefective = count > 1 || chains[0].IsDefective }));
        return true;
    }

    private void Remove(IEnumerable<JudgedPair> pairs)
    {
        foreach (var pair in pairs.ToList())
            if (found.Pairs.FindIndex(other => ReferenceEquals(other, pair)) is >= 0 and var index)
                found.Pairs.RemoveAt(index);
    }

    private double RoundPole(Complex pole)
    {
        var (large, scale) = (Form.Large, pole == 0 ? Form.Scale.Low : pole.Magnitude);
        var radius = Math.Min(Most * scale, found.Structure.Poles.Where(other => other != pole)
            .Select(other => (other - pole).Magnitude).Least()) / 8;
        var hasDelegate = Array.Exists(Form.Terms, term => term is { IsAlgebraic: false, Singularities: null });
        var enough = (hasDelegate ? OutweighsRoughly : Outweighs) * Weight(radius);
        while (radius > Least * (pole == 0 ? found.Unit(0) : scale) && Weight(radius) < enough)
            radius /= 2;
        return radius;

        double Weight(double distance) =>
            large.Magnitude(large.At(pole + distance, Array.ConvertAll(Form.Terms, term => term.Value(pole + distance))));
    }
}

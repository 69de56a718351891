using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>What one of Arnoldi's methods has found so far, and the answer that this makes.</summary>
/// <param name="iteration">The call.</param>
/// <param name="count">How many eigenvalues are wanted.</param>
internal sealed class Harvest(Iteration iteration, int count)
{
    /// <summary>The length of the part of a null vector outside the known ones, above which it is worth a trial.</summary>
    private const double Trace = 1e-7;

    /// <summary>The same for a finished eigenvector to be a further one: so many error bounds per gap, within limits.</summary>
    private const double Bounds = 1e3, LeastAngle = 1e-4, MostAngle = 0.5;

    /// <summary>The factor by which a Ritz value may seem farther than its eigenvalue is.</summary>
    private const double Margin = 1.3;

    private readonly List<Ending> endings = [];

    /// <summary>All that the method has dealt with, whether it is an eigenpair or not.</summary>
    public IReadOnlyList<Ending> Endings => endings;

    /// <summary>The eigenpairs, nearest first.</summary>
    public List<Ending> Found => [.. Relevant.Where(ending => ending.Fault is null)];

    /// <summary>
    /// The distance within which a Ritz value is worth pursuing; infinite while eigenvalues are lacking.
    /// It takes in one more than is wanted if that is close, since a rough Ritz value there may stand for a nearer eigenvalue.
    /// </summary>
    public double Reach => Math.Min(Margin * DistanceOf(count), DistanceOf(count + 1));

    /// <summary>How many eigenvalues were found on sheets that are not wanted.</summary>
    public int AcrossCuts => endings.Count(IsAcrossCut);

    private IEnumerable<Ending> Relevant =>
        endings.Where(ending => !ending.IsInfinite && !IsAcrossCut(ending)).OrderBy(ending => iteration.Distance(ending.Lambda));

    public void Add(Ending ending) => endings.Add(ending);

    /// <summary>Adds an estimate that did not converge.</summary>
    public void AddUnconverged(Estimate estimate, string reason) => Add(new(iteration.Unconverged(estimate), estimate, reason));

    /// <summary>A Krylov space holds only one eigenvector of a multiple eigenvalue. This adds the others, where they are wanted.</summary>
    public void AddCopies()
    {
        var examined = new List<Ending>();
        while (Found.Take(count - 1).Except(examined).FirstOrDefault(ending => !ending.Pair.IsDefective) is { } next)
        {
            SpanEigenspace(CopiesOf(next));
            examined.AddRange(CopiesOf(next));
        }
    }

    /// <summary>The nearest of what was found.</summary>
    /// <param name="reason">Why the search stopped early; null if there is nothing nearer, or nothing more.</param>
    public Outcome Conclude(string? reason)
    {
        var nearest = Relevant.Take(count).ToList();
        var failed = nearest.FindAll(ending => ending.Fault is not null);
        reason ??= failed.FirstOrDefault()?.Fault;
        if (reason is null && nearest.Count < count)
        {
            var eigenvalues = nearest.Count == 0 ? "no finite eigenvalue" : $"only {Wording.Count(nearest.Count, "finite eigenvalue")}";
            iteration.Run.Remark($"The branch has {eigenvalues}, fewer than the {count} asked for.");
        }

        return new([.. Found.Take(count).Select(ending => ending.Pair)], [.. failed.Select(ending => ending.Pair)], reason);
    }

    /// <summary>Whether another pair has the eigenvalue of one with a bound. Its own vectors may be too oblique to give it one.</summary>
    private static bool AreCopies(Ending bounded, Ending other) =>
        (bounded.Lambda - other.Lambda).Magnitude <= bounded.Bound + (other.Pair.IsDefective ? bounded : other).Bound;

    /// <summary>Whether an eigenvector lies outside the known ones by more than its noise, which grows as other eigenvalues near.</summary>
    private bool IsIndependent(Ending ending, Subspace known)
    {
        var gap = Found.Where(other => !AreCopies(ending, other)).Select(other => (other.Lambda - ending.Lambda).Magnitude).Least();
        var noise = Bounds * Assessment.Ratio(ending.Bound, Math.Min(gap, ending.Lambda.Magnitude));
        return known.Outside(ending.Balanced.X).Norm > Math.Clamp(noise, LeastAngle, MostAngle);
    }

    /// <summary>The distance of the k-th nearest eigenvalue; infinite if there are fewer.</summary>
    private double DistanceOf(int k) => Found.Skip(k - 1).Select(ending => iteration.Distance(ending.Lambda)).Least();

    private bool IsAcrossCut(Ending ending) => ending.Fault is null && iteration.Track.IsPrincipal && !ending.Pair.IsPrincipal;

    private List<Ending> CopiesOf(Ending ending) => Found.FindAll(other => AreCopies(ending, other));

    /// <summary>Gives each dimension of an eigenspace one copy, and drops those whose vector repeats another's.</summary>
    private void SpanEigenspace(List<Ending> copies)
    {
        var known = new Subspace(iteration.Large.Size);
        var sharpestFirst = copies.OrderBy(copy => (copy.Pair.IsDefective, copy.Bound)).ToList();
        foreach (var copy in sharpestFirst)
        {
            // The copies of a Jordan chain rightly share their vector.
            var isNew = IsIndependent(copy, known) && known.TryExtend(copy.Balanced.X);
            if (!isNew && !copy.Pair.IsDefective)
                endings.Remove(copy);
        }

        while (known.Count < count && FurtherCopy(sharpestFirst[0], known) is { } further && known.TryExtend(further.Balanced.X))
            Add(further);
    }

    /// <summary>Disturbs an eigenvector and corrects it again. What remains of the disturbance lies in the eigenspace.</summary>
    /// <returns>The further copy, with a fault if it could not be made accurate; null if there is none.</returns>
    private Ending? FurtherCopy(Ending original, Subspace known)
    {
        var first = original.Balanced;
        var disturbed = Vec.Random(first.X.Length, seed: 100 + known.Count).Add(2, first.X).Normalize();
        var rest = known.Outside(iteration.Bordered(first, Op.None).NullVector(disturbed, Assessment.Goal));
        if (!(rest.Norm > Trace))
            return null;

        var ending = iteration.Complete(new(first.Lambda, first.Mu, rest.Normalize()));
        return AreCopies(original, ending) && IsIndependent(ending, known) ? ending : null;
    }
}

using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.Files;
using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>What one of Arnoldi's methods has found so far, and the answer that this makes.</summary>
/// <param name="iteration">The call.</param>
/// <param name="count">How many eigenvalues are wanted.</param>
internal sealed class Harvest(Iteration iteration, int count)
{
    /// <summary>The length of the part of a null vector outside the known ones, above which it is worth a trial.</summary>
    private const double Trace = 1e-7;

    /// <summary>The same for a finished eigenvector, above which it is a further one.</summary>
    private const double Independent = 0.1;

    private readonly List<Ending> endings = [];

    /// <summary>All that the method has dealt with, whether it is an eigenpair or not.</summary>
    public IReadOnlyList<Ending> Endings => endings;

    /// <summary>The eigenpairs, nearest first.</summary>
    public List<Ending> Found => [.. Relevant.Where(ending => ending.Fault is null)];

    /// <summary>The distance within which there are as many eigenvalues as are wanted; infinite while there are fewer.</summary>
    public double Reach => Found.Skip(count - 1).Select(ending => iteration.Distance(ending.Lambda)).Least();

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
        while (Found.Take(count - 1).FirstOrDefault(ending => !examined.Contains(ending)) is { } next)
        {
            var copies = Found.FindAll(other => other == next || AreCopies(next, other));
            while (copies.Count < count && !next.Pair.IsDefective && FurtherCopy(copies) is { } copy)
            {
                copies.Add(copy);
                Add(copy);
            }

            examined.AddRange(copies);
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

    private static bool AreCopies(Ending a, Ending b) =>
        !b.Pair.IsDefective && (a.Lambda - b.Lambda).Magnitude <= a.Pair.ErrorBound + b.Pair.ErrorBound;

    private bool IsAcrossCut(Ending ending) => ending.Fault is null && iteration.Track.IsPrincipal && !ending.Pair.IsPrincipal;

    /// <summary>Disturbs an eigenvector and corrects it again. What remains of the disturbance lies in the eigenspace.</summary>
    private Ending? FurtherCopy(List<Ending> copies)
    {
        var known = new Subspace(iteration.Large.Size);
        copies.ForEach(copy => known.Add(copy.Balanced.X));
        var first = copies[0].Balanced;
        var disturbed = Vec.Random(first.X.Length, seed: 100 + copies.Count).Add(2, first.X).Normalize();
        var rest = known.Outside(iteration.Bordered(first, Op.None).NullVector(disturbed, Assessment.Goal));
        if (!(rest.Norm > Trace))
            return null;

        var ending = iteration.Complete(new(first.Lambda, first.Mu, rest.Normalize()));
        return ending.Fault is null && AreCopies(copies[0], ending) && known.Outside(ending.Balanced.X).Norm > Independent ? ending : null;
    }
}

using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Results;

namespace Twopar.Solvers;

/// <summary>What one of Arnoldi's methods has found so far, and the answer that this makes.</summary>
/// <param name="iteration">The call.</param>
/// <param name="count">How many eigenvalues are wanted.</param>
internal sealed class ConvergedPairs(Iteration iteration, int count)
{
    /// <summary>The factor by which a Ritz value may seem farther than its eigenvalue is.</summary>
    private const double Margin = 1.3;

    private readonly List<(JudgedPair Pair, Shortfall? Fault)> all = [];

    /// <summary>All that the method has dealt with, whether it is an eigenpair or not.</summary>
    public IReadOnlyList<JudgedPair> Dealt => all.ConvertAll(item => item.Pair);

    /// <summary>The eigenpairs, nearest first.</summary>
    public List<JudgedPair> Found => [.. Relevant.Where(item => item.Fault is null).Select(item => item.Pair)];

    public bool HasFailures => Relevant.Any(item => item.Fault is not null);

    /// <summary>
    /// The distance within which a Ritz value is worth pursuing; infinite while eigenvalues are lacking.
    /// It takes in one more than is wanted if that is close, since a rough Ritz value there may stand for a nearer eigenvalue.
    /// </summary>
    public double Reach => Math.Min(Margin * DistanceOf(count), DistanceOf(count + 1));

    /// <summary>How many eigenvalues were found on sheets that are not wanted.</summary>
    public int AcrossCuts => all.Count(IsAcrossCut);

    private IEnumerable<(JudgedPair Pair, Shortfall? Fault)> Relevant =>
        all.Where(item => !iteration.IsInfinite(item.Pair) && !IsAcrossCut(item)).OrderBy(item => iteration.Distance(item.Pair.Lambda));

    public void Add(JudgedPair pair) => all.Add((pair, iteration.Fault(pair)));

    /// <summary>Adds an estimate that did not converge.</summary>
    public void AddUnconverged(Estimate estimate, string reason) =>
        all.Add((iteration.Unconverged(estimate), new(ReasonCode.IterationFailed, reason)));

    /// <summary>
    /// A Krylov space holds only one eigenvector of a multiple eigenvalue. This gives each dimension of an eigenspace one copy,
    /// as far as they are wanted. The copies of a Jordan chain rightly share their vector.
    /// </summary>
    public void AddCopies()
    {
        var (form, nearer) = (iteration.Form, 0);
        foreach (var group in Multiples.Groups(form, Found, pair => pair.Resolution(form.Scale)))
        {
            var basis = count - nearer > 1 && !group.TrueForAll(pair => pair.IsDefective)
                ? Eigenspace.Basis(iteration.Refiner, group, count - nearer)
                : [];
            var copies = basis.Count > 1 || (basis.Count == 1 && group.Count > 1) ? basis : group;
            all.RemoveAll(item => group.Exists(pair => ReferenceEquals(pair, item.Pair)));
            copies.ForEach(Add);
            nearer += copies.Count;
        }
    }

    /// <summary>The nearest of what was found.</summary>
    /// <param name="reason">Why the search stopped early; null if there is nothing nearer, or nothing more.</param>
    public Outcome Conclude(string? reason)
    {
        var nearest = Relevant.Take(count).ToList();
        var failed = nearest.FindAll(item => item.Fault is not null);
        var shortfall = reason is null ? failed.FirstOrDefault().Fault : new(ReasonCode.IterationFailed, reason);
        if (shortfall is null && nearest.Count < count)
        {
            var eigenvalues = nearest.Count == 0 ? "no finite eigenvalue" : $"only {Wording.Count(nearest.Count, "finite eigenvalue")}";
            iteration.Run.Remark($"The branch has {eigenvalues}, fewer than the {count} asked for.");
        }

        return iteration.Conclude(Found.Take(count), failed.Select(item => item.Pair), shortfall);
    }

    /// <summary>The distance of the k-th nearest eigenvalue; infinite if there are fewer.</summary>
    private double DistanceOf(int k) => Found.Skip(k - 1).Select(pair => iteration.Distance(pair.Lambda)).Least();

    private bool IsAcrossCut((JudgedPair Pair, Shortfall? Fault) item) =>
        item.Fault is null && iteration.Branch.IsPrincipal && !item.Pair.IsPrincipal;
}

using System.Collections;
using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar;

/// <summary>The finite branches at one λ, by increasing |μ|. At a pole, those that are infinite there are missing.</summary>
/// <example>
/// <code>
/// var branch = problem.BranchesAt(0).Nearest(mu: 1);
/// Console.WriteLine($"g(2) = {branch.Follow(2).Mu}, analytic within {branch.ConvergenceRadius()} of 0");
/// </code>
/// </example>
public sealed class BranchSet : IReadOnlyList<Branch>
{
    private readonly Branch[] branches;
    private double[]? radii;

    internal BranchSet(Form form, Curve curve, BranchValues all)
    {
        (Form, Curve, All) = (form, curve, all);
        branches = [.. all.Places.Select(place => new Branch(this, place))];
    }

    /// <summary>The point at which the branches are taken.</summary>
    public Complex Lambda => All.Lambda;

    /// <summary>The number of finite branches.</summary>
    public int Count => branches.Length;

    internal Form Form { get; }

    internal Curve Curve { get; }

    internal BranchValues All { get; }

    /// <summary>A branch by its place, counted from zero: [0] is the paper's g_1.</summary>
    /// <exception cref="TwoparException">There is no such branch.</exception>
    public Branch this[int index] =>
        index >= 0 && index < Count ? branches[index] : throw new TwoparException(Curve.DescribeMissing(All, $"at the index {index}"));

    /// <summary>The branch whose value is nearest to μ.</summary>
    /// <exception cref="TwoparException">λ is a pole of every branch.</exception>
    public Branch Nearest(Complex mu)
    {
        Validation.CheckFinite(mu, "μ");
        return this[Count > 0 ? All.Nearest(mu) : 0];
    }

    /// <summary>The λ at which some branch is infinite, nearest first.</summary>
    public IReadOnlyList<Complex> Poles() => Guarded(() => NearestFirst(Curve.Poles), default);

    /// <summary>The λ round which some branches change places, nearest first. Where branches only cross is not among them.</summary>
    /// <exception cref="TwoparException">The second equation is past the limit for this, which is 50 rows if B3 is regular.</exception>
    public IReadOnlyList<Complex> BranchPoints(CancellationToken cancellationToken = default) =>
        Guarded(() => NearestFirst(Curve.BranchPoints), cancellationToken);

    /// <summary>
    /// The distance to the nearest place where rounding may hide a branch point; infinite if there is none.
    /// A <see cref="Branch.ConvergenceRadius"/> beyond it may be too large.
    /// </summary>
    /// <exception cref="TwoparException">The second equation is past the limit of <see cref="BranchPoints"/>.</exception>
    public double ResolvedRadius(CancellationToken cancellationToken = default) =>
        Guarded(() => Curve.Unresolved.Select(z => (z - Lambda).Magnitude).Least(), cancellationToken);

    /// <inheritdoc/>
    public IEnumerator<Branch> GetEnumerator() => branches.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Runs a public call, for which a computation that fails is a refusal.</summary>
    internal static T Guarded<T>(Func<T> compute, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var scope = Compute.Use(Backend.Managed, cancellation);
        try
        {
            return compute();
        }
        catch (NoConvergenceException failure)
        {
            throw new TwoparException(failure.Message, failure);
        }
    }

    internal double[] Radii() => radii ??= ConvergenceRadii.Of(Curve, All);

    /// <summary>Distances are compared in single precision, so that rounding does not decide between mirror images.</summary>
    private Complex[] NearestFirst(Complex[] points) =>
        [.. points.OrderBy(z => (float)(z - Lambda).Magnitude).ThenByDescending(z => z.Imaginary)];
}

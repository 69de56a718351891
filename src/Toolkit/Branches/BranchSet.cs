using System.Collections;
using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar;

public abstract partial class Problem
{
    private Curve? curve;

    /// <summary>The finite branches μ = g_i(λ) of the second equation, or the sheets of an equation's one nonlinear term, at a point.</summary>
    /// <exception cref="TwoparException">The problem has no branches, or is an equation with several nonlinear terms.</exception>
    public BranchSet BranchesAt(Complex lambda)
    {
        Validation.CheckFinite(lambda, "λ");
        if (Form.Pencils.Length != 1)
            throw new TwoparException($"Branches belong to a two-parameter problem, or to an equation with exactly one nonlinear term. This equation has {Form.Pencils.Length}.");
        return BranchSet.Guarded(() => new BranchSet(Form, curve ??= Curve.Of(Form)[0], curve.At(lambda)), default);
    }
}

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

    internal BranchSet(Form form, Curve curve, Fan fan)
    {
        (Form, Curve, Fan) = (form, curve, fan);
        branches = [.. Enumerable.Range(0, fan.Count).Select(place => new Branch(this, place))];
    }

    /// <summary>The point at which the branches are taken.</summary>
    public Complex Lambda => Fan.Lambda;

    /// <summary>The number of finite branches.</summary>
    public int Count => branches.Length;

    internal Form Form { get; }

    internal Curve Curve { get; }

    internal Fan Fan { get; }

    /// <summary>A branch by its place, counted from zero: [0] is the paper's g_1.</summary>
    /// <exception cref="TwoparException">There is no such branch.</exception>
    public Branch this[int index] => index >= 0 && index < Count ? branches[index] : throw new TwoparException(Missing(Curve, Fan, $"at the index {index}"));

    /// <summary>The branch whose value is nearest to μ.</summary>
    /// <exception cref="TwoparException">λ is a pole of every branch.</exception>
    public Branch Nearest(Complex mu)
    {
        Validation.CheckFinite(mu, "μ");
        return this[Count > 0 ? Fan.Nearest(mu) : 0];
    }

    /// <summary>The λ at which some branch is infinite, nearest first.</summary>
    public IReadOnlyList<Complex> Poles() => Guarded(() => NearestFirst(Curve.Poles), default);

    /// <summary>The λ round which some branches change places, nearest first. Points at which branches only cross are not among them.</summary>
    /// <exception cref="TwoparException">The second equation is past the limit for this, which is 50 rows if B3 is regular.</exception>
    public IReadOnlyList<Complex> BranchPoints(CancellationToken cancellationToken = default) => Guarded(() => NearestFirst(Curve.BranchPoints), cancellationToken);

    /// <inheritdoc/>
    public IEnumerator<Branch> GetEnumerator() => branches.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static string Missing(Curve curve, Fan fan, string which) => fan.Count == 0
        ? $"λ = {Numbers.Text(fan.Lambda)} is a pole, where no branch is finite. Move λ a little."
        : $"There is no branch {which}: at λ = {Numbers.Text(fan.Lambda)}{(fan.Count < curve.Count ? ", a pole," : "")} there {(fan.Count == 1 ? "is only 1 finite branch" : $"are only {fan.Count} finite branches")}.";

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

    internal double[] Radii() => radii ??= Singularities.Radii(Curve, Fan, Curve.BranchPoints);

    private Complex[] NearestFirst(Complex[] points) => [.. points.OrderBy(z => (float)(z - Lambda).Magnitude).ThenByDescending(z => z.Imaginary)];
}

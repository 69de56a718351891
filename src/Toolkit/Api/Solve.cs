using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Solvers;

namespace Twopar;

public abstract partial class Problem
{
    /// <summary>The eigenvalues nearest to a target, on all branches, nearest first and repeated by multiplicity.</summary>
    /// <param name="near">The target for λ. It may be a pole or an eigenvalue.</param>
    /// <param name="count">How many eigenvalues to find. If fewer exist, all are returned with a remark.</param>
    /// <param name="options">The count, the tolerance, the back end and more.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">An argument is invalid, or the problem is past a limit.</exception>
    public Solution Solve(Complex near, int count = 6, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(DefaultSolver.Instance, Query.Nearest(near, count), options, cancellationToken);

    /// <summary>Eigenvalues near a target, by a method of your choice.</summary>
    /// <param name="method">The method with its own options.</param>
    /// <param name="near">The target or start for λ.</param>
    /// <param name="count">How many eigenvalues to find.</param>
    /// <param name="options">The count, the tolerance, the back end and more.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">An argument is invalid, or the method cannot honour it.</exception>
    public Solution Solve(
        Method method, Complex near, int count = 1, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(method);
        return Solve(method, Query.Nearest(near, count), options, cancellationToken);
    }

    /// <summary>
    /// All eigenvalues with |λ − center| &lt; radius, nearest to the center first. The disc may hold poles and branch points.
    /// </summary>
    /// <param name="center">The disc's center.</param>
    /// <param name="radius">The disc's radius.</param>
    /// <param name="options">The count, the tolerance, the back end and more.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">An argument is invalid, or the problem is past a limit.</exception>
    public Solution SolveInDisc(
        Complex center, double radius, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(DefaultSolver.Instance, Query.Disc(center, radius), options, cancellationToken);

    /// <summary>All finite eigenvalues of a small problem, singular or not, by increasing |λ|.</summary>
    /// <param name="options">The count, the tolerance, the back end and more.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">The problem is too large for this.</exception>
    public Solution SolveAll(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(DefaultSolver.Instance, Query.All, options, cancellationToken);

    /// <summary>The eigenvalues that a query asks for, in its order: those in a box or an interval, the lowest modes, and more.</summary>
    /// <param name="query">The query.</param>
    /// <param name="options">The count, the tolerance, the back end and more.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">An argument is invalid, or the problem is past a limit.</exception>
    public Solution Solve(Query query, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(query);
        return Solve(DefaultSolver.Instance, query, options, cancellationToken);
    }

    internal Solution Solve(Method method, Query query, SolveOptions? options, CancellationToken cancellationToken)
    {
        options?.Normalization?.Check(Size);
        using var run = new Run(options, cancellationToken);
        var outcome = query.Aim is null ? method.Solve(this, query, run) : method.SolveAimed(this, query, run);
        return new(method.Name, query, PreciseAnswers.AddTo(outcome, Form, run), run) { Provenance = new(Texts, Form, query) };
    }
}

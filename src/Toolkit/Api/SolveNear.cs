using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar;

public abstract partial class Problem
{
    /// <summary>
    /// The eigenvalues nearest to a target in any of the parameters, or in several. The distance is Euclidean in those that are named.
    /// </summary>
    /// <param name="target">A value for some of the parameters, by name.</param>
    /// <param name="count">How many eigenvalues to find.</param>
    /// <param name="method">A <see cref="JacobiDavidson"/>, in place of the default solver.</param>
    /// <param name="options">The count, the tolerance, the back end and more.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">The problem has no such parameter, or another argument is invalid.</exception>
    public Solution SolveNear(
        IReadOnlyDictionary<string, Complex> target,
        int count = 6,
        Method? method = null,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        var aim = new Aim(target);
        return Solve(
            method ?? DefaultSolver.Instance, Query.Nearest(aim.Targets[0].Value, count) with { Aim = aim }, options, cancellationToken);
    }
}

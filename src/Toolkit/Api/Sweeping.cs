using Twopar.Sweeps;

namespace Twopar;

public abstract partial class Problem
{
    /// <summary>Follows every mode that a query asks for over the values of one of the problem's scalars, on all cores.</summary>
    /// <param name="scalar">The scalar's name. The value that it was given is not used.</param>
    /// <param name="grid">Its values.</param>
    /// <param name="query">The eigenvalues that are wanted at each value.</param>
    /// <param name="options">Marks, vectors, and the options of each solve.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">There is no such scalar, an argument is invalid, or the problem is past a limit.</exception>
    public Sweep Sweep(
        string scalar, Grid grid, Query query, SweepOptions? options = null, CancellationToken cancellationToken = default) =>
        Twopar.Sweep.Of(Varying(scalar), grid, query, options, cancellationToken);

    internal Family Varying(string scalar) => Family.Of(Form, Binding, scalar);
}

public sealed partial class Sweep
{
    /// <summary>Follows every mode that a query asks for through the problems that a function builds, on all cores.</summary>
    /// <param name="build">
    /// The problem at a value. It must be smooth, and is also called between the grid's values, by one thread at a time.
    /// </param>
    /// <param name="grid">The values.</param>
    /// <param name="query">The eigenvalues that are wanted at each value.</param>
    /// <param name="options">Marks, vectors, and the options of each solve.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="TwoparException">An argument is invalid.</exception>
    public static Sweep Of(
        Func<double, Problem> build, Grid grid, Query query, SweepOptions? options = null, CancellationToken cancellationToken = default) =>
        Of(Family.Of(build), grid, query, options, cancellationToken);

    internal static Sweep Of(Family family, Grid grid, Query query, SweepOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(query);
        return new Sweeper(family, grid, _ => query, options).Run(cancellation);
    }
}

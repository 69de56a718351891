using Twopar.Problems;
using Twopar.Results;

namespace Twopar;

/// <summary>
/// An algorithm with its options, to hand to <see cref="Problem.Solve(Method, Complex, int, SolveOptions?, CancellationToken)"/>.
/// </summary>
public abstract class Method
{
    private protected Method()
    {
    }

    /// <summary>The name that results and the command line use.</summary>
    public abstract string Name { get; }

    internal abstract Outcome Solve(Problem problem, Query query, Run run);

    /// <summary>The same for a query whose target is in named parameters.</summary>
    internal virtual Outcome SolveAimed(Problem problem, Query query, Run run) =>
        query.Aim!.In(problem.Form.Coordinates).Skip(1).All(target => target is null)
            ? Solve(problem, query with { Aim = null }, run)
            : throw new TwoparException($"{Name} takes a target in the first parameter only. Use the default method, or Jacobi–Davidson.");
}

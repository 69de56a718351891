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
}

using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;

namespace Twopar.Solvers;

/// <summary>Solves a problem that a search has derived from the user's. It gives only estimates, so nothing is counted.</summary>
internal static class InnerProblem
{
    /// <summary>The backward error that leaves an estimate far better than refinement needs it.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>The size whose whole spectrum takes a second. A search solves many of these problems, and survives a failed one.</summary>
    private const int LargestRescued = 600;

    private static readonly DefaultSolver Solver = new(new(RescueUpTo: LargestRescued) { Projects = false });

    public static Outcome Solve(Form form, Query query, Run outer)
    {
        var options = new SolveOptions { Backend = outer.Options.Backend, CheckCount = CountCheck.Never, Tolerance = Tolerance };
        using var run = new Run(options, Compute.Cancellation);
        var outcome = Solver.Solve(form, form, query, run);
        outer.Spend(run.Cost);
        return outcome;
    }
}

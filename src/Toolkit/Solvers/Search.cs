using Twopar.LinearAlgebra;
using Twopar.Refinement;
using Twopar.Results;

namespace Twopar.Solvers;

/// <summary>What a search says of its own work.</summary>
/// <param name="Shortfall">Why it may have missed something; null if it ran to its end.</param>
internal sealed record Evidence(Shortfall? Shortfall)
{
    public static Evidence Complete { get; } = new(Shortfall: null);

    public bool IsComplete => Shortfall is null;

    /// <summary>Whether it ran to its end in a way that only a count can confirm.</summary>
    public bool IsDoubtful { get; init; }

    public static Evidence Stalled(string reason) => new(new Shortfall(ReasonCode.SearchStalled, reason));

    /// <summary>The evidence of a search that ran to its end, of whose estimates some led to no eigenpair of their own.</summary>
    public static Evidence After(int lost) => lost == 0 ? Complete : new(new Shortfall(
        ReasonCode.RefinementFailed,
        $"{lost} of the approximate eigenvalues did not converge to eigenvalues of their own. "
            + "Accept a larger tolerance, or rescale the problem."));
}

/// <summary>One way to propose estimates to the default solver.</summary>
internal abstract class Search
{
    /// <summary>Its name in the route.</summary>
    protected abstract string Name { get; }

    public Evidence Propose(Spectrum found)
    {
        found.Run.Route.Add(Name);
        found.Outskirts = [];
        try
        {
            return Run(found);
        }
        catch (NoConvergenceException failure)
        {
            return Evidence.Stalled(failure.Message);
        }
    }

    protected abstract Evidence Run(Spectrum found);
}

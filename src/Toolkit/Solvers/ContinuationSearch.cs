using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>
/// Proposes the eigenpairs that were followed from a neighbouring problem. It cannot see one that has entered, so only a count can
/// confirm it.
/// </summary>
internal sealed class ContinuationSearch(IReadOnlyList<Estimate> followed) : Search
{
    protected override string Name => "continuation";

    /// <summary>The search, unless there is nothing to continue, no count to confirm it, or a completed rank in its way.</summary>
    public static Search[] Of(Preparation prepared, Estimate[] followed, Run run) =>
        followed is [] || run.Options.CheckCount == CountCheck.Never || prepared.IsSingular
            ? []
            : [new ContinuationSearch(Array.ConvertAll(followed, prepared.Apply))];

    protected override Evidence Run(Spectrum found)
    {
        found.Propose(followed);
        return found.IsShort && !found.Query.IsEverywhere
            ? Evidence.Stalled("Fewer modes were followed than are asked for.")
            : Evidence.Complete with { IsDoubtful = true };
    }
}

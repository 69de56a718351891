using Twopar.Conditioning;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>Takes what was found for a balanced problem back to the problem as given, in whose norms η and κ are reported.</summary>
internal static class Restoration
{
    public static Outcome Of(Outcome outcome, Form form, Balance balance, Run run)
    {
        if (balance.Form == form)
            return outcome;
        var restored = outcome.Map(pair =>
        {
            var original = Assessment.Of(form, balance.Restore(pair.Estimate));
            if (pair.IsConverged && original.BackwardError > Assessment.Tolerance)
                original = Reconverged(form, original, pair, run);
            return original.JudgedAs(pair);
        });

        var lost = restored.Converged.Where(pair => !pair.IsConverged).ToList();
        if (lost.Count == 0)
            return restored;
        var reason = outcome.Reason ?? "The problem is scaled so unevenly that not every backward error reaches the tolerance.";
        return new([.. restored.Converged.Except(lost)], [.. restored.Unconverged, .. lost], reason);
    }

    /// <summary>The pair polished in the given norms, or only its vectors if λ would leave its bound or its sheet.</summary>
    private static Assessment Reconverged(Form form, Assessment original, Assessment balanced, Run run)
    {
        var polisher = new Polisher(form, run);
        var polished = polisher.Polish(original.Estimate with { V = null }, spread: 0).Assessment;
        var stayed = (polished.Estimate.Lambda - original.Estimate.Lambda).Magnitude <= 2 * balanced.ErrorBound
            && polished.Sheets.AsSpan().SequenceEqual(original.Sheets);
        return polished.IsConverged && stayed && !balanced.IsDefective ? polished : polisher.Hold(original.Estimate).Assessment;
    }
}

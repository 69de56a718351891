using Twopar.Conditioning;
using Twopar.Counting;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Results;

namespace Twopar.Solvers;

/// <summary>Puts what the default solver has found into an outcome for the problem as given.</summary>
internal static class Conclusion
{
    /// <summary>How the remark on a problem with too few eigenvalues ends.</summary>
    public const string Fewer = "fewer than were asked for.";

    public static Outcome Converged(Spectrum found, Preparation prepared, Count count)
    {
        var outcome = Of(found, prepared, count, []);
        if (outcome.Unconverged.Count > 0)
        {
            const string Reason =
                "The problem is scaled so unevenly that not every backward error reaches the tolerance. Accept a larger one.";
            return outcome with { Shortfall = new(ReasonCode.RefinementFailed, Reason) };
        }

        if (found.Query.Count is < int.MaxValue and var asked && outcome.Converged.Count < asked)
        {
            var (kind, where) = found.Query.Ranking == Ranking.Modes ? ("mode", " with Im λ > |Re λ|")
                : double.IsFinite(found.Query.Radius) ? ("eigenvalue", " in the region")
                : ("finite eigenvalue", "");
            found.Run.Remark($"The problem has only {Wording.Count(outcome.Converged.Count, kind)}{where}, {Fewer}");
        }

        if (outcome.Converged.Count > 0)
            found.Run.Record(outcome.Converged.Max(pair => pair.BackwardError));

        // Where a curve of solutions has several branches, the points at which they meet are eigenvalues that no count sees.
        return outcome with { CountChecked = count.Agrees && found.Structure is not { HasCurve: true, SharedBranches: > 1 } };
    }

    public static Outcome NotConverged(Spectrum found, Preparation prepared, Count count, Evidence evidence) =>
        Of(found, prepared, count, found.Failures) with
        {
            CountChecked = false,
            Missing = count is Count.Taken { Missing: > 0 and var missing } ? missing : null,
            Shortfall = count switch
            {
                Count.Taken taken => new(ReasonCode.CountDiffers, Difference(taken, found)),
                Count.Unavailable(var cause) when evidence.IsComplete => new(
                    ReasonCode.CountUnavailable,
                    $"Only a count could confirm that these are the eigenvalues, and {cause}. "
                        + "Ask for fewer, or for another region, or turn the count off."),
                _ => evidence.Shortfall,
            },
        };

    private static Outcome Of(Spectrum found, Preparation prepared, Count count, IEnumerable<JudgedPair> failures)
    {
        if (prepared.IsSingular || found.Structure.HasCurve)
        {
            found.Run.Remark(
                "The problem is singular: it has a solution for every λ. The eigenvalues given are the isolated ones, at which "
                + "its rank drops further; their bounds hold only for changes that keep it singular.");
        }

        var answer = found.Answer;
        var restored = new JudgedPair[answer.Count];
        Compute.For(restored.Length, i => restored[i] = prepared.Restore(answer[i]));
        var pairs = Eigenspace.OrthogonalInMass(prepared.Given, [.. restored], found.Run).ToLookup(pair => pair.IsConverged);
        return new([.. pairs[true]], [.. pairs[false], .. failures.Select(prepared.Restore)])
        {
            CountRadius = count is Count.Taken { IsEverything: true } everything ? everything.Contour.Radius : null,
        };
    }

    private static string Difference(Count.Taken count, Spectrum found)
    {
        var where = count.IsEverything ? "" : $" within {Numbers.Text(count.Contour.Radius)} of {Numbers.Text(count.Contour.Center)}";
        var sheets = count.Deflated.Determinant.Sheets.Length > 1 && !found.Run.Options.AllSheets ? ", on all sheets together" : "";
        return count.Missing > 0
            ? $"An independent count shows {Wording.Count(count.Missing, "more eigenvalue")}{where} than were found{sheets}. "
                + "They may be very ill-conditioned, or crowd at a pole. "
                + "Ask for a smaller region, or for the nearest to a target among them."
            : $"An independent count shows {Wording.Count(-count.Missing, "eigenvalue")} fewer{where} than were found{sheets}, so some are "
                + "artefacts of rounding. Distrust those without a bound, and rescale the problem if you can.";
    }
}

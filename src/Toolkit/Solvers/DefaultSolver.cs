using Twopar.Counting;
using Twopar.Problems;
using Twopar.Refinement;
using Twopar.Results;

namespace Twopar.Solvers;

/// <summary>
/// The eigenvalues that a query asks for, on all branches and with no start values. Searches propose estimates, refinement makes
/// eigenpairs of them, and an independent count says whether they are all.
/// </summary>
internal sealed class DefaultSolver(SearchPlan plan) : Method
{
    public static DefaultSolver Instance { get; } = new(new());

    public override string Name => "auto";

    internal override Outcome Solve(Problem problem, Query query, Run run) => Solve(problem.Form, problem.Measured, query, run);

    /// <summary>Solves a form, and reports in the norms of an equivalent one.</summary>
    internal Outcome Solve(Form form, Form measured, Query query, Run run)
    {
        SearchPlan.CheckLimits(form, query);
        return Solve(new Preparation(form, measured, query.Target, run), query, run);
    }

    private Outcome Solve(Preparation prepared, Query query, Run run)
    {
        var found = new Spectrum(prepared.Form, query, run) { IsGenuine = prepared.IsGenuine, Start = prepared.Start };
        var (counter, searches) = (new Counter(found), plan.For(found));
        var (evidence, count) = (Evidence.Complete, (Count)new Count.Waived());
        foreach (var search in searches)
        {
            evidence = search.Propose(found);
            if (evidence.Shortfall?.Code == ReasonCode.Singular && prepared.WithFullRank() is { } regular)
                return Solve(regular, query, run);

            // A search that has fallen short leaves so much to find that the next one is quicker than recovery.
            var isLast = search == searches[^1];
            if (!evidence.IsComplete && found.IsShort && !query.IsEverywhere && !isLast)
                continue;
            count = counter.Check(isNeeded: evidence.IsDoubtful || (isLast && !evidence.IsComplete));
            if (count is Count.Taken { Missing: not 0 })
                count = Recovery.Run(found, counter, count);
            if (count is Count.Taken { Missing: 0 } || (count is Count.Waived && evidence.IsComplete))
                return Conclusion.Converged(found, prepared, count);
        }

        return Conclusion.NotConverged(found, prepared, count, evidence);
    }
}

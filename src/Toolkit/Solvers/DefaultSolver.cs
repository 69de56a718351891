using Twopar.Conditioning;
using Twopar.Counting;
using Twopar.LinearAlgebra;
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

    internal override Outcome SolveAimed(Problem problem, Query query, Run run) => Aiming.Solve(this, problem.Form, query, run);

    /// <summary>Solves a form, and reports in the norms of an equivalent one.</summary>
    internal Outcome Solve(Form form, Form measured, Query query, Run run)
    {
        SearchPlan.CheckLimits(form, query);
        return Solve(new Preparation(form, measured, query.Target, run), query, [], run).Outcome;
    }

    /// <summary>Solves a form with the eigenpairs that were followed from a neighbouring one as the first search.</summary>
    /// <returns>The outcome, and the pairs outside the answer that its count had to know. The next count will need them too.</returns>
    internal (Outcome Outcome, JudgedPair[] Others) Continue(Form form, Query query, Estimate[] followed, Run run)
    {
        if (query.Aim is not null)
            return (Aiming.Solve(this, form, query, run), []);
        SearchPlan.CheckLimits(form, query);
        var prepared = new Preparation(form, Problem.MeasuredOf(form), query.Target, run);
        var (outcome, found) = Solve(prepared, query, ContinuationSearch.Of(prepared, followed, run), run);
        var others = found.Pairs.Except<JudgedPair>(found.Answer, ReferenceEqualityComparer.Instance).Where(prepared.IsGenuine).ToArray();
        Compute.For(others.Length, i => others[i] = prepared.Restore(others[i]));
        return (outcome, Array.FindAll(others, pair => pair.IsConverged));
    }

    private (Outcome Outcome, Spectrum Found) Solve(Preparation prepared, Query query, Search[] first, Run run)
    {
        var found = new Spectrum(prepared.Form, query, run) { IsGenuine = prepared.IsGenuine, Start = prepared.Start };
        var verdict = new Covering(found, () => Solve(found, prepared, first)).Run();
        if (verdict.IsSingular && prepared.IsSingular && prepared.Form != found.Form)
            return Solve(prepared, query, [], run);
        return (verdict.IsConverged
            ? Conclusion.Converged(found, prepared, verdict.Count)
            : Conclusion.NotConverged(found, prepared, verdict.Count, verdict.Evidence), found);
    }

    /// <summary>The one loop, for a round query.</summary>
    private Verdict Solve(Spectrum found, Preparation prepared, Search[] first)
    {
        var counter = new Counter(found);
        var verdict = new Verdict(Evidence.Complete, new Count.Waived());
        foreach (var (search, isLast) in first.Select(search => (search, false)).Concat(plan.InOrder(found)))
        {
            verdict = verdict with { Evidence = search.Propose(found) };
            if (verdict.IsSingular && prepared.WithFullRank() is not null)
                return verdict with { Count = new Count.Waived() };

            // A search that has fallen short leaves so much to find that the next one is quicker than recovery.
            var isComplete = verdict.Evidence.IsComplete;
            if (!isComplete && found.IsShort && !found.Query.IsEverywhere && !isLast)
                continue;
            var count = counter.Check(isNeeded: verdict.Evidence.IsDoubtful || (isLast && !isComplete));
            verdict = verdict with { Count = count is Count.Taken { Missing: not 0 } ? Recovery.Run(found, counter, count) : count };
            if (verdict.IsConverged)
                break;
        }

        return verdict;
    }
}

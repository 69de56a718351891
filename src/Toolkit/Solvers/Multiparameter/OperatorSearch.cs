using Twopar.Branches;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Refinement;

namespace Twopar.Solvers;

/// <summary>Proposes the eigenvalues near a target of k equations of moderate size, as those of the pencil Δ_1 − λ Δ_0.</summary>
internal sealed class OperatorSearch : Search
{
    /// <summary>The eigenvalues that are sought beyond the wanted ones, which show a count where it may draw its circle.</summary>
    private const int Spare = 2;

    /// <summary>The relative distance within which values of λ may have mixed their vectors.</summary>
    private const double Mixing = 1e-7;

    protected override string Name => "operator";

    protected override Evidence Run(Spectrum found)
    {
        var (problem, query) = (OperatorProblem.Of(found.Form), found.Query);
        var pencil = new Form([new([new("Δ1", Delta(problem, 1), 1, 0), new("Δ0", Delta(problem, 0), 0, -1)])], []);
        for (var count = query.IsDisc ? query.Count : query.Count + Spare; ; count *= 2)
        {
            found.Run.Report("Searching", 0);
            var outcome = InnerProblem.Solve(pencil, query with { Count = count }, found.Run);
            var pairs = outcome.Converged;
            var clusters = Clusters.Of([.. pairs.Select(pair => pair.Lambda)], [.. pairs.Select(pair => Mixing * found.Unit(pair.Lambda))]);

            // The farthest λ may have further copies, without which its vectors cannot be told apart.
            var cut = pairs.Count == count ? clusters.Find(cluster => cluster.Contains(count - 1))! : [];
            if (cut.Count > count - query.Count)
                continue;
            found.Outskirts = [.. cut.Select(j => pairs[j].Lambda)];
            var lost = found.Propose(clusters.Where(cluster => cluster != cut)
                .SelectMany(cluster => Separated(problem, cluster.ConvertAll(j => pairs[j]))).Where(estimate => estimate.IsFinite));
            return outcome.Shortfall is { } shortfall ? Evidence.Stalled(shortfall.Reason) : Evidence.After(lost);
        }
    }

    private static Coefficient Delta(OperatorProblem problem, int j) =>
        problem.IsReal ? Coefficient.Of(problem.Delta<double>(j)) : Coefficient.Of(problem.Delta<Complex>(j));

    /// <summary>The vectors of one λ span those of all eigenvalues that share it. The other Δ_j tell those apart.</summary>
    private static Estimate[] Separated(OperatorProblem problem, List<JudgedPair> pairs)
    {
        var (z, w) = (Columns(pair => pair.Estimate.X), Columns(pair => pair.Estimate.Left(0)!));
        if (pairs.Exists(pair => pair.IsDefective))
            return problem.Estimates(z, null);
        if (pairs.Count == 1)
            return problem.Estimates(z, w);
        var system = Eigensolver.Of(
            OperatorProblem.GenericSum(Enumerable.Range(1, problem.Parameters).Select(Projected)), Projected(0), right: true, left: true);
        return problem.Estimates(Products.Times(z, system.Right), Products.Times(w, system.Left));

        Dense<Complex> Projected(int j) => Products.Times(w, problem.Apply(j, z), Op.Adjoint);

        Dense<Complex> Columns(Func<JudgedPair, Vec> vector) =>
            Dense<Complex>.Create(problem.Size, pairs.Count, (i, j) => vector(pairs[j])[i]);
    }
}

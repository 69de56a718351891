using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// Voss's nonlinear Arnoldi method. Each step lifts the projected problem Wᴴ M(λ) V z = 0 back to a small two-parameter problem,
/// takes a Ritz pair on the branch, and extends V by M(σ)⁻¹M(λ) V z. It factors once, and finds the eigenvalues of the branch
/// one after another, also beyond its poles and branch points.
/// </summary>
/// <example><code>problem.Solve(new NonlinearArnoldi { BranchNumber = 2 }, near: 0, count: 4);</code></example>
public sealed class NonlinearArnoldi : BranchMethod
{
    /// <summary>The steps for which one Ritz value is pursued, before the nearest to the target is looked for again.</summary>
    private const int Pursuit = 10;

    /// <inheritdoc/>
    public override string Name => "narnoldi";

    private protected override bool FindsSeveral => true;

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var (m, shift, target) = (iteration.Large, iteration.Track.Beside(), iteration.Track.Start.Lambda);
        var factors = iteration.Factor(shift.Lambda, shift.Mu);
        var space = StartSpace(iteration, shift, count);
        var (found, steps) = (new List<Ending>(), MaxSteps ?? (int)Math.Min(400, 60 + (20L * count)));
        var (pursued, watch, latest) = ((Complex?)null, new Watch(iteration, int.MaxValue), (Estimate?)null);
        for (var step = 1; ; step++)
        {
            // The answer is complete once no Ritz value that has yet to converge is nearer than those that have.
            var enough = found.Where(f => f.Fault is null).Select(f => Distance(f.Pair.Estimate)).Order().Skip(count - 1).DefaultIfEmpty(double.PositiveInfinity).First();
            var ritz = (pursued is { } point && step % Pursuit != 0 ? Next(iteration, space, found, point, double.PositiveInfinity, count: 2) : null)
                ?? Next(iteration, space, found, target, enough, count: found.Count + 2);
            if (ritz is null && (double.IsFinite(enough) || space.IsFull))
                return Conclude(iteration, found, count, null, null);
            if (step > steps)
                return Conclude(iteration, found, count, latest, $"The search for the nearest eigenvalues did not end in {Files.Wording.Count(steps, "step")}. Allow more steps, or ask for fewer.");
            if (ritz is null)
            {
                space.Expand(factors.SolveInPlace(Vec.Random(m.Size, seed: step + 1)));
                continue;
            }

            var weights = m.At(ritz.Lambda, ritz.Mu);
            var residual = m.Apply(weights, (latest = space.Lift(ritz)).X);
            pursued = ritz.Lambda;
            if (watch.HasConverged(latest, m.Relative(weights, residual)) || space.IsFull)
            {
                found.Add(iteration.Complete(latest));
                (pursued, watch, latest) = (null, new Watch(iteration, int.MaxValue), null);
            }
            else
            {
                space.Expand(factors.SolveInPlace(residual));
            }
        }

        double Distance(Estimate estimate) => (estimate.Lambda - target).Magnitude;
    }

    /// <summary>A Krylov space of M(σ)⁻¹M′(σ), which holds a share of each eigenvector near the target.</summary>
    private static Projection StartSpace(Iteration iteration, Station shift, int count)
    {
        var space = new Projection(iteration);
        space.Expand(iteration.StartVector(mostSteps: 1));
        for (var grows = true; grows && space.Count < 6 + (2 * Math.Min(count, 50));)
        {
            grows = space.Expand(iteration.Factors.SolveInPlace(iteration.Derivative(shift, space.Last)))
                || space.Expand(iteration.Factors.SolveInPlace(Vec.Random(iteration.Large.Size, seed: -space.Count)));
        }

        return space;
    }

    /// <summary>The Ritz pair on the branch that is nearest to a point and not yet found; null if there is none within a distance.</summary>
    private static Estimate? Next(Iteration iteration, Projection space, List<Ending> found, Complex point, double within, int count)
    {
        for (var seen = 0; ; seen = count, count *= 4)
        {
            var nearest = space.Nearest(point, count);
            var fresh = nearest.ToList();
            foreach (var pair in found.Select(f => f.Pair))
            {
                if (fresh.Where(ritz => IsCopy(ritz, pair)).MinBy(ritz => (ritz.Lambda - pair.Estimate.Lambda).Magnitude) is { } copy)
                    fresh.Remove(copy);
            }

            var next = fresh.Find(ritz => (ritz.Lambda - point).Magnitude < within && Array.IndexOf(nearest, ritz) >= seen - 2 && IsOnBranch(ritz));
            if (next is not null || nearest.Length < count || (nearest[^1].Lambda - point).Magnitude >= within)
                return next;
        }

        bool IsCopy(Estimate ritz, Assessment pair) =>
            (ritz.Lambda - pair.Estimate.Lambda).Magnitude <= (1e-4 * (ritz.Lambda - iteration.Track.Start.Lambda).Magnitude) + Math.Min(100 * pair.ErrorBound, 1e-3 * iteration.Form.Scale.Low)
            && ritz.Mu.Zip(pair.Estimate.Mu).Select((mu, t) => iteration.Track.Curves[t] is { Count: > 1 } curve && curve.At(ritz.Lambda) is { Count: > 0 } fan
                && fan.Others(fan.Nearest(mu.First)).Contains(fan.Nearest(mu.Second))).All(differs => !differs);

        bool IsOnBranch(Estimate ritz) => !Array.Exists(iteration.Track.Curves, curve => curve.IsPole(ritz.Lambda)) && iteration.Track.Contains(ritz.Lambda, ritz.Mu);
    }

    private static Outcome Conclude(Iteration iteration, List<Ending> endings, int count, Estimate? unfinished, string? reason)
    {
        var nearest = endings.Where(f => !f.IsInfinite && (f.Fault is not null || !iteration.Track.IsPrincipal || f.Pair.IsPrincipal))
            .OrderBy(f => (f.Pair.Estimate.Lambda - iteration.Track.Start.Lambda).Magnitude).Take(count).ToList();
        var failed = nearest.FindAll(f => f.Fault is not null);
        if (reason is null && nearest.Count < count)
            iteration.Run.Remark($"The branch has only {nearest.Count} finite eigenvalue{(nearest.Count == 1 ? "" : "s")}, fewer than the {count} asked for.");
        return new(
            [.. nearest.Except(failed).Select(f => f.Pair)],
            [.. failed.Select(f => f.Pair), .. unfinished is null ? [] : (Assessment[])[iteration.Unconverged(unfinished)]],
            reason ?? failed.FirstOrDefault()?.Fault);
    }
}

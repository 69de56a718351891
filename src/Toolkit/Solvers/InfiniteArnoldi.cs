using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Results;
using Twopar.Solvers;

namespace Twopar;

/// <summary>
/// The tensor infinite Arnoldi method: Arnoldi's method on the infinite companion operator of M(σ + ρt) = Σ C_j tʲ, which maps
/// (x_1, x_2, …) to (z_0, x_1, x_2, …) with z_0 = −M(σ)⁻¹ Σ C_j x_j and has the eigenvalues 1/t. It factors once and finds several
/// eigenvalues, but only within the radius of convergence of the branch, and slowly near its edge.
/// </summary>
/// <example><code>problem.Solve(new InfiniteArnoldi(), near: 12, count: 3);</code></example>
public sealed class InfiniteArnoldi : BranchMethod
{
    /// <summary>The default number of steps: some to begin with and more for each eigenvalue. No number may pass the limit.</summary>
    private const int BaseSteps = 100, StepsEach = 4, StepLimit = 500;

    /// <summary>The relative residual at which a Ritz pair has converged, and the one that will do when the steps have run out.</summary>
    private const double Converged = 1e-13, Usable = 1e-7;

    /// <summary>The |t| past which a Ritz value stands for an infinite eigenvalue.</summary>
    private const double Horizon = 1e13;

    /// <summary>How far a Ritz value may lie from its eigenvalue: a share of its distance from the target, and so many bounds.</summary>
    private const double Drift = 1e-3, Bounds = 100;

    /// <inheritdoc/>
    public override string Name => "tiar";

    /// <summary>Is shown, after each step, the Ritz values that are nearest to the target, each with its true backward error.</summary>
    internal Action<IReadOnlyList<(Complex Lambda, double BackwardError)>>? Observer { get; init; }

    private protected override bool FindsSeveral => true;

    private protected override void Check(Form form)
    {
        if (MaxSteps > StepLimit)
        {
            throw new TwoparException("The method tiar keeps a tensor whose size is the cube of its steps, "
                + $"and {MaxSteps} steps are past the limit of {StepLimit}.");
        }
    }

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var (m, shift) = (iteration.Large, iteration.Branch.Beside());
        var steps = MaxSteps ?? Math.Min(StepLimit, BaseSteps + (StepsEach * count));
        var series = new Expansion(iteration.Form, iteration.Branch.Curves, shift, steps);
        var factors = iteration.Factor(shift.Lambda, shift.Mu);
        var basis = new TensorBasis(m.Size, series.Degree ?? steps + 1);
        var hessenberg = new List<Complex[]>();
        basis.Add(iteration.StartVector(mostSteps: 1));

        Ritz[] wanted;
        do
        {
            hessenberg.Add(basis.Add(factors.SolveInPlace(Load(m, series, basis))));
            wanted = [.. RitzPairs(hessenberg, shift.Lambda, series).OrderBy(ritz => iteration.Distance(ritz.Lambda)).Take(count)];
            Report(iteration, basis, wanted, count);
            if (wanted.Length == count && Array.TrueForAll(wanted, ritz => ritz.Residual <= Math.Max(Converged, iteration.Run.Tolerance)))
                break;

            // A polynomial's Krylov space can close before it is the whole space.
            if (basis.Count == hessenberg.Count)
                basis.Add(Vec.Random(m.Size, seed: basis.Count + 1));
        }
        while (hessenberg.Count < Math.Min(steps, basis.Count));

        var pairs = new ConvergedPairs(iteration, count);
        foreach (var ritz in wanted)
            Collect(iteration, pairs, basis, ritz);
        pairs.AddCopies();
        return Conclude(iteration, pairs, count, series.Radius, hessenberg.Count, exhausted: basis.Count == hessenberg.Count);
    }

    /// <summary>−Σ C_j x_j over the blocks of the last vector, with one product for each matrix of M.</summary>
    private static Vec Load(Equation m, Expansion series, TensorBasis basis)
    {
        var load = Vec.Zero(m.Size);
        foreach (var (i, matrix) in m.Matrices.Index())
            if (basis.CombineBlocks(j => series.Weights[j][i]) is { } blocks)
                load.AddProduct(-1, matrix, blocks);
        return load;
    }

    /// <summary>The Ritz values λ = σ + ρ/θ within the radius of convergence. Those outside are artefacts of truncation.</summary>
    private static IEnumerable<Ritz> RitzPairs(List<Complex[]> columns, Complex shift, Expansion series)
    {
        var k = columns.Count;
        var h = Dense<Complex>.Create(k, k, (i, j) => i < columns[j].Length ? columns[j][i] : 0);
        var (values, vectors) = h.HasRealEntries() ? Eigensolver.Of(h.To<double>()) : Eigensolver.Of(h);
        foreach (var (j, theta) in values.Index())
        {
            var offset = series.Scale / theta;
            if (offset.Magnitude < Math.Min(series.Radius, Horizon * series.Scale))
                yield return new(shift + offset, vectors.Column(j).ToArray(), (columns[^1][k] * vectors[k - 1, j] / theta).Magnitude);
        }
    }

    /// <summary>The Ritz pair as an estimate; null if it lies on a singularity of the branch, or has no first block.</summary>
    private static Estimate? Lift(Iteration iteration, TensorBasis basis, Ritz ritz)
    {
        var x = basis.FirstBlock(ritz.Coordinates).Normalize();
        return x.Norm > 0 && iteration.Branch.TryFollow(iteration.Branch.Start, ritz.Lambda) is { } at ? new(at.Lambda, at.Mu, x) : null;
    }

    private static void Collect(Iteration iteration, ConvergedPairs pairs, TensorBasis basis, Ritz ritz)
    {
        if (Lift(iteration, basis, ritz) is not { } estimate)
            return;

        // A Ritz value that has to move far to become an eigenvalue was none, and would repeat another.
        if (ritz.Residual <= Math.Max(Usable, iteration.Run.Tolerance) && iteration.Complete(estimate) is var pair
            && (iteration.Fault(pair) is not null || Stayed(pair)))
            pairs.Add(pair);
        else
            pairs.AddUnconverged(estimate, "A Ritz value did not converge.");

        bool Stayed(JudgedPair pair) =>
            (pair.Lambda - ritz.Lambda).Magnitude <= (Drift * iteration.Distance(ritz.Lambda)) + (Bounds * pair.ErrorBound);
    }

    private static Outcome Conclude(Iteration iteration, ConvergedPairs pairs, int count, double radius, int steps, bool exhausted)
    {
        var limit = double.IsFinite(radius)
            ? Wording.Invariant($"Infinite Arnoldi sees only within the branch's radius of convergence, about {radius:g3} ")
                + "from the target, and converges slowly near its edge."
            : null;
        var found = pairs.Found.Count;
        if (found >= count || (exhausted && !pairs.HasFailures))
        {
            if (limit is not null)
                iteration.Run.Remark(limit);
            return pairs.Conclude(reason: null);
        }

        var sheets = pairs.AcrossCuts > 0 ? $" Across a branch cut, on other sheets, it found {pairs.AcrossCuts} more." : "";
        var advice = limit ?? (exhausted ? "Start closer to them, or use the default method." : "Allow more steps.");
        var asked = Wording.Count(count, "eigenvalue");
        return pairs.Conclude($"{found} of {asked} converged in {Wording.Count(steps, "step")}.{sheets} {advice}");
    }

    private void Report(Iteration iteration, TensorBasis basis, Ritz[] wanted, int count)
    {
        iteration.Run.Record(wanted.Length == 0 ? 1 : wanted.Max(ritz => ritz.Residual));
        iteration.Run.Report("Iterating", wanted.Sum(ritz => Math.Clamp(Math.Log(ritz.Residual) / Math.Log(Converged), 0, 1)) / count);
        if (Observer is null)
            return;
        var estimates = wanted.Select(ritz => Lift(iteration, basis, ritz)).OfType<Estimate>();
        Observer([.. estimates.Select(estimate => (estimate.Lambda, iteration.BackwardError(estimate)))]);
    }

    private sealed record Ritz(Complex Lambda, Complex[] Coordinates, double Residual);
}

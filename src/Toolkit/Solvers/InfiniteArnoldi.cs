using Twopar.LinearAlgebra;
using Twopar.Problems;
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
    private const int StepLimit = 500;

    /// <summary>The relative residual at which a Ritz pair has converged, and the one that will do when the steps have run out.</summary>
    private const double Converged = 1e-13, Usable = 1e-7;

    /// <inheritdoc/>
    public override string Name => "tiar";

    /// <summary>Is shown, after each step, the Ritz values that are nearest to the target, each with its true backward error.</summary>
    internal Action<IReadOnlyList<(Complex Lambda, double BackwardError)>>? Observer { get; init; }

    private protected override bool FindsSeveral => true;

    private protected override void Check(Form form)
    {
        if (MaxSteps > StepLimit)
            throw new TwoparException($"The method tiar keeps a tensor whose size is the cube of its steps, and {MaxSteps} steps are past the limit of {StepLimit}.");
    }

    private protected override Outcome Iterate(Iteration iteration, int count)
    {
        var (m, shift) = (iteration.Large, iteration.Track.Beside());
        var steps = MaxSteps ?? (int)Math.Min(StepLimit, 100 + (4L * count));
        var series = new Expansion(iteration.Form, iteration.Track.Curves, shift, steps);
        var factors = iteration.Factor(shift.Lambda, shift.Mu);
        var (basis, hessenberg) = (new TensorBasis(m.Size, series.Degree ?? steps + 1), new List<Complex[]>());
        basis.Add(iteration.StartVector(mostSteps: 1));

        Ritz[] wanted;
        do
        {
            var load = Vec.Zero(m.Size);
            for (var i = 0; i < m.Matrices.Length; i++)
                if (basis.CombineBlocks(j => series.Weights[j][i]) is { } blocks)
                    load.AddProduct(-1, m.Matrices[i], blocks);
            hessenberg.Add(basis.Add(factors.SolveInPlace(load)));

            wanted = [.. RitzPairs(hessenberg, shift.Lambda, series).OrderBy(ritz => (ritz.Lambda - iteration.Track.Start.Lambda).Magnitude).Take(count)];
            Report(iteration, basis, wanted, count);
            if (wanted.Length == count && Array.TrueForAll(wanted, ritz => ritz.Residual <= Converged))
                break;

            // A polynomial's Krylov space can close before it is the whole space. A fresh vector then finds further copies.
            if (basis.Count == hessenberg.Count)
                basis.Add(Vec.Random(m.Size, seed: basis.Count + 1));
        }
        while (hessenberg.Count < Math.Min(steps, basis.Count));

        var endings = wanted.Select(ritz => Judge(iteration, basis, ritz)).OfType<Ending>().ToList();
        return Conclude(iteration, endings, count, series.Radius, hessenberg.Count, exhausted: basis.Count == hessenberg.Count);
    }

    /// <summary>The Ritz values λ = σ + ρ/θ within the radius of convergence. Those outside are artefacts of the truncated series.</summary>
    private static IEnumerable<Ritz> RitzPairs(List<Complex[]> columns, Complex shift, Expansion series)
    {
        var k = columns.Count;
        var h = Dense<Complex>.Create(k, k, (i, j) => i < columns[j].Length ? columns[j][i] : 0);
        var (values, vectors) = h.HasRealEntries() ? Eigensolver.Of(h.To<double>()) : Eigensolver.Of(h);
        return values
            .Select((theta, j) => new Ritz(shift + (series.Scale / theta), vectors.Column(j).ToArray(), (columns[^1][k] * vectors[k - 1, j] / theta).Magnitude))
            .Where(ritz => (ritz.Lambda - shift).Magnitude < Math.Min(series.Radius, 1e13 * series.Scale));
    }

    private static Estimate? Lift(Iteration iteration, TensorBasis basis, Ritz ritz)
    {
        try
        {
            return new(ritz.Lambda, iteration.Track.Follow(iteration.Track.Start, ritz.Lambda).Mu, basis.FirstBlock(ritz.Coordinates).Normalize());
        }
        catch (NoConvergenceException)
        {
            // The Ritz value lies on a singularity of the branch.
            return null;
        }
    }

    private static Ending? Judge(Iteration iteration, TensorBasis basis, Ritz ritz)
    {
        if (Lift(iteration, basis, ritz) is not { X.Norm: > 0 } estimate)
            return null;
        if (ritz.Residual > Usable)
            return new(iteration.Unconverged(estimate), "");

        // A Ritz value that has to move far to become an eigenvalue was none, and would repeat another.
        var ending = iteration.Complete(estimate);
        var (pair, distance) = (ending.Pair, (ritz.Lambda - iteration.Track.Start.Lambda).Magnitude);
        return ending.Fault is null && (pair.Estimate.Lambda - ritz.Lambda).Magnitude > (1e-3 * distance) + (100 * pair.ErrorBound) ? new(iteration.Unconverged(estimate), "") : ending;
    }

    private static Outcome Conclude(Iteration iteration, List<Ending> endings, int count, double radius, int steps, bool exhausted)
    {
        var beyond = endings.RemoveAll(f => f.Fault is null && iteration.Track.IsPrincipal && !f.Pair.IsPrincipal);
        var found = endings.Where(f => f.Fault is null).Select(f => f.Pair).ToList();
        var failed = endings.Where(f => f.Fault is not null && !f.IsInfinite).Select(f => f.Pair).ToList();
        var limit = double.IsFinite(radius)
            ? FormattableString.Invariant($"Infinite Arnoldi sees only within the branch's radius of convergence, about {radius:g3} from the target, and converges slowly near its edge.")
            : null;
        if (found.Count < count && !(exhausted && failed.Count == 0))
        {
            var sheets = beyond > 0 ? $" {beyond} more lie across a branch cut, on another sheet." : "";
            return new(found, failed, $"{found.Count} of {count} eigenvalues converged in {Files.Wording.Count(steps, "step")}.{sheets} {limit ?? "Allow more steps."}");
        }

        if (found.Count < count)
            iteration.Run.Remark($"The branch has only {found.Count} finite eigenvalues, fewer than the {count} asked for.");
        if (limit is not null)
            iteration.Run.Remark(limit);
        return new(found, []);
    }

    private void Report(Iteration iteration, TensorBasis basis, Ritz[] wanted, int count)
    {
        var residual = wanted.Length == 0 ? 1 : wanted.Max(ritz => ritz.Residual);
        iteration.Run.Record(residual);
        iteration.Run.Report("Iterating", wanted.Sum(ritz => Math.Clamp(Math.Log(ritz.Residual) / Math.Log(Converged), 0, 1)) / count);
        Observer?.Invoke([.. wanted.Select(ritz => Lift(iteration, basis, ritz)).OfType<Estimate>()
            .Select(pair => (pair.Lambda, iteration.Large.BackwardError(iteration.Large.At(pair.Lambda, pair.Mu), pair.X)))]);
    }

    private sealed record Ritz(Complex Lambda, Complex[] Coordinates, double Residual);
}

using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Brings a good estimate to full accuracy on the problem itself, and gives it left vectors. The cheapest means that works is used:
/// the Rayleigh quotient alone, then corrections with factors that are at hand, then inverse iteration with new ones.
/// </summary>
/// <param name="form">The problem.</param>
/// <param name="run">The call.</param>
/// <param name="factorsAtHand">Factors of a matrix near T(λ, μ) for a given μ, if there are any.</param>
internal sealed class Polisher(Form form, Run run, Func<Complex[], IFactorization?>? factorsAtHand = null)
{
    private const int MostRounds = 12;
    private const int MostCorrections = 4;

    /// <summary>
    /// A repeated eigenvalue is first factored at least this far off, relatively, and well outside its cluster. Any nearer,
    /// inverse iteration would favour one of its eigenvectors, and all copies might come out alike.
    /// </summary>
    private const double Offset = 1e3 * Scalar.Roundoff;

    /// <summary>The estimate after polishing, with its verdict and its first-order model.</summary>
    /// <param name="estimate">The estimate; with v, if that is known.</param>
    /// <param name="spread">For one of several eigenvalues that nearly coincide, the width of their cluster.</param>
    public Trial Polish(Estimate estimate, double? spread = null)
    {
        Trial? best = null;
        if (estimate.V is not null)
        {
            best = Fit(OnCurve(estimate, offset: false));
            best = factorsAtHand?.Invoke(estimate.Mu) is { } factors ? Corrected(best, factors) : best;
        }

        for (var round = 0; round < MostRounds && best is not { IsGood: true }; round++)
        {
            Compute.ThrowIfCancelled();
            var offset = spread is not null && round < 2;
            estimate = OnCurve(estimate, offset);
            var heading = new Heading(form, estimate.Lambda, estimate.Mu, Side.Second(form, estimate));
            var direction = heading.Direction;
            var weights = form.Large.At(estimate.Lambda, estimate.Mu);
            if (!Array.TrueForAll(weights, Complex.IsFinite))
                break;

            if (offset)
                weights = Shifted(form.Large, weights, direction, estimate.X, 100 * spread!.Value / heading.Lambda.Magnitude);
            using var factors = run.Factor(form.Large, weights);
            var (x, v) = InverseIteration(form.Large, factors, direction, estimate.X);
            var trial = Corrected(Fit(estimate with { X = x, V = v }, offset), factors);
            best = Better(best, trial);

            // At a defective eigenvalue Newton's method crawls, but the point that it starts from may already be as good as any.
            if (!trial.IsGood && !offset)
                best = Better(best, new Trial(form, new LocalModel(form, NullVectors.OfFirst(factors, estimate))));
            estimate = trial.Model.Estimate;
        }

        return best ?? new Trial(form, new LocalModel(form, estimate with { V = estimate.X, W = estimate.Y }));
    }

    /// <summary>
    /// A singular problem has null vectors at every λ, which say nothing about it, and inverse iteration would end at those.
    /// So the estimate's own vectors are corrected, with the factors of a regular matrix nearby.
    /// </summary>
    public Trial PolishSingular(Estimate estimate)
    {
        var trial = Fit(OnCurve(estimate, offset: false));
        if (trial.IsGood)
            return trial;
        var weights = form.Large.At(estimate.Lambda, estimate.Mu);
        var (nearby, size) = (form.Large.Assemble(weights).ToDense<Complex>(), form.Large.Size);
        var noise = new Noise(seed: 8).Matrix<double>(size, size).To<Complex>();
        Vectors.Axpy<Complex>(1e-10 * form.Large.Magnitude(weights), noise.Data, nearby.Data);
        using var factors = new DenseLu<Complex>(nearby);
        return Corrected(trial, factors);
    }

    /// <summary>The vectors with the least residuals at the estimate's own (λ, μ).</summary>
    public Trial Hold(Estimate estimate) => new(form, new LocalModel(form, NullVectors.At(form, estimate, run)));

    private static Trial Better(Trial? best, Trial trial) =>
        best is null || trial.IsGood || (!best.IsGood && !(best.Error <= trial.Error) && !double.IsNaN(trial.Error)) ? trial : best;

    /// <summary>One Newton step for the right vector, x ← T⁻¹T′x, and two for the left one, which has no start.</summary>
    private static (Vec Right, Vec Left) InverseIteration(Equation equation, IFactorization factors, Complex[] direction, Vec start)
    {
        var left = factors.Solve(start, Op.Adjoint).Normalize();
        return (Next(start, Op.None), Next(left, Op.Adjoint));

        Vec Next(Vec vector, Op op)
        {
            var load = equation.Apply(direction, vector, op);
            return double.IsNormal(load.Norm) ? factors.SolveInPlace(load.Normalize(), op).Normalize() : vector;
        }
    }

    private static Complex[] Shifted(Equation equation, Complex[] weights, Complex[] direction, Vec x, double least = 0)
    {
        var step = Math.Max(least, Offset * equation.Magnitude(weights) / equation.Apply(direction, x).Norm);
        return double.IsFinite(step) ? [.. weights.Select((weight, j) => weight + (step * direction[j]))] : weights;
    }

    /// <summary>The estimate with μ on its branch, unless that is a long way, as beside a pole or a branch point.</summary>
    private Estimate OnCurve(Estimate estimate, bool offset)
    {
        estimate = WithSecondVectors(estimate, offset);
        var tangents = new Heading(form, estimate.Lambda, estimate.Mu, Side.Second(form, estimate)).Tangents;
        var floors = Multiples.MuFloors(form, estimate.Lambda);
        return estimate with { Mu = [.. estimate.Mu.Select(Snapped)] };

        Complex Snapped(Complex mu, int t)
        {
            var gap = tangents[t].Value / tangents[t].ByMu;
            return gap.Magnitude < 1e-2 * (mu.Magnitude + floors[t]) ? mu - gap : mu;
        }
    }

    private Estimate WithSecondVectors(Estimate estimate, bool offset)
    {
        if (form.Small is not { } small || !offset || estimate.Y is null)
            return NullVectors.OfSecond(form, estimate, run);
        var direction = small.PartWeights(2);
        using var factors = run.FactorSmall(small, Shifted(small, small.At(estimate.Lambda, estimate.Mu), direction, estimate.Y));
        var (y, w) = InverseIteration(small, factors, direction, estimate.Y);
        return estimate with { Y = y, W = w };
    }

    /// <summary>The best (λ, μ) for x and v: their Rayleigh quotient, with the small equation solved again where it lands.</summary>
    public Trial Fit(Estimate estimate, bool offset = false)
    {
        var model = new LocalModel(form, estimate).Stepped();
        if (form.Small is not null)
            model = model.WithSecond(WithSecondVectors(model.Estimate, offset));
        return new Trial(form, model.Stepped());
    }

    /// <summary>
    /// Residual inverse iteration, x ← x − F⁻¹T x, for as long as it helps. It also removes the factors' own rounding errors.
    /// </summary>
    private Trial Corrected(Trial trial, IFactorization factors)
    {
        for (var step = 0; step < MostCorrections && trial.Error < 1e-9 && !trial.IsAtGoal; step++)
        {
            var estimate = trial.Model.Estimate;
            var weights = form.Large.At(estimate.Lambda, estimate.Mu);
            var next = Fit(estimate with
            {
                X = trial.Assessment.BackwardError > Assessment.Goal ? Correct(estimate.X, Op.None) : estimate.X,
                V = trial.LeftError > Assessment.Goal ? Correct(estimate.V!, Op.Adjoint) : estimate.V,
            });
            if (!(next.Error < 0.7 * trial.Error))
                return next.Error < trial.Error ? next : trial;
            trial = next;

            Vec Correct(Vec vector, Op op) => factors.SolveInPlace(form.Large.Apply(weights, vector, op), op).Add(-1, vector).Normalize();
        }

        return trial;
    }
}

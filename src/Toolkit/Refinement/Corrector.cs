using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// Corrects the vectors of one estimate by the cheapest means that works: with the factors at hand where factoring is dear and little
/// is left to do, and otherwise by inverse iteration with new ones.
/// </summary>
/// <param name="form">The problem.</param>
/// <param name="run">The call.</param>
/// <param name="nearby">Factors of the first equation that belong to the caller.</param>
/// <param name="keepsFactors">Whether those must do.</param>
internal sealed class Corrector(Form form, Run run, Factored? nearby, bool keepsFactors) : IDisposable
{
    /// <summary>The backward error below which a few solves with old factors will do.</summary>
    private const double Close = 1e-9;

    /// <summary>
    /// The solves that a correction with old factors takes at least. A factorization that costs less is not worth sparing.
    /// </summary>
    private const int LeastSolves = 12;

    /// <summary>
    /// A multiple eigenvalue is factored so many times its noise away. Any nearer, inverse iteration would favour one of its vectors.
    /// </summary>
    private const double Offset = 4;

    private readonly Factored?[] own = new Factored?[form.Equations.Length];
    private readonly bool[] isSpent = new bool[form.Equations.Length];

    /// <summary>The model with better vectors for the equations that need them; null if the point is a pole.</summary>
    /// <param name="estimate">The point, with the vectors that are known.</param>
    /// <param name="current">The same with its residuals, if it has all its vectors.</param>
    public LocalModel? Correct(Estimate estimate, Iterate? current)
    {
        var projected = new ProjectedEquation?[own.Length];
        current?.Model.Projected.CopyTo(projected, 0);
        for (var i = own.Length - 1; i >= 0; i--)
        {
            if (current is { IsAtRest: true } && current.Residuals.Holds(i, run.Tolerance))
                continue;
            var weights = form.Equations[i].At(estimate.Lambda, estimate.Mu);
            if (!double.IsFinite(form.Equations[i].Magnitude(weights)))
                return null;
            estimate = Reuses(i, current) ? Bordered(estimate, i, weights) : InverseIteration(estimate, i, weights, projected);
            projected[i] = new(form.Equations[i], estimate.Right(i)!, estimate.Left(i)!);
        }

        return new(form, estimate, projected!);
    }

    /// <summary>The model with the vectors of least residual, for the equations that were factored at its point.</summary>
    public LocalModel LeastResiduals(LocalModel model)
    {
        var estimate = model.Estimate;
        foreach (var (i, factored) in own.Index())
            if (factored is not null && !isSpent[i])
                estimate = NullVectors.From(factored.Factors, form, estimate, i);
        return ReferenceEquals(estimate, model.Estimate) ? model : new(form, estimate);
    }

    /// <summary>The model after one Newton correction of each right vector from its compensated residual; null without factors.</summary>
    public LocalModel? Polish(LocalModel model)
    {
        var estimate = model.Estimate;
        for (var i = 0; i < own.Length; i++)
        {
            if (AtHand(i) is null)
                continue;
            var (right, left) = (estimate.Right(i)!, estimate.Left(i)!);
            estimate = estimate.With(i, System(i, model.Weights[i], Op.None, left)
                .Correct(right, model.Projected[i].Apply(model.Weights[i])), left);
        }

        return ReferenceEquals(estimate, model.Estimate) ? null : new(form, estimate);
    }

    /// <summary>
    /// A vector nearer to the null space of one equation at a multiple eigenvalue, on the side that <paramref name="op"/> says.
    /// </summary>
    public Vec TowardsNullSpace(Residuals at, int i, Vec start, Op op)
    {
        var (model, equation) = (at.Model, form.Equations[i]);
        var (same, other) = op == Op.None
            ? (model.Estimate.Right(i)!, model.Estimate.Left(i)!)
            : (model.Estimate.Left(i)!, model.Estimate.Right(i)!);
        if (i == 0 && keepsFactors)
            return System(i, model.Weights[i], op, other).NullVector(start + same, run.Goal);

        var direction = model.Direction(i);
        var step = Offset * at.Noise(i) / model.Projected[i].Residual(direction);
        var shifted = double.IsFinite(step)
            ? [.. model.Weights[i].Zip(direction, (weight, slope) => weight + (step * slope))]
            : model.Weights[i];
        return Step(equation, (own[i] ?? Factor(i, shifted)).Factors, direction, start, op);
    }

    public void Dispose() => Array.ForEach(own, factored => factored?.Factors.Dispose());

    /// <summary>x ← T⁻¹T′x, which is Newton's step. Where T′x vanishes, x itself is the load.</summary>
    private static Vec Step(Equation equation, IFactorization factors, Complex[] direction, Vec vector, Op op)
    {
        var load = equation.Apply(direction, vector, op);
        return factors.SolveInPlace(double.IsNormal(load.Norm) ? load.Normalize() : vector.Copy(), op).Normalize();
    }

    private Factored? AtHand(int i) => own[i] ?? (i == 0 ? nearby : null);

    private double SolvesPerFactorization(int i) => form.Equations[i].Analysis is var analysis
        ? analysis.FactorCost(real: false) / analysis.SolveCost(real: false)
        : 0;

    private bool Reuses(int i, Iterate? current) => (i == 0 && keepsFactors)
        || (AtHand(i) is not null && !isSpent[i] && current is { IsAtRest: true, Residuals.Error: < Close }
            && SolvesPerFactorization(i) > LeastSolves);

    private BorderedSystem System(int i, Complex[] weights, Op op, Vec border) =>
        new(form.Equations[i], weights, AtHand(i)!, op, border)
        {
            MostSteps = i == 0 && keepsFactors ? int.MaxValue : (int)Math.Max(LeastSolves, SolvesPerFactorization(i)) / 2,
        };

    private Estimate Bordered(Estimate estimate, int i, Complex[] weights)
    {
        isSpent[i] = true;
        var right = estimate.Left(i) is { } border
            ? System(i, weights, Op.None, border).NullVector(estimate.Right(i), run.Goal)
            : estimate.X;
        return estimate.With(i, right, System(i, weights, Op.Adjoint, right).NullVector(estimate.Left(i), run.Goal));
    }

    /// <summary>Newton's step needs the direction that the other equations allow. Without it, the singular vectors are the start.</summary>
    private Estimate InverseIteration(Estimate estimate, int i, Complex[] weights, ProjectedEquation?[] projected)
    {
        var (equation, factors) = (form.Equations[i], Factor(i, weights).Factors);
        if (projected.Where((other, j) => other is null && j != i).Any())
            return NullVectors.From(factors, form, estimate, i);
        var direction = LocalModel.Direction(form, estimate, projected, i);
        var right = estimate.Right(i) ?? factors.SolveInPlace(Vec.Random(equation.Size, seed: 4)).Normalize();
        var left = estimate.Left(i) ?? factors.Solve(right, Op.Adjoint).Normalize();
        return estimate.With(i, Step(equation, factors, direction, right, Op.None), Step(equation, factors, direction, left, Op.Adjoint));
    }

    private Factored Factor(int i, Complex[] weights)
    {
        own[i]?.Factors.Dispose();
        (own[i], isSpent[i]) = (null, false);
        return own[i] = new(run.Factor(form, i, weights), weights);
    }
}

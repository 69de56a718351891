using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Refinement;

/// <summary>
/// The last steps of refinement: Newton's method with residuals and parameters in double-double arithmetic, on the bordered systems
/// that are factored in double precision. A step gains about 16 − log₁₀ κ digits.
/// </summary>
internal sealed class PreciseNewton(PrecisePair pair, Estimate start, Run run) : IDisposable
{
    /// <summary>Enough for a pair that met only a loose tolerance. Most take three.</summary>
    private const int MostRounds = 20;

    /// <summary>The rounds that fail to halve the error, after which the iteration has stalled.</summary>
    private const int Patience = 3;

    /// <summary>The share of the error that a round may leave before new factors are worth their cost.</summary>
    private const double Slow = 1e-3;

    /// <summary>Within this factor of what rounding alone causes, an error cannot be made smaller.</summary>
    private const double AtFloor = 2;

    /// <summary>
    /// The share by which the weights are detuned before factoring. Where entries are exact, a pivot could otherwise be far smaller than
    /// any rounding error, and the null vector would swamp each correction.
    /// </summary>
    private const double Detuning = 8 * Scalar.Roundoff;

    private readonly Equation[] equations = pair.Form.Form.Equations;
    private readonly Vec[] lefts = [.. pair.Rights.Select((_, i) => start.Left(i)!)];
    private readonly double[]?[] rowScales = new double[pair.Rights.Length][];
    private readonly IFactorization?[] factors = new IFactorization[pair.Rights.Length];
    private readonly BorderedSystem?[] systems = new BorderedSystem[pair.Rights.Length];

    /// <summary>
    /// Corrects the pair until each parameter has a relative error below a goal, or gains no more. It returns the best parameters, with
    /// first-order bounds as their radii; null if no bound was finite.
    /// </summary>
    public Ball[]? Refine(double goal)
    {
        Ball[]? best = null;
        var last = double.PositiveInfinity;
        for (int round = 0, idle = 0; Linearize() is { } model; round++)
        {
            Compute.ThrowIfCancelled();
            var error = model.Errors[0];
            idle = best is null || error < best[0].Radius / 2 ? 0 : idle + 1;
            if (best is null || error < best[0].Radius)
                best = [.. pair.Parameters.Zip(model.Errors, (value, bound) => new Ball(value.Center, bound))];
            var enough = pair.Parameters.Zip(model.Floors, (value, floor) => Math.Max(goal * value.Upper, AtFloor * floor));
            if (round == MostRounds || idle == Patience || model.Errors.Zip(enough).All(bound => bound.First <= bound.Second))
                break;
            if (round == 0 && model.Floors[0] > goal * pair.Parameters[0].Upper)
                FindRowScales(model.Weights);
            if (round == 0 || error > Slow * last)
                Factor(model.Weights, isAgain: round > 0);
            Step(model);
            last = error;
        }

        return best;
    }

    public void Dispose() => Array.ForEach(factors, own => own?.Dispose());

    private static Complex[] Rounded(Ball[] weights) => Array.ConvertAll(weights, weight => weight.Center.Rounded);

    /// <summary>
    /// The bounds take the whole residual, and not just its projection. Between two eigenvalues that doubles cannot tell apart, the
    /// projection vanishes at any mixture of their vectors.
    /// </summary>
    private Model? Linearize()
    {
        var (k, weights) = (equations.Length, pair.Weights());
        var residuals = weights.Values.Select((values, i) => pair.Apply(i, values)).ToArray();
        var slopes = equations
            .Select((equation, i) => Array.ConvertAll(weights.Slopes[i], slope => equation.Apply(Rounded(slope), pair.Rights[i])))
            .ToArray();
        var inverse = Dense<Complex>.Identity(k);
        if (!SmallSystems.TrySolve(Dense<Complex>.Create(k, k, (i, j) => lefts[i].Dot(slopes[i][j])), inverse))
            return null;

        var (errors, floors) = (new double[k], new double[k]);
        for (var i = 0; i < k; i++)
        {
            var (size, rounding) = (Effect(i, residuals[i].Center), Effect(i, Vec.Of(residuals[i].Radii)));
            var lastBits = Scalar.Roundoff * Scalar.Roundoff * pair.Parameters.Zip(slopes[i], (z, s) => z.Upper * Effect(i, s)).Sum();
            for (var j = 0; j < k; j++)
            {
                errors[j] += inverse[j, i].Magnitude * (size + rounding);
                floors[j] += inverse[j, i].Magnitude * (lastBits + rounding);
            }
        }

        return Array.TrueForAll(errors, double.IsFinite)
            ? new(weights, Array.ConvertAll(residuals, residual => residual.Center), slopes, inverse, errors, floors)
            : null;
    }

    /// <summary>The most that a residual of this size changes an equation's projection, in the better units for its rows.</summary>
    private double Effect(int i, Vec residual) => rowScales[i] is { } rows
        ? Math.Min(residual.Norm, residual.ScaledBy(rows).Norm * lefts[i].ScaledBy(Array.ConvertAll(rows, scale => 1 / scale)).Norm)
        : residual.Norm;

    /// <summary>Rows in very different units inflate the norm of a residual, but not its effect.</summary>
    private void FindRowScales(BallWeights at)
    {
        foreach (var (i, equation) in equations.Index())
        {
            var sizes = Rounded(at.Values[i]).Select(weight => weight.Magnitude).Zip(equation.Matrices).Where(term => term.First > 0);
            rowScales[i] = sizes.ToArray() is [_, ..] terms ? Equilibration.Of(terms)?.Rows : null;
        }
    }

    /// <summary>Where the first factors have not done, the left vectors may be at fault too.</summary>
    private void Factor(BallWeights at, bool isAgain)
    {
        foreach (var (i, equation) in equations.Index())
        {
            Complex[] weights = [.. Rounded(at.Values[i]).Select((weight, j) => weight * (1 + (j * Detuning)))];
            factors[i]?.Dispose();
            factors[i] = null;
            var own = factors[i] = run.Factor(pair.Form.Form, i, weights);
            if (isAgain)
                lefts[i] = own.Solve(pair.Rights[i], Op.Adjoint).Normalize();
            systems[i] = new(equation, weights, new(own, weights), Op.None, lefts[i]);
        }
    }

    /// <summary>The step in the parameters makes each load orthogonal to its left vector, so that its system has a solution.</summary>
    private void Step(Model model)
    {
        var step = new Complex[equations.Length];
        for (var i = 0; i < step.Length; i++)
            Vectors.Axpy<Complex>(-lefts[i].Dot(model.Residuals[i]), model.Inverse.Column(i), step);
        pair.Move(step);
        for (var i = 0; i < step.Length; i++)
            pair.Correct(i, systems[i]!.Correction(pair.Rights[i], model.Residuals[i].Add(1, Vec.Combine(step, model.Slopes[i]))));
    }

    /// <summary>The problem to first order: T_i x_i, each ∂T_i/∂λ_j x_i, C0⁻¹, and each parameter's error and its floor.</summary>
    private sealed record Model(
        BallWeights Weights, Vec[] Residuals, Vec[][] Slopes, Dense<Complex> Inverse, double[] Errors, double[] Floors);
}

using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>
/// The problem to first order around an estimate, projected on its vectors. Its k × k matrix is C0 = [v_iᴴ (∂T_i/∂λ_j) x_i], which
/// for one equation is vᴴT′(λ)x. Everything is kept as multiples of det C0, and so stays finite where that vanishes.
/// </summary>
internal sealed class LocalModel
{
    /// <summary>For each equation i, the step in (λ, μ) that changes its projection by det C0 and leaves the others as they are.</summary>
    private readonly Complex[][] steps;

    public LocalModel(Form form, Estimate estimate)
        : this(form, estimate, [.. form.Equations.Select((e, i) => new ProjectedEquation(e, estimate.Right(i)!, estimate.Left(i)!))])
    {
    }

    public LocalModel(Form form, Estimate estimate, ProjectedEquation[] projected)
    {
        var (k, lambda, mu) = (projected.Length, estimate.Lambda, form.PreciseValuesNear(estimate.Lambda, estimate.Mu));
        (Form, Projected, Estimate) = (form, projected, estimate with { Mu = Array.ConvertAll(mu, value => value.Rounded) });
        (Weights, Values) = (new Complex[k][], new Complex[k]);
        for (var i = 0; i < k; i++)
        {
            var weights = Array.ConvertAll(form.Equations[i].Summands, summand => summand.PreciseFactor(lambda, mu));
            (Weights[i], Values[i]) = (Array.ConvertAll(weights, weight => weight.Rounded), projected[i].Project(weights));
        }

        (C0, steps) = Linearized(form, Estimate, projected);
        Determinant = projected[0].Project(Direction(0));
    }

    public Form Form { get; }

    /// <summary>The estimate, with each nonlinear term on its curve.</summary>
    public Estimate Estimate { get; }

    public ProjectedEquation[] Projected { get; }

    /// <summary>The factors of each equation's matrices, rounded once.</summary>
    public Complex[][] Weights { get; }

    /// <summary>v_iᴴ T_i x_i, which the Rayleigh functional makes zero.</summary>
    public Complex[] Values { get; }

    public Dense<Complex> C0 { get; }

    /// <summary>det C0.</summary>
    public Complex Determinant { get; }

    /// <summary>The length of Newton's step in λ, times |det C0|.</summary>
    public double Imbalance => Values.Select((value, i) => Influence(i) * value).Aggregate(Complex.Add).Magnitude;

    /// <summary>
    /// The weights of an equation's derivative along the curve on which all the others hold. It needs only their projections.
    /// </summary>
    public static Complex[] Direction(Form form, Estimate estimate, ProjectedEquation?[] projected, int equation) =>
        Along(form.Equations[equation], Linearized(form, estimate, projected).Steps[equation]);

    /// <summary>The weights of an equation's derivative along the curve on which all the others hold.</summary>
    public Complex[] Direction(int equation) => Along(Form.Equations[equation], steps[equation]);

    /// <summary>How a coordinate, λ by default, follows a change of an equation's projection, times det C0.</summary>
    public Complex Influence(int equation, int coordinate = 0) => steps[equation][coordinate];

    /// <summary>The most that a coordinate moves when each projection changes by at most so much. With the θ_i, that is κ.</summary>
    public double Response(Func<int, double> change, int coordinate = 0) =>
        Effect(change, coordinate) is var effect && Determinant.Magnitude > 0 && double.IsFinite(effect)
            ? effect / Determinant.Magnitude
            : double.PositiveInfinity;

    /// <summary>The same times |det C0|.</summary>
    public double Effect(Func<int, double> change, int coordinate = 0)
    {
        var sum = 0.0;
        for (var i = 0; i < steps.Length; i++)
            sum += change(i) * steps[i][coordinate].Magnitude;
        return sum;
    }

    /// <summary>The model at another point, with the same vectors.</summary>
    public LocalModel At(Complex lambda, Complex[] mu) => new(Form, Estimate with { Lambda = lambda, Mu = mu }, Projected);

    /// <summary>The model after one Newton step in (λ, μ) on the projected equations.</summary>
    public LocalModel Stepped() => Moved(i => -Values[i]);

    /// <summary>The model where each projection has changed by a given amount, to first order; this one if that is not defined.</summary>
    public LocalModel Moved(Func<int, Complex> change)
    {
        var step = new Complex[steps[0].Length];
        for (var i = 0; i < steps.Length; i++)
            Vectors.Axpy<Complex>(change(i) / Determinant, steps[i], step);
        var (lambda, mu) = Array.TrueForAll(step, Complex.IsFinite) ? Form.Moved(Estimate.Lambda, Estimate.Mu, step) : (Complex.NaN, []);
        return Complex.IsFinite(lambda) && Array.TrueForAll(mu, Complex.IsFinite) ? At(lambda, mu) : this;
    }

    private static Complex[] Along(Equation equation, Complex[] step) => equation.Along(step[0], step.AsSpan(1));

    /// <summary>C0, with a zero row for an equation that is not projected, and the columns of its adjugate as steps.</summary>
    private static (Dense<Complex> C0, Complex[][] Steps) Linearized(Form form, Estimate estimate, ProjectedEquation?[] projected)
    {
        var (k, tangents) = (projected.Length, form.Tangents(estimate.Lambda, estimate.Mu));
        var c0 = Dense<Complex>.Create(k, k, (i, j) => projected[i]?.Project(Along(form.Equations[i], tangents[j])) ?? 0);
        var steps = new Complex[k][];
        for (var i = 0; i < k; i++)
        {
            steps[i] = new Complex[tangents[0].Length];
            for (var j = 0; j < k; j++)
                Vectors.Axpy<Complex>(SmallSystems.Cofactor(c0, i, j), tangents[j], steps[i]);
        }

        return (c0, steps);
    }
}

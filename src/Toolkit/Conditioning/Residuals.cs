using Twopar.LinearAlgebra;

namespace Twopar.Conditioning;

/// <summary>How nearly a model's vectors solve each equation, on both sides, and what that and rounding can do to the eigenvalue.</summary>
internal sealed class Residuals
{
    /// <summary>c·u, for the rounding of the entries and of the residual itself.</summary>
    public const double Rounding = 8 * Scalar.Roundoff;

    /// <summary>The standard deviations that random rounding errors are taken to stay within.</summary>
    private const double Deviations = 16;

    /// <summary>The multiple of the tolerance that a left vector may reach. Only the condition number rests on it.</summary>
    private const double LeftAllowance = 10;

    private readonly double[] thetas;
    private readonly double[] rights;
    private readonly Vec[] lefts;
    private readonly double[] leftNorms;

    public Residuals(LocalModel model)
    {
        var equations = (Model = model).Form.Equations;
        thetas = [.. equations.Select((equation, i) => equation.Magnitude(model.Weights[i]))];
        rights = [.. model.Projected.Select((projected, i) => projected.Residual(model.Weights[i]))];
        lefts = [.. equations.Select((equation, i) => equation.Apply(model.Weights[i], model.Estimate.Left(i)!, Op.Adjoint))];
        leftNorms = Array.ConvertAll(lefts, left => left.Norm);
        BackwardError = rights.Zip(thetas, Numbers.Ratio).Max();
        LeftError = leftNorms.Zip(thetas, Numbers.Ratio).Max();
    }

    public LocalModel Model { get; }

    /// <summary>η = max ‖T_i x_i‖ / θ_i.</summary>
    public double BackwardError { get; }

    public double LeftError { get; }

    public double Error => Math.Max(BackwardError, LeftError);

    /// <summary>θ_i = Σ |f_j| ‖A_j‖.</summary>
    public double Theta(int equation) => thetas[equation];

    public double Right(int equation) => rights[equation];

    public double Left(int equation) => leftNorms[equation];

    /// <summary>Whether every equation holds to a tolerance.</summary>
    public bool AreWithin(double tolerance) => Enumerable.Range(0, thetas.Length).All(i => Holds(i, tolerance));

    /// <summary>
    /// Whether an equation holds to a tolerance. Where a factor's parts cancel, or beside a singularity, the last bit of λ alone
    /// can cost more, and that is allowed for.
    /// </summary>
    public bool Holds(int equation, double tolerance)
    {
        var residual = Math.Max(rights[equation], leftNorms[equation] / LeftAllowance);
        return double.IsFinite(thetas[equation])
            && (residual <= tolerance * thetas[equation] || residual <= LastBit(equation) + TermRounding(equation));
    }

    /// <summary>The most that the residual and rounding change an equation's projection, for changes of a given norm.</summary>
    public double Normwise(int equation) => ((BackwardError + Rounding) * thetas[equation]) + TermRounding(equation);

    /// <summary>The same for changes that are relative to each entry. It does not depend on the units of rows and columns.</summary>
    public double Entrywise(int equation)
    {
        var (estimate, residual) = (Model.Estimate, Model.Projected[equation].Apply(Model.Weights[equation]));
        var larger = Math.Max(estimate.Left(equation)!.DotOfModuli(residual), estimate.Right(equation)!.DotOfModuli(lefts[equation]));
        return larger + EntryRounding(equation);
    }

    /// <summary>The most that the rounding of each entry changes an equation's projection.</summary>
    public double EntryRounding(int equation) =>
        (Rounding * (Model.Projected[equation].Moduli(Model.Weights[equation]) + Floor(equation))) + TermRounding(equation);

    /// <summary>What rounding changes an equation's projection by in practice, where its errors have random signs.</summary>
    public double Noise(int equation) =>
        Deviations * Scalar.Roundoff * (Model.Projected[equation].Scatter(Model.Weights[equation]) + Floor(equation));

    /// <summary>An eigenvalue at zero may touch no nonzero entry at all. Its vectors still have rounding errors in every row.</summary>
    private double Floor(int equation) => Model.Estimate.Lambda.Magnitude < Model.Form.Scale.Low ? Rounding * thetas[equation] : 0;

    /// <summary>How much the equation changes over the last bits of λ.</summary>
    private double LastBit(int equation)
    {
        var beside = Model.At(Model.Estimate.Lambda * (1 + Rounding), Model.Estimate.Mu).Weights[equation];
        return Model.Form.Equations[equation].Magnitude([.. beside.Zip(Model.Weights[equation], Complex.Subtract)]);
    }

    /// <summary>How much the terms that are known only in double precision may be off, beyond what θ allows for.</summary>
    private double TermRounding(int equation)
    {
        var (form, estimate, size) = (Model.Form, Model.Estimate, 0.0);
        for (var t = 0; t < form.Terms.Length; t++)
        {
            if (form.Terms[t].Precise is not null)
                continue;
            var change = (estimate.Lambda * form.Terms[t].Derivative(estimate.Lambda)).Magnitude;
            size += (estimate.Mu[t].Magnitude + (double.IsFinite(change) ? change : 0)) * form.Large.Magnitude(
                form.Large.PartWeights(2 + t));
        }

        return Rounding * Math.Max(0, size - thetas[equation]);
    }
}

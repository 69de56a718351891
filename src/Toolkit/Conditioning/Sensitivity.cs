using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Conditioning;

/// <summary>A local model measured in the user's weights, which run over the first equation's matrices and then the second's.</summary>
internal sealed class Sensitivity
{
    private readonly LocalModel model;
    private readonly Summand[] summands;
    private readonly double[] weights;
    private readonly Complex[] factors;

    public Sensitivity(Form form, LocalModel model, double[] weights)
    {
        (Form, this.model, this.weights, summands) = (form, model, weights, SummandsOf(form));
        factors = Array.ConvertAll(summands, s => s.Factor(1, Estimate.Lambda, Estimate.Mu));
        double[] terms = [.. factors.Zip(weights, (factor, weight) => factor.Magnitude * weight)];
        (Theta1, Theta2) = (terms[..FirstCount].Sum(), terms[FirstCount..].Sum());
        if (!double.IsFinite(Theta1 + Theta2))
            throw new TwoparException("The weights overflow at this point. Scale them down.");
    }

    public Form Form { get; }

    public Estimate Estimate => model.Estimate;

    public double Theta1 { get; }

    public double Theta2 { get; }

    public double Kappa => model.Condition(Theta1, Theta2);

    public IReadOnlyList<(string Matrix, double Weight)> NamedWeights => field ??= [.. summands.Select(s => s.Name).Zip(weights)];

    private int FirstCount => Form.Large.Summands.Length;

    public static Summand[] SummandsOf(Form form) => [.. form.Large.Summands, .. form.Small?.Summands ?? []];

    /// <summary>A quotient in a bound: where it is undefined there is no bound, so it is infinite.</summary>
    public static double Quotient(double numerator, double denominator) =>
        numerator / denominator is var quotient && double.IsNaN(quotient) ? double.PositiveInfinity : quotient;

    public double BackwardError((double First, double Second) residuals) =>
        Math.Max(Assessment.Ratio(residuals.First, Theta1), Assessment.Ratio(residuals.Second, Theta2));

    /// <summary>
    /// To first order, Δλ = (vᴴA3x · wᴴΔBy − wᴴB3y · vᴴΔAx) / det C0, where ΔA = Σ f_j ΔA_j.
    /// Each ΔA_j is a multiple of v xᴴ, and each ΔB_j of w yᴴ, with the phase that makes its term real and positive.
    /// </summary>
    public Perturbation WorstCase(double epsilon)
    {
        Validation.CheckSize(epsilon, "ε");
        Validation.CheckSize(epsilon * weights.Max(), "ε times the largest weight");
        var changes = new RankOneChange[summands.Length];
        for (var j = 0; j < changes.Length; j++)
        {
            var (cofactor, left, right) = j < FirstCount
                ? (-model.Heading.Lambda, Estimate.V!, Estimate.X)
                : (model.Coupling, Estimate.W!, Estimate.Y!);
            var phase = Scalar.Sign(model.Determinant) * Complex.Conjugate(Scalar.Sign(cofactor) * Scalar.Sign(factors[j]));
            changes[j] = new(summands[j].Name, epsilon * weights[j] * phase, left, right);
        }

        return new(Form, changes);
    }
}

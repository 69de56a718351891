using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>A local model measured in the user's weights, which run over the matrices of one equation after another.</summary>
internal sealed class Sensitivity
{
    private readonly Summand[] summands;
    private readonly double[] weights;

    /// <summary>For each matrix, its equation and its factor at the point.</summary>
    private readonly (int Equation, Complex Factor)[] places;

    public Sensitivity(LocalModel model, Weights chosen)
    {
        (Model, summands) = (model, [.. model.Form.Equations.SelectMany(equation => equation.Summands)]);
        (weights, Thetas) = (chosen.For(summands), new double[model.Weights.Length]);
        places = [.. model.Weights.SelectMany((factors, i) => factors.Select(factor => (i, factor)))];
        foreach (var (j, (equation, factor)) in places.Index())
            Thetas[equation] += factor.Magnitude * weights[j];
        if (!double.IsFinite(Thetas.Sum()))
            throw new TwoparException("The weights overflow at this point. Scale them down.");
    }

    public LocalModel Model { get; }

    public Estimate Estimate => Model.Estimate;

    public double[] Thetas { get; }

    public IReadOnlyList<(string Matrix, double Weight)> NamedWeights => field ??= [.. summands.Select(s => s.Name).Zip(weights)];

    /// <summary>A quotient in a bound: where it is undefined there is no bound, so it is infinite.</summary>
    public static double Quotient(double numerator, double denominator) =>
        numerator / denominator is var quotient && double.IsNaN(quotient) ? double.PositiveInfinity : quotient;

    /// <summary>The condition number of a coordinate, λ by default.</summary>
    public double Kappa(int coordinate = 0) => Model.Response(i => Thetas[i], coordinate);

    public double BackwardError(double[] residuals) => residuals.Zip(Thetas, Numbers.Ratio).Max();

    /// <summary>
    /// To first order, a coordinate changes by −Σ_i (C0⁻¹)_ji v_iᴴ ΔT_i x_i, where ΔT_i = Σ f_j ΔA_j.
    /// Each ΔA_j is a multiple of its equation's v xᴴ, with the phase that makes its term real and positive.
    /// </summary>
    public Perturbation WorstCase(double epsilon, int coordinate = 0)
    {
        Validation.CheckSize(epsilon, "ε");
        Validation.CheckSize(epsilon * weights.Max(), "ε times the largest weight");
        return new(Model.Form, [.. places.Select((place, j) =>
        {
            var (i, factor) = place;
            var phase =
                Scalar.Sign(Model.Determinant) * Complex.Conjugate(Scalar.Sign(-Model.Influence(i, coordinate)) * Scalar.Sign(factor));
            return new RankOneChange(summands[j].Name, epsilon * weights[j] * phase, Estimate.Left(i)!, Estimate.Right(i)!);
        })]);
    }
}

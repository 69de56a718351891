using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>
/// T(λ, μ) = Σ f_j(λ, μ) A_j with each f_j linear in λ and in μ = (μ_1, μ_2, …). The large equation is one, and so is each
/// small pencil. The values of the f_j are called weights; products and factorizations take those.
/// </summary>
internal sealed class Equation
{
    public Equation(IReadOnlyList<Summand> summands)
    {
        Summands = [.. summands];
        Matrices = Array.ConvertAll(Summands, s => s.Matrix);
        IsReal = Array.TrueForAll(Summands, s => s.Matrix.IsReal && s.HasRealFactor);
    }

    public Summand[] Summands { get; }

    public Coefficient[] Matrices { get; }

    public int Size => Matrices[0].RowCount;

    public int TermCount => Summands[0].Nonlinear.Length;

    public bool IsReal { get; }

    /// <summary>Whether Tᵀ = T, so that left eigenvectors are the conjugates of right ones.</summary>
    public bool IsSymmetric => Array.TrueForAll(Matrices, m => m.IsSymmetric);

    /// <summary>The equation (M1 + λ M2 + μ M3), with matrices named after <paramref name="letter"/>.</summary>
    public static Equation OfPencil(char letter, Coefficient first, Coefficient second, Coefficient third) =>
        new([new($"{letter}1", first, 1, 0, 0), new($"{letter}2", second, 0, 1, 0), new($"{letter}3", third, 0, 0, 1)]);

    /// <summary>The weights of T(λ, μ).</summary>
    public Complex[] At(Complex lambda, params ReadOnlySpan<Complex> mu) => Weights(1, lambda, mu);

    /// <summary>The weights of the derivative of T in a direction; (1, g′) gives M′(λ).</summary>
    public Complex[] Along(Complex lambda, params ReadOnlySpan<Complex> mu) => Weights(0, lambda, mu);

    /// <summary>The weights of the constant part (0), of ∂T/∂λ (1), or of ∂T/∂μ_t (2 + t).</summary>
    public Complex[] PartWeights(int part) => Array.ConvertAll(Summands, s => part switch
    {
        0 => s.Constant,
        1 => s.Linear,
        _ => s.Nonlinear[part - 2],
    });

    /// <summary>The matrix that <see cref="PartWeights"/> describes.</summary>
    public Coefficient Part(int part) => Assemble(PartWeights(part));

    /// <summary>Σ weights[j] A_j as one matrix.</summary>
    public Coefficient Assemble(Complex[] weights)
    {
        var terms = new List<(Complex, Coefficient)>();
        for (var j = 0; j < weights.Length; j++)
            if (weights[j] != 0)
                terms.Add((weights[j], Matrices[j]));
        return terms.Count > 0 ? Coefficient.Sum(terms) : new SparseCoefficient<double>(Size, Size, new int[Size + 1], [], []);
    }

    /// <summary>op(Σ weights[j] A_j) x.</summary>
    public Vec Apply(ReadOnlySpan<Complex> weights, Vec x, Op op = Op.None)
    {
        Vec? sum = null;
        for (var j = 0; j < weights.Length; j++)
        {
            var weight = op == Op.Adjoint ? Complex.Conjugate(weights[j]) : weights[j];
            if (weight != 0)
                sum = sum?.AddProduct(weight, Matrices[j], x, op) ?? Matrices[j].Times(x, op).Scale(weight);
        }

        return sum ?? Vec.Zero(Size);
    }

    /// <summary>θ = Σ |weights[j]| ‖A_j‖, which residuals are measured against.</summary>
    public double Magnitude(ReadOnlySpan<Complex> weights)
    {
        var sum = 0.0;
        for (var j = 0; j < weights.Length; j++)
            if (weights[j] != 0)
                sum += weights[j].Magnitude * Matrices[j].Norm;
        return sum;
    }

    /// <summary>‖op(T) x‖ / (θ ‖x‖).</summary>
    public double BackwardError(ReadOnlySpan<Complex> weights, Vec x, Op op = Op.None) =>
        Apply(weights, x, op).Norm is var residual && residual == 0 ? 0 : residual / (Magnitude(weights) * x.Norm);

    /// <summary>The same equation over other matrices.</summary>
    public Equation Map(Func<Coefficient, Coefficient> change) => new(Array.ConvertAll(Summands, s => s.With(change(s.Matrix))));

    private Complex[] Weights(Complex one, Complex lambda, ReadOnlySpan<Complex> mu)
    {
        var weights = new Complex[Summands.Length];
        for (var j = 0; j < weights.Length; j++)
            weights[j] = Summands[j].Factor(one, lambda, mu);
        return weights;
    }
}

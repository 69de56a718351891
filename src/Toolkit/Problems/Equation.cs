using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>
/// T(λ, μ) = Σ f_j(λ, μ) A_j with each f_j linear in λ and in μ = (μ_1, μ_2, …). Each equation of a problem is one, and so is
/// each term's pencil. The values of the f_j are called weights; products and factorizations take those.
/// </summary>
internal sealed class Equation
{
    private readonly Lazy<Factorizer> analysis;

    public Equation(IReadOnlyList<Summand> summands)
        : this(summands, null)
    {
    }

    private Equation(IReadOnlyList<Summand> summands, Lazy<Factorizer>? shared)
    {
        Summands = [.. summands];
        Matrices = Array.ConvertAll(Summands, s => s.Matrix);
        IsReal = Array.TrueForAll(Summands, s => s.Matrix.IsReal && s.HasRealFactor);
        analysis = shared ?? new(() => new(Matrices));
    }

    public Summand[] Summands { get; }

    public Coefficient[] Matrices { get; }

    public int Size => Matrices[0].RowCount;

    /// <summary>The number of parts: the constant one, and one for each coordinate.</summary>
    public int PartCount => Summands[0].Parts.Length;

    /// <summary>The pattern of the matrices, analysed once for all factorizations.</summary>
    public Factorizer Analysis => analysis.Value;

    /// <summary>The letter after which <see cref="Collected"/> names its matrices.</summary>
    public char Letter { get; init; } = 'B';

    /// <summary>The same equation with one matrix for each part, such as B1 + λ B2 + μ B3.</summary>
    public Equation Collected => field ??= OfParts(Letter, [.. Enumerable.Range(0, PartCount).Select(Part)]) is var collected
        && collected.Summands.Select(s => (s.Name, s.Matrix)).SequenceEqual(Summands.Select(s => (s.Name, s.Matrix))) ? this : collected;

    public bool IsReal { get; }

    /// <summary>Whether Tᵀ = T, so that left eigenvectors are the conjugates of right ones.</summary>
    public bool IsSymmetric => Array.TrueForAll(Matrices, m => m.IsSymmetric);

    /// <summary>Whether Tᴴ = T for real coordinates.</summary>
    public bool IsHermitian => Array.TrueForAll(Summands, s => s.HasRealFactor && s.Matrix.IsHermitian);

    /// <summary>The equation M1 + λ M2 + μ M3 + …, with matrices named after <paramref name="letter"/>.</summary>
    public static Equation OfParts(char letter, params Coefficient[] parts) => new(
        [.. parts.Select((matrix, j) => new Summand($"{letter}{j + 1}", matrix, [.. parts.Select((_, i) => i == j ? Complex.One : 0)]))])
    {
        Letter = letter,
    };

    /// <summary>The weights of T(λ, μ).</summary>
    public Complex[] At(Complex lambda, params ReadOnlySpan<Complex> mu) => Weights(1, lambda, mu);

    /// <summary>The weights of the derivative of T in a direction; (1, g′) gives M′(λ).</summary>
    public Complex[] Along(Complex lambda, params ReadOnlySpan<Complex> mu) => Weights(0, lambda, mu);

    /// <summary>The weights of the constant part (0), of ∂T/∂λ (1), or of ∂T/∂μ_t (2 + t).</summary>
    public Complex[] PartWeights(int part) => Array.ConvertAll(Summands, s => s.Parts[part]);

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
        Numbers.Ratio(Apply(weights, x, op).Norm, Magnitude(weights) * x.Norm);

    /// <summary>The same equation over other matrices.</summary>
    public Equation Map(Func<Coefficient, Coefficient> change) => new(Array.ConvertAll(Summands, s => s.With(change(s.Matrix))));

    /// <summary>The equation with other factors on the same matrices, whose analysis it shares.</summary>
    public Equation WithFactors(Summand[] summands) => new(summands, analysis) { Letter = Letter };

    private Complex[] Weights(Complex one, Complex lambda, ReadOnlySpan<Complex> mu)
    {
        var weights = new Complex[Summands.Length];
        for (var j = 0; j < weights.Length; j++)
            weights[j] = Summands[j].Factor(one, lambda, mu);
        return weights;
    }
}

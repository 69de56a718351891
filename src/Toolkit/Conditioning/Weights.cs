using Twopar.Problems;

namespace Twopar;

/// <summary>How much each matrix may change: ‖ΔA_j‖₂ ≤ ε α_j. Condition numbers and the backward error are measured in these α_j.</summary>
public sealed class Weights
{
    private readonly Func<Summand[], double[]> assign;

    private Weights(Func<Summand[], double[]> assign) => this.assign = assign;

    /// <summary>Each matrix's 2-norm, estimated to within 10% for a large one. Solvers report in these weights.</summary>
    public static Weights Relative { get; } = new(summands => Array.ConvertAll(summands, s => s.Matrix.Norm));

    /// <summary>One for each matrix.</summary>
    public static Weights Absolute { get; } = new(summands => Array.ConvertAll(summands, _ => 1.0));

    /// <summary>
    /// Weights of your own, in the order A1, A2, A3, B1, B2, B3, or of an equation's summands. Zero holds a matrix exact.
    /// </summary>
    /// <exception cref="TwoparException">A weight is negative or not finite.</exception>
    public static Weights Of(params double[] weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        double[] values = [.. weights.Select((weight, j) => Validation.CheckSize(weight, $"Weight number {j + 1}"))];
        return new(summands => summands.Length == values.Length
            ? values
            : throw new TwoparException($"There are {values.Length} weights. Give one for each of {Names(summands)}, in that order."));
    }

    /// <summary>Weights of your own, one for each matrix by its name. Zero holds a matrix exact.</summary>
    /// <exception cref="TwoparException">A weight is negative or not finite.</exception>
    public static Weights ByName(IReadOnlyDictionary<string, double> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        var values = weights.ToDictionary(pair => pair.Key, pair => Validation.CheckSize(pair.Value, $"The weight of {pair.Key}"));
        return new(summands => values.Keys.Except(summands.Select(s => s.Name)).FirstOrDefault() is { } unknown
            ? throw new TwoparException($"A weight is given for {unknown}, but the problem's matrices are {Names(summands)}.")
            : Array.ConvertAll(summands, s => values.TryGetValue(s.Name, out var weight)
                ? weight
                : throw new TwoparException(
                    $"{s.Name} has no weight. Give one for each of {Names(summands)}; zero holds a matrix exact.")));
    }

    /// <summary>The weight of each summand.</summary>
    internal double[] For(Summand[] summands) => assign(summands);

    private static string Names(Summand[] summands) => string.Join(", ", summands.Select(s => s.Name));
}

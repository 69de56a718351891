namespace Twopar.LinearAlgebra;

/// <summary>
/// Factors linear combinations Σ w_i A_i of some square matrices. It analyses their pattern once, and factors in real arithmetic
/// whenever the combination is real. Several threads may use it at once.
/// </summary>
internal sealed class Factorizer
{
    private readonly Coefficient[] matrices;
    private int factorizations;

    public Factorizer(IReadOnlyList<Coefficient> matrices)
    {
        this.matrices = [.. matrices];
        if (matrices.Count == 0 || matrices.Any(matrix => matrix.RowCount != matrices[0].RowCount || matrix.ColumnCount != matrix.RowCount))
            throw new ArgumentException("The matrices must be square and of one size.", nameof(matrices));
        Plan = Planner.Choose(this.matrices);
    }

    /// <summary>The method that was chosen.</summary>
    public FactorPlan Plan { get; }

    /// <summary>The number of large factorizations so far. Combinations that share one count once.</summary>
    public int Factorizations => Volatile.Read(ref factorizations);

    /// <summary>The modelled seconds of a factorization. It is the same on every machine.</summary>
    public double FactorCost(bool real) => Plan.FactorCost(real);

    /// <summary>The modelled seconds of a solve with one right-hand side.</summary>
    public double SolveCost(bool real) => Plan.SolveCost(real);

    /// <summary>About the memory that a factorization takes.</summary>
    public long FactorBytes(bool real) => (long)Plan.FactorBytes(real);

    /// <summary>The factors of Σ weights[i]·A_i.</summary>
    /// <exception cref="TwoparException">They cannot fit in memory.</exception>
    public IFactorization Factor(ReadOnlySpan<Complex> weights) => FactorAll([weights.ToArray()])[0];

    /// <summary>The factors of several combinations.</summary>
    /// <exception cref="TwoparException">They cannot fit in memory.</exception>
    public IFactorization[] FactorAll(IReadOnlyList<Complex[]> weights)
    {
        foreach (var combination in weights)
            ArgumentOutOfRangeException.ThrowIfNotEqual(combination.Length, matrices.Length, nameof(weights));
        Compute.ThrowIfCancelled();
        RequireMemory(weights.Sum(combination => Plan.FactorBytes(IsReal(combination))));
        var results = new IFactorization[weights.Count];
        Compute.For(results.Length, k => results[k] = FactorAlone(weights[k]));
        return results;
    }

    private IFactorization FactorAlone(Complex[] weights)
    {
        var sum = WeightedSum.Of(matrices, weights, Plan.ToleratedSpread);
        var factors = IsReal(weights) ? Plan.Factor<double>(sum) : Plan.Factor<Complex>(sum);
        Interlocked.Increment(ref factorizations);
        return sum.Unscaled(factors);
    }

    private bool IsReal(Complex[] weights) => Combination.IsReal([.. weights.Zip(matrices)]);

    private void RequireMemory(double bytes)
    {
        if (bytes > 1e6 && bytes > Memory.Available)
        {
            throw new TwoparException(FormattableString.Invariant(
                $"Factoring these matrices of order {matrices[0].RowCount} needs about {bytes / 1e9:0.0} GB, past the limit of {Memory.Available / 1e9:0.0} GB of memory. ")
                + "Use a smaller or sparser problem, or a machine with more memory.");
        }
    }
}

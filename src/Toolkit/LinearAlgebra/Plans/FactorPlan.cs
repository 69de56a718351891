namespace Twopar.LinearAlgebra;

/// <summary>One way to factor the linear combinations of some matrices, with whatever analysis they all share.</summary>
internal abstract class FactorPlan
{
    /// <summary>The solves that a factorization is taken to serve when plans are compared.</summary>
    public const int TypicalSolves = 60;

    /// <summary>The nominal rate of dense kernels, in real operations a second.</summary>
    protected const double FlopRate = 50e9;

    /// <summary>The nominal rate of a pass over memory, in bytes a second.</summary>
    protected const double ByteRate = 15e9;

    /// <summary>The ratio of row sums up to which pivoting is sound without scaling.</summary>
    public virtual double ToleratedSpread => 100;

    /// <summary>Whether the factors are L D Lᵀ, for which all the matrices are symmetric.</summary>
    public virtual bool IsSymmetric => false;

    /// <summary>The modelled seconds of a factorization.</summary>
    public abstract double FactorCost(bool real);

    /// <summary>The modelled seconds of a solve with one right-hand side.</summary>
    public abstract double SolveCost(bool real);

    public abstract double FactorBytes(bool real);

    /// <summary>The memory that finding a determinant takes.</summary>
    public virtual double DeterminantBytes(bool real) => FactorBytes(real);

    /// <summary>The cost by which plans are compared: a factorization and a typical number of solves.</summary>
    public double TypicalCost(bool real = true) => FactorCost(real) + (TypicalSolves * SolveCost(real));

    /// <summary>A plan for combinations that differ only in the given matrices, if this method has one.</summary>
    public virtual SharedPlan? Share(IReadOnlyList<Coefficient> thin) => null;

    /// <summary>The factors of Σ weights[i]·matrices[i], for this plan's matrices: real ones if the sum is real.</summary>
    public IFactorization Factor(IReadOnlyList<Coefficient> matrices, Complex[] weights)
    {
        var sum = WeightedSum.Of(matrices, weights, ToleratedSpread, IsSymmetric);
        return sum.Unscaled(Combination.IsReal(weights, matrices) ? Factor<double>(sum) : Factor<Complex>(sum));
    }

    /// <summary>The factors of the scaled sum.</summary>
    public abstract IFactorization Factor<T>(WeightedSum sum)
        where T : unmanaged, INumberBase<T>;

    /// <summary>A logarithm of the determinant of Σ weights[i]·matrices[i], for this plan's matrices.</summary>
    public Complex LogDeterminant(IReadOnlyList<Coefficient> matrices, Complex[] weights)
    {
        var sum = WeightedSum.Of(matrices, weights, ToleratedSpread, IsSymmetric);
        return sum.Unscaled(Combination.IsReal(weights, matrices) ? LogDeterminant<double>(sum) : LogDeterminant<Complex>(sum));
    }

    /// <summary>That of the scaled sum. A plan that can find it without keeping the factors does so.</summary>
    protected virtual Complex LogDeterminant<T>(WeightedSum sum)
        where T : unmanaged, INumberBase<T>
    {
        using var factors = Factor<T>(sum);
        return factors.LogDeterminant();
    }

    /// <summary>Refuses factors that cannot fit. Asking for the memory's size takes longer than factoring a small matrix.</summary>
    public static void RequireMemory(double bytes, int order)
    {
        if (bytes < 1e7 || bytes <= Memory.Available)
            return;
        throw new TwoparException(
            FormattableString.Invariant($"Factoring matrices of order {order} needs about {bytes / 1e9:0.0} GB here, ")
            + FormattableString.Invariant($"past the limit of {Memory.Available / 1e9:0.0} GB of memory. ")
            + "Use a smaller or sparser problem, or a machine with more memory.");
    }

    /// <summary>The bytes of an entry.</summary>
    protected static double Size(bool real) => real ? 8 : 16;

    /// <summary>The real operations in a multiplication and an addition.</summary>
    protected static double Flops(bool real) => real ? 2 : 8;
}

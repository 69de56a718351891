namespace Twopar.LinearAlgebra;

/// <summary>
/// Factors combinations that differ only in thin matrices, those with few nonzero rows, over one large factorization. The lines that
/// these touch are eliminated last, so that each combination has only a small Schur complement of its own. That saves what
/// Woodbury's formula does, but is Gaussian elimination with pivoting, and so stays stable where the common part is singular.
/// </summary>
internal abstract class SharedPlan(IReadOnlyList<Coefficient> thin, int kept)
{
    /// <inheritdoc cref="FactorPlan.IsSymmetric"/>
    public virtual bool IsSymmetric => false;

    protected IReadOnlyList<Coefficient> Thin => thin;

    /// <summary>The modelled seconds of factoring some combinations, and of a typical number of solves with each.</summary>
    public double TypicalCost(bool commonIsReal, int count) => CommonCost(commonIsReal)
        + (count * (DensePlan.FactorCost(kept, real: false, IsSymmetric) + (FactorPlan.TypicalSolves * SolveCost(commonIsReal))));

    /// <summary>The factors of common + Σ w_k·thin_k, all scaled as the common part is, for each list of weights.</summary>
    public abstract IFactorization[] Factor<T>(WeightedSum common, IReadOnlyList<Complex[]> thinWeights)
        where T : unmanaged, INumberBase<T>;

    protected abstract double CommonCost(bool real);

    protected abstract double SolveCost(bool real);

    /// <summary>The factors of parts[0] + Σ w_k·parts[k + 1].</summary>
    protected IFactorization FactorComplement(Coefficient[] parts, Complex[] thinWeights) =>
        new DensePlan(parts, IsSymmetric).Factor(parts, [Complex.One, .. thinWeights]);

    /// <summary>Some rows of a matrix that is scaled as the common part is.</summary>
    protected static Coefficient ScaledRows(Coefficient a, int[] rows, WeightedSum common) => a.SelectRows(rows).Scaled(
        Array.ConvertAll(rows, i => common.RowScales?[i] ?? 1), common.ColumnScales ?? [.. Enumerable.Repeat(1.0, a.ColumnCount)]);
}

namespace Twopar.LinearAlgebra;

/// <summary>
/// Factors combinations that differ only in thin matrices, those with few nonzero rows, over one large factorization. The lines that
/// these touch are eliminated last, so that each combination has only a small Schur complement of its own. That saves what
/// Woodbury's formula does, but is Gaussian elimination with pivoting, and so stays stable where the common part is singular.
/// </summary>
internal abstract class SharedPlan(IReadOnlyList<Coefficient> thin, int kept)
{
    protected IReadOnlyList<Coefficient> Thin => thin;

    /// <summary>The modelled seconds of factoring some combinations, and of a typical number of solves with each.</summary>
    public double TypicalCost(bool commonIsReal, int count) => CommonCost(commonIsReal)
        + (count * (DensePlan.FactorCost(kept, real: false) + (FactorPlan.TypicalSolves * SolveCost(commonIsReal))));

    /// <summary>The factors of common + diag(RowScales) Σ w_k·thin_k, for each list of weights.</summary>
    public abstract IFactorization[] Factor<T>(WeightedSum common, IReadOnlyList<Complex[]> thinWeights)
        where T : unmanaged, INumberBase<T>;

    protected abstract double CommonCost(bool real);

    protected abstract double SolveCost(bool real);

    /// <summary>The factors of parts[0] + Σ w_k·parts[k + 1].</summary>
    protected static IFactorization FactorComplement(Coefficient[] parts, Complex[] thinWeights) =>
        new DensePlan(parts).Factor(parts, [Complex.One, .. thinWeights]);

    /// <summary>Some rows of diag(scales) A.</summary>
    protected static Coefficient ScaledRows(Coefficient a, int[] rows, double[]? scales) =>
        a.SelectRows(rows).Scaled(Array.ConvertAll(rows, i => scales?[i] ?? 1), [.. Enumerable.Repeat(1.0, a.ColumnCount)]);
}

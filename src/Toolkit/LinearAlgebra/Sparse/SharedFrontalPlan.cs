namespace Twopar.LinearAlgebra;

/// <summary>Shares a multifrontal factorization whose last front holds every unknown that a thin matrix touches.</summary>
internal sealed class SharedFrontalPlan(FrontalPlan plan, IReadOnlyList<Coefficient> thin, int kept) : SharedPlan(thin, kept)
{
    public override bool IsSymmetric => plan.IsSymmetric;

    public override IFactorization[] Factor<T>(WeightedSum common, IReadOnlyList<Complex[]> thinWeights)
    {
        var factors = plan.Eliminate<T>(common);
        var size = factors.Complement.Rows;
        int[] rows = factors.RowOrder[^size..], columns = factors.ColumnOrder[^size..];
        Coefficient[] parts = [Coefficient.Of(factors.Complement), .. Thin.Select(a => ScaledRows(a, rows, common).SelectColumns(columns))];
        var results = new IFactorization[thinWeights.Count];
        Compute.For(results.Length, k => results[k] = new FrontalFactorization<T>(factors, FactorComplement(parts, thinWeights[k])));
        return results;
    }

    protected override double CommonCost(bool real) => plan.FactorCost(real);

    protected override double SolveCost(bool real) => plan.SolveCost(real);
}

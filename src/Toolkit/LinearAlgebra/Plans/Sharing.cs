namespace Twopar.LinearAlgebra;

/// <summary>One large factorization: the indices of the combinations that it serves, and its own weights.</summary>
internal sealed record FactorGroup(int[] Members, Complex[] Weights, bool IsShared);

/// <summary>Finds the thin matrices of a problem, and the combinations that are better off with one factorization between them.</summary>
internal sealed class Sharing
{
    /// <summary>The share of a factorization that the second analysis is taken to cost.</summary>
    private const double Overhead = 0.2;

    private readonly Coefficient[] matrices;
    private readonly FactorPlan plan;
    private readonly bool[] isThin;
    private readonly Lazy<SharedPlan?> shared;

    public Sharing(Coefficient[] matrices, FactorPlan plan)
    {
        var most = matrices[0].RowCount / 8;
        (this.matrices, this.plan, isThin) = (matrices, plan, Array.ConvertAll(matrices, matrix => matrix.NonzeroRows.Length <= most));
        Coefficient[] thin = [.. matrices.Where((_, k) => isThin[k])];
        shared = new(() => thin.All(matrix => matrix.IsZero) ? null : plan.Share(thin));
    }

    /// <summary>The indices of the combinations, in groups that share a factorization or have one member.</summary>
    public List<FactorGroup> Group(IReadOnlyList<Complex[]> weights)
    {
        var (groups, left) = (new List<FactorGroup>(), Enumerable.Range(0, weights.Count).ToList());
        while (left.Count > 0)
        {
            var common = Common(weights[left[0]]);
            int[] members = [.. left.Where(k => Common(weights[k]).SequenceEqual(common))];
            left.RemoveAll(members.Contains);
            if (Pays(common, [.. members.Select(k => weights[k])]))
                groups.Add(new(members, common, IsShared: true));
            else
                groups.AddRange(members.Select(k => new FactorGroup([k], weights[k], IsShared: false)));
        }

        return groups;
    }

    /// <summary>The factors of one group.</summary>
    public IFactorization[] Factor(Complex[][] weights)
    {
        // Scales from the common part alone suit every member, however large the weight of a thin matrix is in another.
        var common = WeightedSum.Of(matrices, Common(weights[0]), toleratedSpread: 0, shared.Value!.IsSymmetric);
        var thinWeights = Array.ConvertAll(weights, combination => combination.Where((_, k) => isThin[k]).ToArray());
        var factors = IsReal(common.Weights)
            ? shared.Value.Factor<double>(common, thinWeights)
            : shared.Value.Factor<Complex>(common, thinWeights);
        return Array.ConvertAll(factors, common.Unscaled);
    }

    /// <summary>The weights without those of the thin matrices.</summary>
    private Complex[] Common(Complex[] weights) => [.. weights.Select((weight, k) => isThin[k] ? Complex.Zero : weight)];

    private bool Pays(Complex[] common, Complex[][] weights) =>
        (weights.Length > 1 || (IsReal(common) && !IsReal(weights[0])))
        && shared.Value?.TypicalCost(IsReal(common), weights.Length) + (Overhead * plan.FactorCost(real: true))
            < weights.Sum(combination => plan.TypicalCost(IsReal(combination)));

    private bool IsReal(Complex[] weights) => Combination.IsReal(weights, matrices);
}

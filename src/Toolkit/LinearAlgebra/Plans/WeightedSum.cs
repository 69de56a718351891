using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The matrix that a plan is to factor: diag(RowScales) Σ Weights[i]·A_i.</summary>
/// <param name="Weights">One for each of the plan's matrices.</param>
/// <param name="RowScales">Powers of two, or null for none.</param>
/// <param name="TinyPivot">What takes the place of a zero pivot: a rounding error of the scaled matrix.</param>
internal sealed record WeightedSum(Complex[] Weights, double[]? RowScales, double TinyPivot)
{
    /// <summary>A pivot below this counts as zero, since its reciprocal is about to overflow.</summary>
    public const double LeastPivot = 1e-290;

    /// <summary>Scales the rows of Σ |w|·|A| to sums near 1, unless they are within the tolerated ratio of each other already.</summary>
    public static WeightedSum Of(IReadOnlyList<Coefficient> matrices, Complex[] weights, double toleratedSpread)
    {
        var terms = new List<(double, Coefficient)>();
        for (var k = 0; k < weights.Length; k++)
            if (weights[k] != Complex.Zero)
                terms.Add((weights[k].Magnitude, matrices[k]));

        var bound = Extremes.Bound(terms, rows: true);
        if (bound.Most == 0)
            return new(weights, null, Scalar.Roundoff);
        if (bound.Spread <= toleratedSpread && bound.Most is > 1e-50 and < 1e50)
            return new(weights, null, Scalar.Roundoff * bound.Most);
        return new(weights, Reciprocals(Magnitudes.Sums(terms).Rows), Scalar.Roundoff);
    }

    /// <summary>The scaled sum of sparse matrices, on the union of their patterns.</summary>
    [MethodImpl(Simd.Hot)]
    public SparseCoefficient<T> ToSparse<T>(IReadOnlyList<Coefficient> matrices)
        where T : unmanaged, INumberBase<T>
    {
        var sum = Combination.ToSparse<T>(Combination.Terms(Weights, matrices));
        for (var i = 0; i < RowScales?.Length; i++)
            for (var p = sum.RowStarts[i]; p < sum.RowStarts[i + 1]; p++)
                sum.Values[p] = Scalar.Times(sum.Values[p], RowScales[i]);
        return sum;
    }

    public Dense<T> ToDense<T>(IReadOnlyList<Coefficient> matrices)
        where T : unmanaged, INumberBase<T>
    {
        var sum = Combination.ToDense<T>(Combination.Terms(Weights, matrices));
        ScaledFactorization.ScaleRows(sum, RowScales);
        return sum;
    }

    /// <summary>Turns factors of the scaled sum into factors of the sum.</summary>
    public IFactorization Unscaled(IFactorization factors) => RowScales is null ? factors : new ScaledFactorization(factors, RowScales);

    /// <summary>Overwrites each sum with a power of two near its reciprocal. An empty row is treated as the largest.</summary>
    private static double[] Reciprocals(double[] sums)
    {
        var largest = Extremes.Of(sums).Most;
        foreach (ref var sum in sums.AsSpan())
            sum = PowerOfTwo.Normalizing(sum > 0 ? sum : largest);
        return sums;
    }
}

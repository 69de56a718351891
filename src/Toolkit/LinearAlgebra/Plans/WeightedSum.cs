using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The matrix that a plan is to factor: diag(RowScales) Σ Weights[i]·A_i, with the columns scaled alike if symmetric.</summary>
/// <param name="Weights">One for each of the plan's matrices.</param>
/// <param name="RowScales">Powers of two, or null for none.</param>
/// <param name="TinyPivot">What takes the place of a zero pivot: a rounding error of the scaled matrix.</param>
/// <param name="IsSymmetric">Whether it is to stay symmetric.</param>
internal sealed record WeightedSum(Complex[] Weights, double[]? RowScales, double TinyPivot, bool IsSymmetric = false)
{
    /// <summary>A pivot below this counts as zero, since its reciprocal is about to overflow.</summary>
    public const double LeastPivot = 1e-290;

    public double[]? ColumnScales => IsSymmetric ? RowScales : null;

    /// <summary>Scales the rows of Σ |w|·|A| to about 1, unless their sums are within the tolerated ratio of each other already.</summary>
    public static WeightedSum Of(IReadOnlyList<Coefficient> matrices, Complex[] weights, double toleratedSpread, bool symmetric)
    {
        var terms = new List<(double, Coefficient)>(weights.Length);
        for (var k = 0; k < weights.Length; k++)
            if (weights[k] != Complex.Zero)
                terms.Add((weights[k].Magnitude, matrices[k]));

        var bound = Extremes.Bound(terms, rows: true);
        if (bound.Most == 0)
            return new(weights, null, Scalar.Roundoff, symmetric);
        if (bound.Spread <= toleratedSpread && bound.Most is > 1e-50 and < 1e50)
            return new(weights, null, Scalar.Roundoff * bound.Most, symmetric);
        return new(weights, symmetric ? SymmetricScaling.Of(terms) : Reciprocals(Magnitudes.Sums(terms).Rows), Scalar.Roundoff, symmetric);
    }

    /// <summary>The scaled sum of sparse matrices, on the union of their patterns.</summary>
    [MethodImpl(Simd.Hot)]
    public SparseCoefficient<T> ToSparse<T>(IReadOnlyList<Coefficient> matrices)
        where T : unmanaged, INumberBase<T>
    {
        var sum = Combination.ToSparse<T>(Combination.Terms(Weights, matrices));
        for (var i = 0; i < RowScales?.Length; i++)
            for (var p = sum.RowStarts[i]; p < sum.RowStarts[i + 1]; p++)
                sum.Values[p] = Scalar.Times(sum.Values[p], IsSymmetric ? RowScales[i] * RowScales[sum.ColumnIndices[p]] : RowScales[i]);
        return sum;
    }

    public Dense<T> ToDense<T>(IReadOnlyList<Coefficient> matrices)
        where T : unmanaged, INumberBase<T>
    {
        var sum = Combination.ToDense<T>(Combination.Terms(Weights, matrices));
        Scale(sum);
        return sum;
    }

    /// <summary>The scaled sum of small matrices, on loan from the pool and on one core.</summary>
    [MethodImpl(Simd.Hot)]
    public unsafe Scratch<T> ToScratch<T>(IReadOnlyList<Coefficient> matrices)
        where T : unmanaged, INumberBase<T>
    {
        var n = matrices[0].RowCount;
        var sum = new Scratch<T>(n, n);
        sum.Matrix.Data.AsSpan(0, n * n).Clear();
        fixed (T* entries = sum.Matrix)
        {
            for (var k = 0; k < Weights.Length; k++)
            {
                var adder = new EntryAdder<T>(Scalar.From<T>(Weights[k]), entries, down: 1, across: n);
                if (Weights[k] != Complex.Zero)
                    matrices[k].Visit(ref adder);
            }
        }

        Scale(sum.Matrix);
        return sum;
    }

    /// <summary>Turns factors of the scaled sum into factors of the sum.</summary>
    public IFactorization Unscaled(IFactorization factors) =>
        RowScales is null ? factors : new ScaledFactorization(factors, RowScales, IsSymmetric);

    /// <summary>Turns the logarithm of the scaled sum's determinant into that of the sum.</summary>
    public Complex Unscaled(Complex logDeterminant) => logDeterminant - ScaledFactorization.LogScale(RowScales, IsSymmetric);

    [MethodImpl(Simd.Hot)]
    private void Scale<T>(Dense<T> sum)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < RowScales?.Length; j++)
        {
            var scale = ColumnScales?[j] ?? 1;
            var column = sum.Column(j);
            for (var i = 0; i < column.Length; i++)
                column[i] = Scalar.Times(column[i], RowScales[i] * scale);
        }
    }

    /// <summary>Overwrites each sum with a power of two near its reciprocal. An empty row is treated as the largest.</summary>
    private static double[] Reciprocals(double[] sums)
    {
        var largest = Extremes.Of(sums).Most;
        foreach (ref var sum in sums.AsSpan())
            sum = PowerOfTwo.Normalizing(sum > 0 ? sum : largest);
        return sums;
    }
}

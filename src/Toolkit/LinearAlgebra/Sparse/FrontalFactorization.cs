namespace Twopar.LinearAlgebra;

/// <summary>
/// A multifrontal factorization: factors that may be shared, and those of its own Schur complement if unknowns were kept.
/// </summary>
internal sealed unsafe class FrontalFactorization<T> : FactorizationBase
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The bytes in a row of the right-hand sides of one pass over the factors, with which a front stays in the cache.</summary>
    private const int BatchBytes = 256;

    private readonly FrontalFactors<T> factors;
    private readonly IFactorization? complement;

    public FrontalFactorization(FrontalFactors<T> factors, IFactorization? complement = null)
        : base(factors.RowOrder.Length, !Scalar.IsComplex<T>() && complement?.IsReal != false)
    {
        (this.factors, this.complement, IsSingular) = (factors, complement, factors.IsSingular || complement?.IsSingular == true);
        factors.Retain();
    }

    protected override void Substitute<TVector>(Dense<TVector> b, bool transpose)
    {
        for (int first = 0, most = BatchBytes / sizeof(TVector); first < b.Columns; first += most)
        {
            var batch = b.ColumnRange(first, Math.Min(most, b.Columns - first));
            var bytes = batch.Columns * sizeof(TVector);
            if (bytes == sizeof(T))
                Substitute<TVector, OneSide<T>>(batch, transpose);
            else if (bytes <= sizeof(Simd128) || Simd.Path == SimdPath.Portable)
                Substitute<TVector, ManySides<T, Simd128>>(batch, transpose);
            else if (bytes <= sizeof(Simd256) || Simd.Path == SimdPath.Avx2)
                Substitute<TVector, ManySides<T, Simd256>>(batch, transpose);
            else
                Substitute<TVector, ManySides<T, Simd512>>(batch, transpose);
        }
    }

    protected override Complex FindLogDeterminant() => factors.LogDeterminant() + (complement?.LogDeterminant() ?? Complex.Zero);

    protected override int? CountNegativeEigenvalues() =>
        factors.NegativeEigenvalues() + (complement is null ? 0 : complement.NegativeEigenvalues);

    protected override void Release()
    {
        complement?.Dispose();
        factors.Release();
    }

    private void Substitute<TVector, TSides>(Dense<TVector> b, bool transpose)
        where TVector : unmanaged, INumberBase<TVector>
        where TSides : unmanaged, ISides<TSides, T>
    {
        var groups = Chunks.Count(b.Columns * sizeof(TVector), sizeof(TSides));
        using var scratch = SideGroups<TSides>.Rent(Size, groups);
        fixed (double* memory = scratch.Matrix)
        {
            var x = new SideGroups<TSides>(SideGroups<TSides>.Aligned(memory), Size, groups);
            x.Load(b, transpose ? factors.ColumnOrder : factors.RowOrder);
            factors.Forward(x, transpose);
            if (complement is not null)
            {
                var rows = Indices.Range(factors.Complement.Rows);
                var kept = Dense<TVector>.Uninitialized(rows.Length, b.Columns);
                x.Store(rows, kept);
                complement.Solve(kept, transpose ? Op.Transpose : Op.None);
                x.Load(kept, rows);
            }

            factors.Backward(x, transpose);
            x.Store(transpose ? factors.RowOrder : factors.ColumnOrder, b);
        }
    }
}

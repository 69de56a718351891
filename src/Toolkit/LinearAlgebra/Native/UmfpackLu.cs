namespace Twopar.LinearAlgebra;

/// <summary>Factors that UMFPACK holds. Its solves only read them, so they may run side by side.</summary>
internal sealed class UmfpackLu<T>(int size, UmfpackObject factors) : FactorizationBase(size, !Scalar.IsComplex<T>())
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The factors of the matrix whose columns are the rows of <paramref name="columns"/>, or null if it is singular.</summary>
    public static IFactorization? TryFactor(SparseCoefficient<T> columns, UmfpackObject analysis) =>
        Umfpack.Factor(columns, analysis) is { } factors ? new UmfpackLu<T>(columns.RowCount, factors) : null;

    protected override void Substitute<TVector>(Dense<TVector> b, bool transpose) =>
        ComplexSides.Solve<T, TVector>(b, sides => Compute.For(sides.Columns, j => Umfpack.Solve(factors, sides.Column(j), transpose)));

    protected override Complex FindLogDeterminant() => Umfpack.LogDeterminant(factors, Scalar.IsComplex<T>());

    protected override void Release() => factors.Dispose();
}

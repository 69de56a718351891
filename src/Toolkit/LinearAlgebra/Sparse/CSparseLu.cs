using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CSparse.Factorization;
using CSparse.Storage;
using ComplexLu = CSparse.Complex.Factorization.SparseLU;
using RealLu = CSparse.Double.Factorization.SparseLU;

namespace Twopar.LinearAlgebra;

/// <summary>CSparse's left-looking LU with partial pivoting.</summary>
internal sealed class CSparseLu<T> : FactorizationBase
    where T : unmanaged, INumberBase<T>
{
    private readonly ISparseFactorization<T> lu;
    private readonly Complex logDeterminant;

    private CSparseLu(int size, ISparseFactorization<T> lu, Complex logDeterminant)
        : base(size, !Scalar.IsComplex<T>()) => (this.lu, this.logDeterminant) = (lu, logDeterminant);

    /// <summary>The factors of the matrix whose columns are the rows of <paramref name="columns"/>, or null if it is singular.</summary>
    public static IFactorization? TryFactor(SparseCoefficient<T> columns, int[] order)
    {
        if (CSparseCalls.Factor(columns, order) is not (ISparseFactorization<T> lu, CompressedColumnStorage<T> upper, var rowSteps))
            return null;
        var pivots = Array.ConvertAll(upper.ColumnPointers[1..], end => upper.Values[end - 1]);
        if (Array.Exists(pivots, pivot => Scalar.Abs1(pivot) < WeightedSum.LeastPivot))
            return null;

        var determinant = new PivotProduct();
        determinant.Include<T>(Array.ConvertAll(pivots, Mixed.Reciprocal));
        if (Indices.IsOdd(rowSteps) != Indices.IsOdd(order))
            determinant.Negate();
        return new CSparseLu<T>(order.Length, lu, determinant.Logarithm);
    }

    protected override void Substitute<TVector>(Dense<TVector> b, bool transpose) => ComplexSides.Solve<T, TVector>(b, sides =>
    {
        // CSparse's transposed solve is the adjoint one, and all its solves share one work vector.
        if (transpose)
            Conjugate(sides);
        lock (lu)
        {
            for (var j = 0; j < sides.Columns; j++)
            {
                if (transpose)
                    CSparseCalls.SolveAdjoint(lu, sides.Column(j));
                else
                    lu.Solve(sides.Column(j).ToArray(), sides.Column(j));
            }
        }

        if (transpose)
            Conjugate(sides);
    });

    protected override Complex FindLogDeterminant() => logDeterminant;

    protected override void Release()
    {
    }
}

/// <summary>What CSparse offers for each type on its own. It has no determinant, so U and the row order are read from its fields.</summary>
file sealed class CSparseCalls : IProgress<double>
{
    public static (object Lu, object Upper, int[] RowSteps)? Factor(SparseCoefficient columns, int[] order)
    {
        var (n, starts, rows) = (columns.RowCount, columns.RowStarts, columns.ColumnIndices);
        try
        {
            if (columns is SparseCoefficient<double> real)
            {
                var realLu = RealLu.Create(new CSparse.Double.SparseMatrix(n, n, real.Values, rows, starts), order, 1, new CSparseCalls());
                return (realLu, Upper(realLu), RowSteps(realLu));
            }

            var values = ((SparseCoefficient<Complex>)columns).Values;
            var lu = ComplexLu.Create(new CSparse.Complex.SparseMatrix(n, n, values, rows, starts), order, 1, new CSparseCalls());
            return (lu, Upper(lu), RowSteps(lu));
        }
        catch (Exception noPivot) when (noPivot.GetType() == typeof(Exception))
        {
            return null;
        }
    }

    public static void SolveAdjoint<T>(object lu, Span<T> x)
        where T : unmanaged
    {
        if (lu is RealLu real)
            real.SolveTranspose(MemoryMarshal.Cast<T, double>(x).ToArray(), MemoryMarshal.Cast<T, double>(x));
        else
            ((ComplexLu)lu).SolveTranspose(MemoryMarshal.Cast<T, Complex>(x).ToArray(), MemoryMarshal.Cast<T, Complex>(x));
    }

    public void Report(double value) => Compute.ThrowIfCancelled();

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "U")]
    private static extern ref CompressedColumnStorage<double> Upper(RealLu lu);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "U")]
    private static extern ref CompressedColumnStorage<Complex> Upper(ComplexLu lu);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "pinv")]
    private static extern ref int[] RowSteps(RealLu lu);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "pinv")]
    private static extern ref int[] RowSteps(ComplexLu lu);
}

using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A multifrontal factorization: factors that may be shared, and those of its own Schur complement if unknowns were kept.
/// </summary>
internal sealed class FrontalLu<T> : FactorizationBase
    where T : unmanaged, INumberBase<T>
{
    private readonly FrontalFactors<T> factors;
    private readonly IFactorization? complement;

    public FrontalLu(FrontalFactors<T> factors, IFactorization? complement = null)
        : base(factors.RowOrder.Length, !Scalar.IsComplex<T>() && complement?.IsReal != false)
    {
        (this.factors, this.complement, IsSingular) = (factors, complement, factors.IsSingular || complement?.IsSingular == true);
        factors.Retain();
    }

    protected override void Substitute<TVector>(Dense<TVector> b, bool transpose)
    {
        // Real factors see a complex column as two real ones.
        var columns = typeof(T) == typeof(TVector) ? b.Columns : 2 * b.Columns;
        using var scratch = new Scratch<T>(Size, columns);
        var x = scratch.Matrix;
        Load(b, transpose ? factors.ColumnOrder : factors.RowOrder, x);
        factors.Forward(x, transpose);
        if (complement is not null)
        {
            var (kept, rows) = (Dense<TVector>.Uninitialized(factors.Complement.Rows, b.Columns), Indices.Range(factors.Complement.Rows));
            var tail = x.Block(Size - kept.Rows, 0, kept.Rows, columns);
            Store(tail, rows, kept);
            complement.Solve(kept, transpose ? Op.Transpose : Op.None);
            Load(kept, rows, tail);
        }

        factors.Backward(x, transpose);
        Store(x, transpose ? factors.RowOrder : factors.ColumnOrder, b);
    }

    protected override Complex FindLogDeterminant() => factors.LogDeterminant() + (complement?.LogDeterminant() ?? Complex.Zero);

    protected override void Release()
    {
        complement?.Dispose();
        factors.Release();
    }

    [MethodImpl(Simd.Hot)]
    private static void Load<TVector>(Dense<TVector> b, int[] rows, Dense<T> x)
        where TVector : unmanaged, INumberBase<TVector>
    {
        if (b is Dense<T> same)
        {
            Indices.Gather(same, rows, x);
            return;
        }

        for (var j = 0; j < b.Columns; j++)
        {
            var source = b.Column(j);
            Span<T> real = x.Column(2 * j), imaginary = x.Column((2 * j) + 1);
            for (var i = 0; i < rows.Length; i++)
                (real[i], imaginary[i]) = (Scalar.From<T>(Scalar.Real(source[rows[i]])), Scalar.From<T>(Scalar.Imaginary(source[rows[i]])));
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Store<TVector>(Dense<T> x, int[] rows, Dense<TVector> b)
        where TVector : unmanaged, INumberBase<TVector>
    {
        if (b is Dense<T> same)
        {
            Indices.Scatter(x, rows, same);
            return;
        }

        for (var j = 0; j < b.Columns; j++)
        {
            var target = b.Column(j);
            Span<T> real = x.Column(2 * j), imaginary = x.Column((2 * j) + 1);
            for (var i = 0; i < rows.Length; i++)
                target[rows[i]] = Scalar.From<TVector>(new(Scalar.Real(real[i]), Scalar.Real(imaginary[i])));
        }
    }
}

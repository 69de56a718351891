using System.Runtime.CompilerServices;

namespace Twopar.LinearAlgebra;

/// <summary>The factors P A = L U of a dense square matrix.</summary>
internal sealed class DenseLu<T> : IFactorization
    where T : unmanaged, INumberBase<T>
{
    private readonly Dense<T> factors;
    private readonly int[] pivots;
    private int disposed;

    /// <summary>Factors <paramref name="a"/> in place, and keeps it.</summary>
    public DenseLu(Dense<T> a)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, a.Rows);
        (factors, pivots) = (a, new int[a.Rows]);
        IsSingular = Lu.Factor(a, pivots) > 0;
        if (IsSingular)
            ReplaceZeroPivots();
    }

    /// <summary>The matrix that was factored, if it is on loan. Disposing the factors returns it.</summary>
    public Scratch<T>? Loan { private get; init; }

    public bool IsReal => !Scalar.IsComplex<T>();

    public bool IsSingular { get; }

    public void Solve<TSide>(Dense<TSide> b, Op op = Op.None)
        where TSide : unmanaged, INumberBase<TSide>
    {
        ObjectDisposedException.ThrowIf(disposed != 0, this);
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, factors.Rows);
        if (typeof(TSide) == typeof(T))
        {
            Substitute(Unsafe.As<Dense<TSide>, Dense<T>>(ref b), op);
            return;
        }

        if (!IsReal)
            throw new InvalidOperationException("Complex factors need complex right-hand sides.");
        var sides = Unsafe.As<Dense<TSide>, Dense<Complex>>(ref b);
        var parts = ComplexParts.Split(sides);
        Solve(parts, op);
        ComplexParts.Merge(Complex.One, parts, Complex.Zero, sides);
    }

    public Complex LogDeterminant()
    {
        ObjectDisposedException.ThrowIf(disposed != 0, this);
        var determinant = new PivotProduct();
        determinant.IncludeLu(factors, pivots);
        return determinant.Logarithm;
    }

    /// <summary>An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁). Both norms come from the factors, so that factoring pays nothing for it.</summary>
    public double ReciprocalCondition()
    {
        if (pivots.Length == 0 || IsSingular)
            return IsSingular ? 0 : 1;
        var condition = OneNorm.Estimate<T>(pivots.Length, Multiply) * OneNorm.Estimate<T>(pivots.Length, Substitute);
        return condition > 0 ? Math.Min(1, 1 / condition) : 0;
    }

    public void Dispose()
    {
        if (Loan is { } memory && Interlocked.Exchange(ref disposed, 1) == 0)
            memory.Dispose();
    }

    private void Substitute(Dense<T> b, Op op)
    {
        var plain = op == Op.None;
        if (plain)
            Lu.Permute(b, pivots);
        Triangular.Solve(factors, upper: !plain, unitDiagonal: plain, op, b);
        Triangular.Solve(factors, upper: plain, unitDiagonal: !plain, op, b);
        if (!plain)
            Lu.Permute(b, pivots, transpose: true);
    }

    /// <summary>x ← A x, or Aᴴx, for one column.</summary>
    private void Multiply(Dense<T> vector, Op op)
    {
        var x = vector.Column(0);
        if (op == Op.None)
        {
            for (var j = 0; j < x.Length; j++)
            {
                Vectors.Axpy(x[j], factors.Column(j)[..j], x);
                x[j] *= factors[j, j];
            }

            for (var j = x.Length - 1; j >= 0; j--)
                Vectors.Axpy(x[j], factors.Column(j)[(j + 1)..], x[(j + 1)..]);
            Lu.Permute(vector, pivots, transpose: true);
        }
        else
        {
            Lu.Permute(vector, pivots);
            for (var j = 0; j < x.Length; j++)
                x[j] += Vectors.Dot<T>(factors.Column(j)[(j + 1)..], x[(j + 1)..]);
            for (var j = x.Length - 1; j >= 0; j--)
                x[j] = Vectors.Dot<T>(factors.Column(j)[..(j + 1)], x);
        }
    }

    /// <summary>A zero pivot becomes a rounding error of its column of U, or of all U if the column is zero.</summary>
    private void ReplaceZeroPivots()
    {
        var sizes = new double[pivots.Length];
        for (var j = 0; j < sizes.Length; j++)
            sizes[j] = Vectors.LargestPart<T>(factors.Column(j)[..(j + 1)]);
        var overall = Vectors.LargestPart<double>(sizes) is > 0 and var largest ? largest : 1;
        for (var j = 0; j < sizes.Length; j++)
        {
            if (factors[j, j] == T.Zero)
                factors[j, j] = Scalar.From<T>(Math.Max(Scalar.Roundoff * (sizes[j] > 0 ? sizes[j] : overall), 1e-300));
        }
    }
}

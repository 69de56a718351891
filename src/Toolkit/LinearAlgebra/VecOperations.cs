namespace Twopar.LinearAlgebra;

/// <summary>Products and solves on <see cref="Vec"/>, each in real arithmetic where all its operands are real.</summary>
internal static class VecOperations
{
    /// <summary>op(A) x.</summary>
    public static Vec Times(this Coefficient matrix, Vec x, Op op = Op.None)
    {
        var y = Vec.Uninitialized(op == Op.None ? matrix.RowCount : matrix.ColumnCount, matrix.IsReal && x.IsReal);
        if (y.IsReal)
            matrix.Multiply(1, x.As<double>(), 0, y.As<double>(), op);
        else
            matrix.Multiply(Complex.One, x.As<Complex>(), Complex.Zero, y.As<Complex>(), op);
        return y;
    }

    /// <summary>y += factor · op(A) x.</summary>
    public static Vec AddProduct(this Vec y, Complex factor, Coefficient matrix, Vec x, Op op = Op.None)
    {
        if (y.IsReal && matrix.IsReal && x.IsReal && factor.Imaginary == 0)
            matrix.Multiply(factor.Real, x.As<double>(), 1, y.As<double>(), op);
        else
            matrix.Multiply(factor, x.As<Complex>(), Complex.One, y.Widen().As<Complex>(), op);
        return y;
    }

    /// <summary>op(A)⁻¹ b, as a new vector.</summary>
    public static Vec Solve(this IFactorization factors, Vec b, Op op = Op.None) => factors.SolveInPlace(b.Copy(), op);

    /// <summary>One round of inverse iteration on AᴴA from a right vector, which leads to the last singular vectors.</summary>
    public static (Vec Right, Vec Left) SingularPair(this IFactorization factors, Vec start)
    {
        var left = factors.Solve(start, Op.Adjoint).Normalize();
        var right = factors.Solve(left).Normalize();
        return (right, factors.Solve(right, Op.Adjoint).Normalize());
    }

    /// <summary>op(A)⁻¹ b, written over b.</summary>
    public static Vec SolveInPlace(this IFactorization factors, Vec b, Op op = Op.None)
    {
        if (factors.IsReal && b.IsReal)
            factors.Solve(b.As<double>(), op);
        else
            factors.Solve(b.Widen().As<Complex>(), op);
        return b;
    }
}

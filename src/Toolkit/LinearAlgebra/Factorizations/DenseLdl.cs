namespace Twopar.LinearAlgebra;

/// <summary>The factors P A Pᵀ = L D Lᵀ of a dense symmetric matrix, which is one front whose lines are all complete.</summary>
internal sealed unsafe class DenseLdl<T> : FactorizationBase
    where T : unmanaged, INumberBase<T>
{
    private readonly Dense<T> lower;
    private readonly InverseDiagonal<T> diagonal;
    private readonly int[] order;

    /// <summary>Factors <paramref name="a"/> in place, and keeps it.</summary>
    public DenseLdl(Dense<T> a, double tinyPivot)
        : base(a.Rows, !Scalar.IsComplex<T>())
    {
        (lower, order) = (a, Indices.Range(a.Rows));
        fixed (T* entries = a)
        {
            var front = new LdlFront<T>(new(entries, a), a.Rows, order, tinyPivot);
            front.Eliminate();
            (diagonal, IsSingular) = (new(front, new T[a.Rows]), front.IsSingular);
        }
    }

    protected override void Substitute<TVector>(Dense<TVector> b, bool transpose) => ComplexSides.Solve<T, TVector>(b, sides =>
    {
        using var scratch = new Scratch<T>(Size, sides.Columns);
        var x = scratch.Matrix;
        Indices.Gather(sides, order, x);
        Triangular.Solve(lower, upper: false, unitDiagonal: true, Op.None, x);
        for (var j = 0; j < x.Columns; j++)
            fixed (T* column = x.Column(j))
                diagonal.Apply((OneSide<T>*)column);
        Triangular.Solve(lower, upper: false, unitDiagonal: true, Op.Transpose, x);
        Indices.Scatter(x, order, sides);
    });

    protected override Complex FindLogDeterminant()
    {
        var determinant = new PivotProduct();
        diagonal.IncludeIn(determinant);
        return determinant.Logarithm;
    }

    protected override int? CountNegativeEigenvalues() => diagonal.NegativeEigenvalues();

    protected override void Release()
    {
    }
}

using Twopar.Branches;
using Twopar.LinearAlgebra;

namespace Twopar.Solvers;

/// <summary>
/// One nonlinear term g(λ)·N within a <see cref="Linearization"/>. N = U V, where U selects N's nonzero rows.
/// With a <see cref="Range"/> Q, the factors are U Q and QᴴV instead.
/// </summary>
internal sealed class Coupling
{
    private readonly int before;
    private readonly int after;

    /// <param name="pencil">The term's pencil.</param>
    /// <param name="matrix">N.</param>
    /// <param name="before">The product of the earlier terms' branch counts.</param>
    /// <param name="after">The product of the later terms' branch counts.</param>
    /// <param name="offset">Where this term's Y starts in the state.</param>
    public Coupling(ReducedPencil pencil, Coefficient matrix, int before, int after, long offset)
    {
        (Pencil, Matrix, this.before, this.after, Offset) = (pencil, matrix, before, after, offset);
        Rows = matrix.NonzeroRows;
        V = Rows.Length == matrix.RowCount ? matrix : matrix.SelectRows(Rows);
        Unit = Rows.Length == 0 ? 1 : 1 / SmallSystems.Reciprocal(matrix.Norm);
    }

    public ReducedPencil Pencil { get; }

    public Coefficient Matrix { get; }

    public int[] Rows { get; }

    public Coefficient V { get; }

    /// <summary>An orthonormal basis of V's range, if its rows are known to be dependent.</summary>
    public Coefficient? Range { get; init; }

    /// <summary>The number of rows of Y.</summary>
    public int Height => Range?.ColumnCount ?? Rows.Length;

    /// <summary>About ‖N‖. V X and Y are measured in it, so that they compare with X.</summary>
    public double Unit { get; }

    public long Offset { get; }

    /// <summary>The number of columns of Y.</summary>
    public int Width => before * (Pencil.Size - Pencil.Branches) * after;

    /// <summary>This term's Y within a state.</summary>
    public Dense<T> Y<T>(Dense<T> state)
        where T : unmanaged, INumberBase<T> => new(state.Data, state.Offset + (int)Offset, Height, Width, Height);

    /// <summary>V X, in units of <see cref="Unit"/>.</summary>
    public Dense<T> Trace<T>(Dense<T> x)
        where T : unmanaged, INumberBase<T>
    {
        var trace = Dense<T>.Uninitialized(Rows.Length, x.Columns);
        V.Multiply(Scalar.From<T>(1 / Unit), x, T.Zero, trace);
        return Range is null ? trace : Times(Range, trace, Op.Adjoint);
    }

    /// <summary>x += factor · Unit · U · rows.</summary>
    public void Spread<T>(double factor, Dense<T> rows, Dense<T> x)
        where T : unmanaged, INumberBase<T>
    {
        rows = Range is null ? rows : Times(Range, rows, Op.None);
        for (var j = 0; j < x.Columns; j++)
        {
            var source = rows.Column(j);
            var target = x.Column(j);
            if (source.Length == target.Length)
                Vectors.Axpy<T>(Scalar.From<T>(factor * Unit), source, target);
            else
                for (var i = 0; i < source.Length; i++)
                    target[Rows[i]] += Scalar.Times(source[i], factor * Unit);
        }
    }

    /// <summary>This term's branch in a column of X.</summary>
    public int BranchOf(int column) => column / after % Pencil.Branches;

    /// <summary>The column of X that differs from a given one in this term's branch alone.</summary>
    public int WithBranch(int column, int branch) => column + ((branch - BranchOf(column)) * after);

    /// <summary>(I ⊗ block ⊗ I)ᵀ: multiplying X or Y by it from the right applies the block along this term's axis.</summary>
    public Dense<Complex> Along(Dense<Complex> block)
    {
        var expanded = new Dense<Complex>(before * block.Columns * after, before * block.Rows * after);
        for (var a = 0; a < before; a++)
            for (var b = 0; b < after; b++)
                for (var p = 0; p < block.Rows; p++)
                    for (var q = 0; q < block.Columns; q++)
                        expanded[(((a * block.Columns) + q) * after) + b, (((a * block.Rows) + p) * after) + b] = block[p, q];
        return expanded;
    }

    private static Dense<T> Times<T>(Coefficient matrix, Dense<T> x, Op op)
        where T : unmanaged, INumberBase<T>
    {
        var product = Dense<T>.Uninitialized(op == Op.None ? matrix.RowCount : matrix.ColumnCount, x.Columns);
        matrix.Multiply(T.One, x, T.Zero, product, op);
        return product;
    }
}

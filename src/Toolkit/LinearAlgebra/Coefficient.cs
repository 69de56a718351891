using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics.LinearAlgebra;
using Twopar.LinearAlgebra;

namespace Twopar;

/// <summary>
/// A matrix of a problem: real or complex, dense or sparse, and immutable. Math.NET matrices convert to it implicitly.
/// </summary>
public abstract partial class Coefficient
{
    private protected Coefficient(int rows, int columns) => (RowCount, ColumnCount) = (rows, columns);

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>Whether the entries are stored as real numbers.</summary>
    public abstract bool IsReal { get; }

    /// <summary>Whether only the nonzero entries are stored.</summary>
    public abstract bool IsSparse { get; }

    /// <summary>The entry in a row and column, counted from zero.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The position is outside the matrix.</exception>
    public Complex this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(row);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, RowCount);
            ArgumentOutOfRangeException.ThrowIfNegative(column);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(column, ColumnCount);
            return At(row, column);
        }
    }

    /// <summary>A copy of a real Math.NET matrix.</summary>
    [return: NotNullIfNotNull(nameof(matrix))]
    public static implicit operator Coefficient?(Matrix<double>? matrix) => matrix is null ? null : From(matrix);

    /// <summary>A copy of a complex Math.NET matrix.</summary>
    [return: NotNullIfNotNull(nameof(matrix))]
    public static implicit operator Coefficient?(Matrix<Complex>? matrix) => matrix is null ? null : From(matrix);

    /// <summary>A copy of a real Math.NET matrix. Sparse and diagonal matrices stay sparse.</summary>
    public static Coefficient From(Matrix<double> matrix) => MathNetMatrices.Import(matrix);

    /// <summary>A copy of a complex Math.NET matrix, stored as a real one if every imaginary part is zero.</summary>
    public static Coefficient From(Matrix<Complex> matrix) => MathNetMatrices.Import(matrix);

    /// <summary>A copy as a real Math.NET matrix, sparse if this one is.</summary>
    /// <exception cref="TwoparException">An entry has an imaginary part.</exception>
    public Matrix<double> ToRealMatrix() => Find(entry => entry.Imaginary != 0) is var (row, column)
        ? throw new TwoparException($"The matrix is not real: its entry [{row}, {column}] has an imaginary part. Use ToComplexMatrix().")
        : MathNetMatrices.Export<double>(this);

    /// <summary>A copy as a complex Math.NET matrix, sparse if this one is.</summary>
    public Matrix<Complex> ToComplexMatrix() => MathNetMatrices.Export<Complex>(this);

    /// <summary>The size and kind, such as "30×30 real dense".</summary>
    public override string ToString() => $"{RowCount}×{ColumnCount} {(IsReal ? "real" : "complex")} {(IsSparse ? "sparse" : "dense")}";
}

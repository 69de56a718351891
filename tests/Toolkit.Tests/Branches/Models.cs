using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.Branches;

/// <summary>Small problems whose branches or eigenvalues are known in closed form.</summary>
internal static class Models
{
    /// <summary>The paper's first figure: g = −1/2 ± √(17/4 + 2λ²).</summary>
    public static TwoParameterProblem SquareRoot { get; } = WithPencil(Of([3, 2], [-1, -2]), Of([0, 2], [1, 0]), Identity(2));

    /// <summary>g = λ².</summary>
    public static TwoParameterProblem Square { get; } = WithPencil(Of([0, 0], [0, -1]), Of([0, 1], [1, 0]), Of([-1, 0], [0, 0]));

    public static Matrix<Complex> Of(params Complex[][] rows) => Matrix<Complex>.Build.DenseOfRowArrays(rows);

    public static Matrix<Complex> Identity(int size) => Matrix<Complex>.Build.DenseIdentity(size);

    public static Matrix<Complex> Diagonal(params Complex[] entries) => Matrix<Complex>.Build.DenseOfDiagonalArray(entries);

    public static Matrix<Complex> Random(int rows, int columns, int seed)
    {
        var random = new Random(seed);
        return Matrix<Complex>.Build.Dense(rows, columns, (_, _) => random.NextDouble() - 0.5);
    }

    /// <summary>A problem with this second equation and a random first one.</summary>
    public static TwoParameterProblem WithPencil(Matrix<Complex> b1, Matrix<Complex> b2, Matrix<Complex> b3) =>
        new(Random(5, 5, 1), Random(5, 5, 2), Random(5, 5, 3), b1, b2, b3);

    /// <summary>The same pencil in a random basis, which leaves no entry exact.</summary>
    public static TwoParameterProblem Mixed(Matrix<Complex> b1, Matrix<Complex> b2, Matrix<Complex> b3)
    {
        var (left, right) = (Random(b1.RowCount, b1.RowCount, 4).QR().Q, Random(b1.RowCount, b1.RowCount, 5).QR().Q);
        return WithPencil(left * b1 * right, left * b2 * right, left * b3 * right);
    }

    /// <summary>An equation in D = diag(entries) and the identity, which is one scalar equation for each entry.</summary>
    public static NonlinearProblem Scalars(string equation, params Complex[] entries) => Equation(equation, ("D", Diagonal(entries)));

    public static NonlinearProblem Equation(string equation, params (string Name, Matrix<Complex> Value)[] matrices) =>
        new(equation, matrices.ToDictionary(matrix => matrix.Name, Coefficient (matrix) => matrix.Value));

    /// <summary>A similar matrix in a random orthonormal basis.</summary>
    public static Matrix<Complex> Rotated(Matrix<Complex> matrix)
    {
        var basis = Random(matrix.RowCount, matrix.RowCount, 1).QR().Q;
        return basis * matrix * basis.Transpose();
    }

    public static void Near(Complex expected, Complex actual, double tolerance = 1e-12) =>
        Assert.True((expected - actual).Magnitude <= tolerance * Math.Max(1, expected.Magnitude), $"expected {expected}, found {actual}");

    public static void Refused(string words, Func<object> call) =>
        Assert.Contains(words, Assert.Throws<TwoparException>(call).Message, StringComparison.Ordinal);
}

namespace Twopar.LinearAlgebra;

/// <summary>Small dense systems whose rows and columns may be in any units.</summary>
internal static class SmallSystems
{
    /// <summary>Overwrites b with a⁻¹b, and a with its factors. False if a is singular or the answer is not finite.</summary>
    public static bool TrySolve(Dense<Complex> a, Dense<Complex> b)
    {
        var columns = new double[a.Columns];
        for (var j = 0; j < a.Columns; j++)
        {
            columns[j] = Reciprocal(Vectors.Norm<Complex>(a.Column(j)));
            Vectors.Scale<Complex>(columns[j], a.Column(j));
        }

        for (var i = 0; i < a.Rows; i++)
        {
            var largest = 0.0;
            for (var j = 0; j < a.Columns; j++)
                largest = Math.Max(largest, Scalar.Abs1(a[i, j]));
            ScaleRow(a, i, Reciprocal(largest));
            ScaleRow(b, i, Reciprocal(largest));
        }

        using var factors = new DenseLu<Complex>(a);
        factors.Solve(b);
        for (var i = 0; i < b.Rows; i++)
            ScaleRow(b, i, columns[i]);
        return !factors.IsSingular && double.IsFinite(Norm(b));
    }

    /// <summary>The cofactor of an entry in a matrix of a few rows, by Laplace's expansion. It stays finite where a is singular.</summary>
    public static Complex Cofactor(Dense<Complex> a, int row, int column)
    {
        if (a.Rows == 1)
            return 1;
        var minor = Dense<Complex>.Create(a.Rows - 1, a.Rows - 1, (i, j) => a[i < row ? i : i + 1, j < column ? j : j + 1]);
        var determinant = Complex.Zero;
        for (var j = 0; j < minor.Columns; j++)
            determinant += minor[0, j] * Cofactor(minor, 0, j);
        return (row + column) % 2 == 0 ? determinant : -determinant;
    }

    /// <summary>The Frobenius norm.</summary>
    public static double Norm<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        var norm = 0.0;
        for (var j = 0; j < a.Columns; j++)
            norm = double.Hypot(norm, Vectors.Norm<T>(a.Column(j)));
        return norm;
    }

    /// <summary>The power of two nearest to 1/size, or 1 if there is none.</summary>
    public static double Reciprocal(double size) => double.IsNormal(size) ? Math.ScaleB(1, -Math.ILogB(size)) : 1;

    public static void ScaleRow<T>(Dense<T> a, int row, double factor)
        where T : unmanaged, INumberBase<T>
    {
        for (var j = 0; j < a.Columns; j++)
            a[row, j] = Scalar.Times(a[row, j], factor);
    }
}

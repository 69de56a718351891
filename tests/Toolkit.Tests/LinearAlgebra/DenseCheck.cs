using System.Runtime.InteropServices;
using Twopar.LinearAlgebra;

namespace Twopar.Tests.LinearAlgebra;

/// <summary>Seeded matrices, and plain loops to check the kernels against.</summary>
internal static class DenseCheck
{
    public const double U = Scalar.Roundoff;

    /// <summary>A random block in the middle of NaNs, so that a kernel that reads outside it is found out.</summary>
    public static Dense<T> Random<T>(int rows, int columns, int seed)
        where T : unmanaged, INumberBase<T>
    {
        var (random, whole) = (new Random(seed), new Dense<T>(rows + 3, columns + 1));
        MemoryMarshal.Cast<T, double>(whole.Data.AsSpan()).Fill(double.NaN);
        var block = whole.Block(1, 0, rows, columns);
        for (var j = 0; j < columns; j++)
            foreach (ref var part in MemoryMarshal.Cast<T, double>(block.Column(j)))
                part = (2 * random.NextDouble()) - 1;
        return block;
    }

    /// <summary>Nothing was written around a block from <see cref="Random"/>.</summary>
    public static void BorderIsIntact<T>(Dense<T> block)
        where T : unmanaged, INumberBase<T> => Assert.Equal(block.Data.Length - (block.Rows * block.Columns), block.Data.Count(T.IsNaN));

    public static Dense<T> Real<T>(int size, Func<int, int, double> entry)
        where T : unmanaged, INumberBase<T> => Dense<T>.Create(size, size, (i, j) => Scalar.From<T>(entry(i, j)));

    public static Dense<T> Scaled<T>(Dense<T> a, Func<int, int, double> factor)
        where T : unmanaged, INumberBase<T> => Dense<T>.Create(a.Rows, a.Columns, (i, j) => Scalar.Times(a[i, j], factor(i, j)));

    public static Dense<T> Apply<T>(Op op, Dense<T> a)
        where T : unmanaged, INumberBase<T> =>
        op == Op.None ? a : Dense<T>.Create(a.Columns, a.Rows, (i, j) => op == Op.Adjoint ? Scalar.Conj(a[j, i]) : a[j, i]);

    public static Dense<T> PlainProduct<T>(Dense<T> a, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        var c = new Dense<T>(a.Rows, b.Columns);
        for (var j = 0; j < c.Columns; j++)
            for (var k = 0; k < a.Columns; k++)
                for (var i = 0; i < c.Rows; i++)
                    c[i, j] += a[i, k] * b[k, j];
        return c;
    }

    public static double Norm<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T> => Vectors.Norm<T>(a.Copy().Data);

    public static void AtMost(double bound, double value, string what = "error") =>
        Assert.True(value <= bound, $"The {what} is {value:g3}, above {bound:g3}.");

    public static void Close<T>(Dense<T> expected, Dense<T> actual, double tolerance)
        where T : unmanaged, INumberBase<T>
    {
        Assert.Equal((expected.Rows, expected.Columns), (actual.Rows, actual.Columns));
        var error = 0.0;
        for (var j = 0; j < expected.Columns; j++)
            for (var i = 0; i < expected.Rows; i++)
                error = Math.Max(error, Scalar.Abs1(expected[i, j] - actual[i, j]));
        AtMost(tolerance, error);
    }

    public static void Orthonormal<T>(Dense<T> q)
        where T : unmanaged, INumberBase<T> =>
        Close(Dense<T>.Identity(q.Columns), Products.Times(q, q, Op.Adjoint), (50 + (2 * q.Columns)) * U);

    /// <summary>The two lists are equal but for their order.</summary>
    public static void SameValues(IEnumerable<Complex> expected, IEnumerable<Complex> actual, Func<Complex, double> tolerance)
    {
        var left = actual.ToList();
        foreach (var value in expected)
        {
            var nearest = left.MinBy(other => (other - value).Magnitude);
            AtMost(tolerance(value), (nearest - value).Magnitude, $"distance to {value}");
            left.Remove(nearest);
        }

        Assert.Empty(left);
    }
}

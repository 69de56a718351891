using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

public sealed class QrTests
{
    [Theory]
    [InlineData(0, 3)]
    [InlineData(3, 0)]
    [InlineData(1, 1)]
    [InlineData(12, 5)]
    [InlineData(5, 12)]
    [InlineData(230, 170)]
    [InlineData(150, 210)]
    public void The_factors_give_the_matrix(int rows, int columns)
    {
        foreach (var pivot in new[] { false, true })
        {
            Check(Random<double>(rows, columns, 1), pivot);
            Check(Random<Complex>(rows, columns, 2), pivot);
        }
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    [InlineData(0)]
    public void Any_scale_will_do(double scale) => Check(Scaled(Random<Complex>(9, 7, 1), (_, _) => scale), pivot: true);

    [Fact]
    public void Pivoting_shows_the_rank()
    {
        var r = Check(Products.Times(Random<double>(400, 11, 1), Random<double>(11, 400, 2)), pivot: true).R;
        Assert.Equal(11, Enumerable.Range(0, 400).Count(i => Math.Abs(r[i, i]) > 1e-13 * Math.Abs(r[0, 0])));
    }

    [Theory]
    [InlineData(9, 4, 2)]
    [InlineData(140, 110, 30)]
    public void Applying_Q_is_multiplying_by_it(int rows, int columns, int sides)
    {
        var qr = new Qr<Complex>(Random<Complex>(rows, columns, 1));
        foreach (var op in Enum.GetValues<Op>())
        {
            Dense<Complex> b = Random<Complex>(rows, sides, 2), c = Random<Complex>(sides, rows, 3), q = Apply(op, qr.Q(rows));
            Dense<Complex> left = Products.Times(q, b), right = Products.Times(c, q);
            qr.ApplyQ(op, b);
            qr.ApplyQRight(op, c);
            Close(left, b, 100 * U);
            Close(right, c, 100 * U);
        }
    }

    internal static Qr<T> Check<T>(Dense<T> a, bool pivot)
        where T : unmanaged, INumberBase<T>
    {
        var qr = new Qr<T>(a, pivot);
        Orthonormal(qr.Q(a.Rows));
        var permuted = Dense<T>.Create(a.Rows, a.Columns, (i, j) => a[i, qr.Permutation[j]]);
        Close(permuted, Products.Times(qr.Q(qr.R.Rows), qr.R), 10 * U * Norm(a));
        for (var i = 1; i < qr.R.Rows; i++)
        {
            Assert.Equal(T.Zero, qr.R[i, i - 1]);
            Assert.True(!pivot || Scalar.Abs(qr.R[i, i]) <= 1.0001 * Scalar.Abs(qr.R[i - 1, i - 1]));
        }

        return qr;
    }
}

using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

public sealed class SvdTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(1, 5)]
    [InlineData(40, 7)]
    [InlineData(7, 40)]
    [InlineData(110, 110)]
    public void The_factors_give_the_matrix(int rows, int columns)
    {
        Check(Random<double>(rows, columns, 1));
        Check(Random<Complex>(rows, columns, 2));
        Check(Products.Times(Random<Complex>(rows, 3, 3), Random<Complex>(3, columns, 4)));
    }

    [Theory]
    [MemberData(nameof(HardMatrices.Names), MemberType = typeof(HardMatrices))]
    public void Hard_matrices_decompose(string name)
    {
        foreach (var n in new[] { 2, 3, 8, 31 })
        {
            Check(HardMatrices.Get<double>(name, n));
            Check(HardMatrices.Get<Complex>(name, n));
        }
    }

    [Fact]
    public void The_difference_matrix_has_sines_for_values()
    {
        var values = Check(Dense<double>.Create(21, 20, (i, j) => i == j ? 1 : i == j + 1 ? -1 : 0)).Values;
        for (var k = 0; k < 20; k++)
            AtMost(20 * U, Math.Abs(values[k] - (2 * Math.Sin((20 - k) * Math.PI / 42))));
    }

    [Fact]
    public void Zero_rows_and_columns_give_exact_zeros()
    {
        Assert.Equal(4, Check(Scaled(Random<Complex>(12, 12, 1), (i, _) => i % 3 == 1 ? 1 : 0)).Values.Count(value => value != 0));
        Assert.Equal(4, Check(Scaled(Random<double>(12, 12, 1), (_, j) => j % 3 == 1 ? 1 : 0)).Values.Count(value => value != 0));
    }

    [Fact]
    public void Tiny_values_of_a_graded_matrix_are_accurate()
    {
        var q = new Qr<double>(Random<double>(9, 9, 1)).Q(9);
        var values = Check(Scaled(q, (i, _) => Math.Pow(1e20, i - 8))).Values;
        for (var k = 0; k < 9; k++)
            AtMost(1e-14, Math.Abs((values[k] * Math.Pow(1e20, k)) - 1));
    }

    internal static Svd<T> Check<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        var svd = new Svd<T>(a);
        Orthonormal(svd.U);
        Orthonormal(svd.V);
        Assert.Equal(svd.Values.OrderDescending(), svd.Values);
        Close(a, Products.Times(Scaled(svd.U, (_, j) => svd.Values[j]), svd.V, Op.None, Op.Adjoint), 30 * U * Norm(a));
        return svd;
    }
}

using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

public sealed class LuTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(9, 9)]
    [InlineData(70, 20)]
    [InlineData(20, 70)]
    [InlineData(577, 577)]
    [InlineData(401, 650)]
    [InlineData(650, 401)]
    public void Factors_multiply_to_the_permuted_matrix(int rows, int columns)
    {
        CheckFactors<double>(rows, columns);
        CheckFactors<Complex>(rows, columns);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(30, 6)]
    [InlineData(500, 1)]
    [InlineData(150, 40)]
    public void Solves_are_backward_stable(int n, int sides)
    {
        CheckSolves<double, double>(n, sides);
        CheckSolves<double, Complex>(n, sides);
        CheckSolves<Complex, Complex>(n, sides);
    }

    [Theory]
    [InlineData(1e-150)]
    [InlineData(1)]
    [InlineData(1e150)]
    public void A_singular_matrix_gives_its_null_vector(double scale)
    {
        var lu = new DenseLu<double>(Scaled(new Dense<double>([1, 2, 4, 2, 4, 8, 1, 0, 3], 3, 3), (_, _) => scale));
        var x = new Dense<double>([1, 1, 1], 3, 1);
        lu.Solve(x);
        Assert.True(lu.IsSingular);
        Assert.Equal(0, lu.ReciprocalCondition());
        Close(new Dense<double>([1, -0.5, 0], 3, 1), Scaled(x, (_, _) => 1 / x[0, 0]), 1e-14);
    }

    [Fact]
    public void The_determinant_is_that_of_Vandermonde()
    {
        Complex[] nodes = [new(1, 2), -3, new(0, 0.5), 2, new(-1, -1)];
        var expected = nodes.SelectMany((x, i) => nodes.Take(i).Select(y => x - y)).Aggregate(Complex.Multiply);
        var lu = new DenseLu<Complex>(Dense<Complex>.Create(5, 5, (i, j) => Complex.Pow(nodes[i], j)));
        AtMost(1e-13, ((Complex.Exp(lu.LogDeterminant()) / expected) - 1).Magnitude);
        AtMost(1e-14, (Complex.Exp(new DenseLu<double>(new([0, 2, 3, 0], 2, 2)).LogDeterminant()) + 6).Magnitude);
    }

    [Fact]
    public void A_determinant_may_lie_far_outside_the_range_of_doubles()
    {
        Complex[] diagonal = [new(0, 1e305), 1e305, -1e-310, 3, new(1e-200, 1e-200), 1e250, 1e99, 1e99, 1e99, 1e99];
        var lu = new DenseLu<Complex>(Dense<Complex>.Create(10, 10, (i, j) => i == j ? diagonal[i] : 0));
        SparseSamples.AssertSameLogarithm(diagonal.Select(z => Complex.Log(z)).Aggregate(Complex.Add), lu.LogDeterminant(), 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(60)]
    public void The_condition_estimate_is_near_the_true_value(int n)
    {
        static double Norm1(Dense<Complex> a) => Enumerable.Range(0, a.Columns).Max(j => a.Column(j).ToArray().Sum(Complex.Abs));
        var a = Scaled(Random<Complex>(n, n, n), (i, j) => Math.Pow(1.3, i - (j / 2)));
        var (lu, inverse) = (new DenseLu<Complex>(a.Copy()), Dense<Complex>.Identity(n));
        lu.Solve(inverse);
        Assert.InRange(lu.ReciprocalCondition() * Norm1(a) * Norm1(inverse), 1 - 1e-9, 3);
    }

    internal static void CheckFactors<T>(int rows, int columns)
        where T : unmanaged, INumberBase<T>
    {
        Dense<T> a = Random<T>(rows, columns, 1), factors = Random<T>(rows, columns, 1);
        var pivots = new int[Math.Min(rows, columns)];
        Assert.Equal(0, Lu.Factor(factors, pivots));
        var lower = Dense<T>.Create(rows, pivots.Length, (i, j) => i > j ? factors[i, j] : i == j ? T.One : T.Zero);
        var upper = Dense<T>.Create(pivots.Length, columns, (i, j) => i <= j ? factors[i, j] : T.Zero);
        for (var i = 0; i < pivots.Length; i++)
            for (var j = 0; j < columns; j++)
                (a[i, j], a[pivots[i], j]) = (a[pivots[i], j], a[i, j]);
        Close(a, Products.Times(lower, upper), 10 * U * (pivots.Length + 1));
        AtMost(Scalar.IsComplex<T>() ? Math.Sqrt(2) : 1, Vectors.LargestPart<T>(lower.Data), "largest multiplier");
        BorderIsIntact(factors);
    }

    private static void CheckSolves<T, TSide>(int n, int sides)
        where T : unmanaged, INumberBase<T>
        where TSide : unmanaged, INumberBase<TSide>
    {
        var a = Random<T>(n, n, 1);
        using var lu = new DenseLu<T>(a.Copy());
        Assert.False(lu.IsSingular);
        foreach (var op in Enum.GetValues<Op>())
        {
            var x = Random<TSide>(n, sides, 2);
            lu.Solve(x, op);
            Close(Random<TSide>(n, sides, 2), Products.Times(a.To<TSide>(), x, op), 10 * U * Norm(a) * Norm(x));
        }
    }
}

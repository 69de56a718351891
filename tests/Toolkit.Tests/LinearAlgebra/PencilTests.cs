using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

public sealed class PencilTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(20)]
    [InlineData(170)]
    public void Eigenvalues_are_those_of_the_quotient(int n)
    {
        CheckQuotient<double>(n);
        CheckQuotient<Complex>(n);
    }

    [Theory]
    [MemberData(nameof(HardMatrices.Names), MemberType = typeof(HardMatrices))]
    public void Every_pair_of_hard_matrices_has_small_residuals(string first)
    {
        foreach (var second in (IEnumerable<string>)HardMatrices.Names)
        {
            foreach (var n in new[] { 2, 3, 4, 6, 13 })
            {
                Check(HardMatrices.Get<double>(first, n), HardMatrices.Get<double>(second, n));
                Check(HardMatrices.Get<Complex>(first, n), HardMatrices.Get<Complex>(second, n));
            }
        }
    }

    [Theory]
    [MemberData(nameof(HardMatrices.Names), MemberType = typeof(HardMatrices))]
    public void Hard_pencils_that_are_large_enough_for_early_deflation_have_small_residuals(string name)
    {
        const int Order = 128;
        var hard = HardMatrices.Get<double>(name, Order);
        foreach (var other in new[] { Dense<double>.Identity(Order), Random<double>(Order, Order, 1) })
        {
            Check(hard, other);
            Check(other, hard);
        }

        Check(HardMatrices.Get<Complex>(name, Order), HardMatrices.Get<Complex>("Grcar", Order));
    }

    [Fact]
    public void Zero_rows_of_B_give_infinite_eigenvalues()
    {
        var system = Check(Random<double>(60, 60, 1), HardMatrices.Get<double>("zero rows", 60));
        Assert.Equal(20, system.Values.Count(value => value == Complex.Infinity));
        Assert.Equal(20, system.Beta.Count(beta => beta == 0));
    }

    [Fact]
    public void Scales_at_both_ends_of_the_range_divide()
    {
        Dense<double> a = Random<double>(9, 9, 1), b = Random<double>(9, 9, 2);
        var scaled = Check(Scaled(a, (_, _) => 1e150), Scaled(b, (_, _) => 1e-150)).Values;
        SameValues(Check(a, b).Values, scaled.Select(value => value * 1e-300), value => 1e-12 * value.Magnitude);
    }

    [Fact]
    public void Balancing_takes_out_the_units_of_rows_and_columns()
    {
        Dense<Complex> a = Random<Complex>(20, 20, 1), b = Random<Complex>(20, 20, 2);
        static double Units(int i, int j) => Math.Pow(10, (70 * Math.Sin(i * i)) + (70 * Math.Cos(j * j)));
        var (rows, columns) = Balancing.Pencil(Scaled(a, Units), Scaled(b, Units));
        Assert.All(rows.Concat(columns), factor => Assert.True(double.IsPow2(factor)));
        double Balanced(int i, int j) => rows[i] * Units(i, j) * columns[j];
        Assert.All(Real<double>(20, Balanced).Data, factor => Assert.InRange(factor, 0.05, 1));
        SameValues(Check(a, b).Values, Check(Scaled(a, Balanced), Scaled(b, Balanced)).Values, value => 1e-12 * value.Magnitude);
    }

    [Theory]
    [MemberData(nameof(HardMatrices.Names), MemberType = typeof(HardMatrices))]
    public void Balancing_leaves_every_pattern_in_range(string name)
    {
        var a = HardMatrices.Get<double>(name, 12);
        var (rows, columns) = Balancing.Pencil(a, new Dense<double>(12, 12));
        var balanced = Scaled(Scaled(a, (i, _) => rows[i]), (_, j) => columns[j]);
        for (var j = 0; j < 12; j++)
            Assert.InRange(Norm(balanced.ColumnRange(j, 1)), Norm(a.ColumnRange(j, 1)) == 0 ? 0 : 0.1, 4);
    }

    internal static PencilSystem Check<T>(Dense<T> a, Dense<T> b)
        where T : unmanaged, INumberBase<T>
    {
        var system = Eigensolver.Of(a, b, right: true, left: true);
        EigensolverTests.CheckVectors<T>(system.Alpha, system.Right);
        EigensolverTests.CheckVectors<T>(system.Alpha, system.Left);
        CheckResiduals(a.To<Complex>(), b.To<Complex>(), system.Alpha, system.Beta, system.Right, Op.None);
        CheckResiduals(a.To<Complex>(), b.To<Complex>(), [.. system.Alpha.Select(Complex.Conjugate)], system.Beta, system.Left, Op.Adjoint);
        return system;
    }

    private static void CheckResiduals(Dense<Complex> a, Dense<Complex> b, Complex[] alphas, Complex[] betas, Dense<Complex> x, Op op)
    {
        Dense<Complex> ax = Products.Times(a, x, op), bx = Products.Times(b, x, op);
        double normA = Math.Max(Norm(a), 1e-300), normB = Math.Max(Norm(b), 1e-300);
        for (var k = 0; k < x.Columns; k++)
        {
            var (alpha, beta) = (alphas[k] / normA, betas[k] / normB);
            var residual = Dense<Complex>.Create(x.Rows, 1, (i, _) => (beta * (ax[i, k] / normA)) - (alpha * (bx[i, k] / normB)));
            AtMost((30 + x.Rows) * U * (alpha.Magnitude + beta.Magnitude), Norm(residual), "residual");
        }
    }

    private static void CheckQuotient<T>(int n)
        where T : unmanaged, INumberBase<T>
    {
        Dense<T> quotient = Random<T>(n, n, 1), b = Random<T>(n, n, 2), a = Products.Times(b, quotient);
        var expected = Eigensolver.Of(quotient, vectors: false).Values;
        SameValues(expected, Check(a, b).Values, _ => 1e-10);
        SameValues(expected, Eigensolver.Of(a, b, right: false).Values, _ => 1e-10);
    }
}

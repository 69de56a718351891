using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

public sealed class SchurTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(30)]
    [InlineData(400)]
    public void Random_matrices_decompose(int n)
    {
        Check(Random<double>(n, n, n));
        Check(Random<Complex>(n, n, n));
    }

    [Theory]
    [MemberData(nameof(HardMatrices.Names), MemberType = typeof(HardMatrices))]
    public void Hard_matrices_decompose_and_sort(string name)
    {
        foreach (var n in new[] { 2, 3, 4, 6, 9, 32, 100 })
        {
            CheckSorted(HardMatrices.Get<double>(name, n), value => -value.Real);
            CheckSorted(HardMatrices.Get<Complex>(name, n), value => -value.Real);
        }
    }

    [Fact]
    public void Sorting_orders_the_values_and_keeps_pairs_together()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var real = CheckSorted(Random<double>(25, 25, seed), value => (value - Complex.ImaginaryOne).Magnitude).Values;
            var keys = real.Select(value => new Complex(value.Real, Math.Abs(value.Imaginary) - 1).Magnitude).ToArray();
            Assert.Equal(keys.Order(), keys);
            var complex = CheckSorted(Random<Complex>(25, 25, seed), value => value.Imaginary).Values;
            Assert.Equal(complex.OrderBy(value => value.Imaginary), complex);
        }
    }

    [Fact]
    public void Blocks_that_cannot_be_exchanged_stay_and_do_no_harm()
    {
        var stuck = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            // The same nearly defective pair twice, and keys that ask for the two to change places.
            var a = Scaled(Random<double>(4, 4, seed), (i, j) => i < j ? 1 : 0);
            (a[2, 3], a[1, 0], a[3, 2]) = (a[0, 1], -1e-14 * a[0, 1], -1e-14 * a[0, 1]);
            var key = 0;
            stuck += CheckSorted(a, _ => key--).Form.Data.SequenceEqual(a.Data) ? 1 : 0;
        }

        Assert.InRange(stuck, 1, 199);
    }

    [Fact]
    public void Equal_keys_keep_their_order()
    {
        var schur = new Schur<Complex>(Random<Complex>(20, 20, 1));
        var expected = schur.Values.OrderBy(value => Math.Sign(value.Real)).ToArray();
        schur.Sort(value => Math.Sign(value.Real));
        Assert.Equal(expected, schur.Values);
    }

    internal static Schur<T> Check<T>(Dense<T> a)
        where T : unmanaged, INumberBase<T>
    {
        var schur = new Schur<T>(a);
        Holds(a, schur);
        return schur;
    }

    private static Schur<T> CheckSorted<T>(Dense<T> a, Func<Complex, double> key)
        where T : unmanaged, INumberBase<T>
    {
        var schur = Check(a);
        schur.Sort(key);
        Holds(a, schur);
        return schur;
    }

    private static void Holds<T>(Dense<T> a, Schur<T> schur)
        where T : unmanaged, INumberBase<T>
    {
        var (t, z, n) = (schur.Form, schur.Vectors, a.Rows);
        Orthonormal(z);
        Close(Products.Times(a, z), Products.Times(z, t), (30 + n) * U * Norm(a));
        for (var k = 0; k < n; k++)
        {
            var isPair = !Scalar.IsComplex<T>() && schur.Values[k].Imaginary > 0;
            Assert.Equal(0, Vectors.LargestPart<T>(t.Column(k)[(k + (isPair ? 2 : 1))..]));
            Assert.Equal(Scalar.Real(t[k, k]), schur.Values[k].Real);
            if (isPair)
                Assert.Equal(-1, Math.Sign(Scalar.Real(t[k + 1, k])) * Math.Sign(Scalar.Real(t[k, k + 1])));
        }

        EigensolverTests.CheckPairs(a, schur.Values, schur.Eigenvectors());
    }
}

using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.SparseSamples;

namespace Twopar.Tests.LinearAlgebra;

public class FactorizerTests
{
    private const double Stable = 2e-15;

    private static readonly Dictionary<string, (Type Plan, int Size, IEnumerable<(int Row, int Column)> Places)> Structures = new()
    {
        ["small"] = (typeof(DensePlan), 9, Band(9, 2, 1)),
        ["nearly full"] = (typeof(DensePlan), 90, Band(90, 60, 70)),
        ["diagonal"] = (typeof(BandPlan), 600, Band(600, 0, 0)),
        ["tridiagonal"] = (typeof(BandPlan), 1025, Band(1025, 1, 1)),
        ["wide last row"] = (typeof(BandPlan), 1024, Band(1024, 1, 1).Append((1023, 1021))),
        ["uneven band"] = (typeof(BandPlan), 515, Band(515, 5, 4)),
        ["wide band"] = (typeof(BandPlan), 700, Band(700, 15, 16)),
        ["ring"] = (typeof(BandPlan), 700, Band(700, 1, 1).Append((0, 699)).Append((699, 0))),
        ["plane"] = (typeof(FrontalPlan), 1089, Grid(33, 33)),
        ["cube"] = (typeof(FrontalPlan), 1000, Grid(10, 10, 10)),
        ["zero diagonal"] = (typeof(FrontalPlan), 900, Grid(30, 30).Where(place => place.Row != place.Column)),
        ["saddle point"] = (typeof(FrontalPlan), 1100, Grid(30, 30).Concat(Constraints(900, 200))),
        ["arrow"] = (typeof(FrontalPlan), 500, Band(500, 0, 0).Concat(Enumerable.Range(1, 499).SelectMany(i => new[] { (0, i), (i, 0) }))),
        ["two planes"] = (typeof(FrontalPlan), 1250, Grid(2, 25, 25).Where(place => (place.Row + place.Column) % 2 == 0)),
    };

    public static TheoryData<string, bool> Cases { get; } = MakeCases();

    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_structure_gets_its_method_and_solves_stably(string structure, bool complex)
    {
        var (plan, n, places) = Structures[structure];
        var a = Fill(n, places, complex, seed: 1);
        var factorizer = new Factorizer([a, Coefficient.Identity(n)]);
        Assert.IsType(plan, factorizer.Plan);
        foreach (var shift in new Complex[] { 0, 9, new(0.3, -0.2) })
        {
            var sum = Coefficient.Sum([(2, a), (shift, Coefficient.Identity(n))]);
            using var factors = factorizer.Factor([2, shift]);
            Assert.Equal(sum.IsReal, factors.IsReal);
            Assert.False(factors.IsSingular);
            Assert.InRange(BackwardError(sum, factors), 0, Stable);
            if (shift == 0)
                AssertSameLogarithm(new DenseLu<Complex>(sum.ToDense<Complex>()).LogDeterminant(), factors.LogDeterminant(), 1e-8);
        }

        Assert.Equal(3, factorizer.Factorizations);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_determinant_needs_no_factors(string structure, bool complex)
    {
        var (_, n, places) = Structures[structure];
        Coefficient[] matrices = [Fill(n, places, complex, seed: 1).Scaled(Scales(n, 3, 1), Scales(n, 0, 0)), Coefficient.Identity(n)];
        var factorizer = new Factorizer(matrices);
        Parallel.ForEach(new Complex[] { 0, new(0.3, -0.2) }, shift =>
        {
            using var factors = factorizer.Factor([2, shift]);
            AssertSameLogarithm(factors.LogDeterminant(), factorizer.LogDeterminant([2, shift]), 1e-8);
            Assert.Null(factors.NegativeEigenvalues);
        });
        Assert.Equal(4, factorizer.Factorizations);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void An_empty_row_or_column_gives_a_null_vector(string structure, bool complex)
    {
        var (_, n, places) = Structures[structure];
        foreach (var transposed in new[] { false, true })
        {
            var a = Fill(n, places.Where(place => (transposed ? place.Row : place.Column) != n / 2), complex, seed: 2);
            using var factors = new Factorizer([a]).Factor([1]);
            Assert.True(factors.IsSingular);

            // Rounding in the arrow's full row alone, a sum of n terms, comes to about √n·u.
            Assert.InRange(BackwardError(a, factors), 0, structure == "arrow" ? 2 * Math.Sqrt(n) * Scalar.Roundoff : Stable);
            var x = Draw<Complex>(n, 1, 3);
            factors.Solve(x);
            Assert.InRange(Vectors.Norm<Complex>(x.Data), 1e11, double.MaxValue);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_sum_that_is_zero_still_solves(string structure, bool complex)
    {
        var (_, n, places) = Structures[structure];
        var a = Fill(n, places, complex, seed: 3);
        foreach (var factors in new Factorizer([a, a]).FactorAll([[0, 0], [1, -1]]))
        {
            var x = Draw<Complex>(n, 1, 4);
            factors.Solve(x);
            Assert.True(factors.IsSingular);
            Assert.InRange(Vectors.Norm<Complex>(x.Data), 1e12, 1e20);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_units_of_the_rows_do_not_matter(string structure, bool complex)
    {
        var (_, n, places) = Structures[structure];
        var (a, scales) = (Fill(n, places, complex, seed: 4), Scales(n, 140, seed: 5));
        using var factors = new Factorizer([a.Scaled(scales, Scales(n, 0, 0))]).Factor([1]);
        using var plain = new Factorizer([a]).Factor([1]);
        Assert.InRange(BackwardError(a, new ScaledFactorization(factors, scales)), 0, Stable);
        AssertSameLogarithm(plain.LogDeterminant() + scales.Sum(Math.Log), factors.LogDeterminant(), 1e-8);
    }

    [Theory]
    [InlineData(40_000)]
    [InlineData(90, 101)]
    [InlineData(17, 18, 19)]
    public void A_shift_on_an_eigenvalue_of_the_Laplacian_is_solved_stably(params int[] sides)
    {
        var a = Laplacian(sides);
        var factorizer = new Factorizer([a, Coefficient.Identity(a.RowCount)]);
        foreach (var mode in new[] { 1, 7 })
        {
            var eigenvalue = sides.Sum(side => 2 - (2 * Math.Cos(mode * Math.PI / (side + 1))));
            using var factors = factorizer.Factor([1, -eigenvalue]);
            Assert.InRange(BackwardError(Coefficient.Sum([(1, a), (-eigenvalue, Coefficient.Identity(a.RowCount))]), factors), 0, Stable);
        }
    }

    [Fact]
    public void The_determinant_of_a_grid_is_the_product_of_its_eigenvalues()
    {
        using var factors = new Factorizer([Laplacian(100, 100), Coefficient.Identity(10_000)]).Factor([1, -0.5]);
        double[] modes = [.. Enumerable.Range(1, 100).Select(k => 2 - (2 * Math.Cos(k * Math.PI / 101)))];
        var expected = modes.SelectMany(_ => modes, (x, y) => Complex.Log(x + y - 0.5)).Aggregate(Complex.Add);
        AssertSameLogarithm(expected, factors.LogDeterminant(), 1e-8);
    }

    [Fact]
    public void Structure_counts_and_storage_does_not()
    {
        var band = Coefficient.Of(Fill(300, Band(300, 1, 2), complex: false, seed: 6).ToDense<double>());
        Assert.IsType<BandPlan>(new Factorizer([band]).Plan);
        Assert.IsType<BandPlan>(new Factorizer([band.ToSparse().Permuted(Shuffled(300, 7))]).Plan);
        Assert.IsType<FrontalPlan>(new Factorizer([Coefficient.Of(Laplacian(30, 30).ToDense<double>())]).Plan);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(35_000)]
    [InlineData(100, 100)]
    public void Threads_share_a_factorizer_and_its_factors_and_get_the_same_bits(params int[] sides)
    {
        var a = Laplacian(sides);
        var factorizer = new Factorizer([a, Coefficient.Identity(a.RowCount)]);
        using var shared = factorizer.Factor([1, -0.01]);
        var expected = Solve(shared);
        Parallel.For(0, 6, k =>
        {
            // Disposed factors hand their memory on, which must not touch those in use.
            using var own = factorizer.Factor([1, k % 2 == 0 ? -0.01 : 3]);
            Assert.True(expected.AsSpan().SequenceEqual(Solve(k % 2 == 0 ? own : shared)));
        });

        double[] Solve(IFactorization factors)
        {
            var x = Draw<double>(a.RowCount, 18, 8);
            factors.Solve(x);
            return x.Data;
        }
    }

    [Theory]
    [InlineData(200)]
    [InlineData(30, 30)]
    public void Misuse_and_cancellation_throw(params int[] sides)
    {
        var a = Laplacian(sides);
        var factorizer = new Factorizer([a]);
        var factors = factorizer.Factor([Complex.ImaginaryOne]);
        Assert.Throws<InvalidOperationException>(() => factors.Solve(new Dense<double>(a.RowCount, 1)));
        Assert.Throws<ArgumentOutOfRangeException>(() => factors.Solve(new Dense<Complex>(a.RowCount - 1, 1)));
        using (Compute.Use(Backend.Managed, new CancellationToken(canceled: true)))
        {
            Assert.Throws<OperationCanceledException>(() => factorizer.Factor([1]));
            Assert.Throws<OperationCanceledException>(() => factors.Solve(new Dense<Complex>(a.RowCount, 1)));
        }

        factors.Dispose();
        factors.Dispose();
        Assert.Throws<ObjectDisposedException>(() => factors.Solve(new Dense<Complex>(a.RowCount, 1)));
    }

    [Fact]
    public void Small_factors_lend_their_memory_to_the_next_once_they_are_disposed()
    {
        const int Order = 100;
        var factorizer = new Factorizer([Coefficient.Of(Draw<Complex>(Order, Order, 1))]);
        var factors = factorizer.Factor([1]);
        factors.Dispose();
        factors.Dispose();
        Assert.Throws<ObjectDisposedException>(() => factors.Solve(new Dense<Complex>(Order, 1)));

        // A second return of the same array would give it to both of these.
        var before = GC.GetAllocatedBytesForCurrentThread();
        using var first = factorizer.Factor([2]);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, factorizer.FactorBytes(real: false) / 10);
        using var second = factorizer.Factor([4]);
        AssertSameLogarithm(Order * Math.Log(2), second.LogDeterminant() - first.LogDeterminant(), 1e-11);
    }

    [Fact]
    public void What_cannot_fit_is_refused_before_it_starts()
    {
        var factorizer = new Factorizer([Coefficient.Identity(1_000_000)]);
        var count = (int)(Memory.Available / factorizer.FactorBytes(real: true)) + 1;
        var refusal = Assert.Throws<TwoparException>(() => factorizer.FactorAll([.. Enumerable.Repeat(new Complex[] { 1 }, count)]));
        Assert.Contains("memory", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(0, factorizer.Factorizations);
    }

    private static TheoryData<string, bool> MakeCases()
    {
        var cases = new TheoryData<string, bool>();
        foreach (var name in Structures.Keys)
        {
            cases.Add(name, false);
            cases.Add(name, true);
        }

        return cases;
    }
}

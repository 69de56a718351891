using MathNet.Numerics.LinearAlgebra;
using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.SparseSamples;

namespace Twopar.Tests.LinearAlgebra;

public class SymmetricFactorizationTests
{
    private const double Stable = 2e-15;

    private static readonly Dictionary<string, (Type Plan, int Size, IEnumerable<(int Row, int Column)> Places)> Structures = new()
    {
        ["full"] = (typeof(DensePlan), 210, Band(210, 209, 209)),
        ["full, zero diagonal"] = (typeof(DensePlan), 211, Band(211, 210, 210).Where(place => place.Row != place.Column)),
        ["two zero blocks"] = (typeof(DensePlan), 220, Band(220, 219, 219).Where(place => place.Row < 110 != place.Column < 110)),
        ["plane"] = (typeof(FrontalPlan), 625, Grid(25, 25)),
        ["cube"] = (typeof(FrontalPlan), 512, Grid(8, 8, 8)),
        ["zero diagonal"] = (typeof(FrontalPlan), 676, Grid(26, 26).Where(place => place.Row != place.Column)),
        ["saddle point"] = (typeof(FrontalPlan), 490, Grid(20, 20).Concat(Constraints(400, 90))),
    };

    public static TheoryData<string> Names => [.. Structures.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Indefinite_matrices_are_solved_stably_and_have_the_determinant_of_their_LU(string structure)
    {
        foreach (var complex in new[] { false, true })
        {
            var a = Symmetric(structure, complex);
            var identity = Coefficient.Identity(a.RowCount);
            var factorizer = new Factorizer([a, identity]);
            Assert.IsType(Structures[structure].Plan, factorizer.Plan);
            Assert.True(factorizer.Plan.IsSymmetric);
            foreach (var shift in new Complex[] { 0, 90, new(0.3, -0.2) })
            {
                var sum = Coefficient.Sum([(2, a), (shift, identity)]);
                using var factors = factorizer.Factor([2, shift]);
                Assert.Equal((sum.IsReal, sum.IsReal), (factors.IsReal, factors.NegativeEigenvalues is not null));
                Assert.False(factors.IsSingular);
                var lu = new DenseLu<Complex>(sum.ToDense<Complex>());

                // A full matrix sums more terms, and is held to what partial pivoting makes of it.
                Assert.InRange(BackwardError(sum, factors), 0, factorizer.Plan is DensePlan ? 2 * BackwardError(sum, lu) : Stable);
                var expected = lu.LogDeterminant();
                AssertSameLogarithm(expected, factors.LogDeterminant(), 1e-8);
                AssertSameLogarithm(expected, factorizer.LogDeterminant([2, shift]), 1e-8);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_inertia_counts_the_eigenvalues_below_a_shift(string structure)
    {
        var a = Symmetric(structure, complex: false);
        var eigenvalues = Matrix<double>.Build.DenseOfMatrix(a.ToRealMatrix()).Evd(Symmetricity.Symmetric).EigenValues;
        var factorizer = new Factorizer([a, Coefficient.Identity(a.RowCount)]);
        foreach (var shift in new[] { -99, -1.5, -0.01, 0, 0.2, 1, 99 })
        {
            using var factors = factorizer.Factor([1, -shift]);
            Assert.Equal(eigenvalues.Count(value => value.Real < shift), factors.NegativeEigenvalues);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Units_change_neither_the_inertia_nor_the_determinant(string structure)
    {
        var a = Symmetric(structure, complex: false);
        using var plain = new Factorizer([a]).Factor([1]);
        foreach (var (decades, weight) in new[] { (0, 1e-200), (0, 1e200), (3, 1), (10, 1) })
        {
            var scales = Scales(a.RowCount, decades, seed: 5);
            using var factors = new Factorizer([a.Scaled(scales, scales)]).Factor([weight]);
            Assert.Equal(plain.NegativeEigenvalues, factors.NegativeEigenvalues);
            var expected = plain.LogDeterminant() + (2 * scales.Sum(Math.Log)) + (a.RowCount * Math.Log(weight));
            AssertSameLogarithm(expected, factors.LogDeterminant(), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_singular_matrix_gives_a_null_vector(string structure)
    {
        var whole = Symmetric(structure, complex: false);
        double[] mask = [.. Enumerable.Range(0, whole.RowCount).Select(i => i % 97 == 5 ? 0.0 : 1)];
        var a = whole.Scaled(mask, mask);
        var factorizer = new Factorizer([a]);
        using IFactorization factors = factorizer.Factor([1]), zero = factorizer.Factor([0]);
        Assert.True(factors.IsSingular && zero.IsSingular);
        Assert.InRange(BackwardError(a, factors), 0, Stable);
        var x = Draw<double>(a.RowCount, 1, 3);
        factors.Solve(x);
        Assert.InRange(Vectors.Norm<double>(x.Data), 1e11, double.MaxValue);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_weight_that_is_not_finite_shows_in_the_determinant(double weight)
    {
        foreach (var structure in Structures.Keys)
        {
            var a = Symmetric(structure, complex: false);
            Assert.False(Complex.IsFinite(new Factorizer([a, Coefficient.Identity(a.RowCount)]).LogDeterminant([weight, 1])));
        }
    }

    [Fact]
    public void Small_matrices_of_few_distinct_entries_always_have_a_pivot()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var n = random.Next(1, 25);
            var half = Dense<Complex>.Create(n, n, (_, _) => random.Next(3) > 0 ? 0 : new Complex(random.Next(-1, 2), random.Next(-1, 2)));
            var a = Dense<Complex>.Create(n, n, (i, j) => i == j ? 0.1 * (trial % 5) * half[i, i] : half[i, j] + half[j, i]);
            a[0, 0] = 1;
            using var factors = new DenseLdl<Complex>(a.Copy(), Scalar.Roundoff);
            Assert.InRange(BackwardError(Coefficient.Of(a), factors, columns: 1), 0, Stable);
        }
    }

    [Fact]
    public void The_inertia_of_a_large_grid_is_that_of_its_closed_form()
    {
        var factorizer = new Factorizer([Laplacian(20, 21, 22), Coefficient.Identity(20 * 21 * 22)]);
        double[] eigenvalues = [.. from x in Modes(20) from y in Modes(21) from z in Modes(22) select x + y + z];
        foreach (var shift in new[] { 0.3, 5.9 })
        {
            using var factors = factorizer.Factor([1, -shift]);
            Assert.Equal(eigenvalues.Count(value => value < shift), factors.NegativeEigenvalues);
        }

        var point = new Complex(1, 0.01);
        var expected = eigenvalues.Select(value => Complex.Log(value - point)).Aggregate(Complex.Add);
        AssertSameLogarithm(expected, factorizer.LogDeterminant([1, -point]), 1e-8);

        static IEnumerable<double> Modes(int n) => Enumerable.Range(1, n).Select(k => 2 - (2 * Math.Cos(k * Math.PI / (n + 1))));
    }

    [Fact]
    public void Sums_that_share_symmetric_factors_have_their_own_inertia()
    {
        var scales = Scales(2197, 2, seed: 1);
        var thin = Build(2197, 2197, Band(6, 1, 1).Select(p => (p.Row + 900, p.Column + 900, (Complex)(1 + p.Row + p.Column))));
        Coefficient[] plain = [Laplacian(13, 13, 13), Coefficient.Identity(2197), thin];
        var matrices = Array.ConvertAll(plain, a => a.Scaled(scales, scales));
        Complex[][] weights = [[1, -2, 0], [1, -2, -30], [1, -2, 30], [1, -2, Complex.ImaginaryOne]];
        var factorizer = new Factorizer(matrices);
        var all = factorizer.FactorAll(weights);
        Assert.Equal((true, 1), (factorizer.Plan.IsSymmetric, factorizer.Factorizations));
        Assert.True(all[1].NegativeEigenvalues > all[2].NegativeEigenvalues);
        foreach (var (factors, combination) in all.Zip(weights))
        {
            var sum = Coefficient.Sum(Combination.Terms(combination, matrices));
            using var alone = new Factorizer([sum]).Factor([1]);
            Assert.Equal(alone.NegativeEigenvalues, factors.NegativeEigenvalues);
            Assert.InRange(BackwardError(sum, factors), 0, Stable);
            AssertSameLogarithm(alone.LogDeterminant(), factors.LogDeterminant(), 1e-9);
        }
    }

    private static Coefficient Symmetric(string structure, bool complex)
    {
        var half = Fill(Structures[structure].Size, Structures[structure].Places, complex, seed: 1);
        return Coefficient.Sum([(1, half), (1, half.Transpose())]);
    }
}

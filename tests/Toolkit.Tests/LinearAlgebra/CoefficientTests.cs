using MathNet.Numerics.LinearAlgebra;
using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.SparseSamples;

namespace Twopar.Tests.LinearAlgebra;

public class CoefficientTests
{
    public static TheoryData<bool, bool> Kinds { get; } = new() { { false, false }, { false, true }, { true, false }, { true, true } };

    [Fact]
    public void A_long_diagonal_matrix_with_zeros_and_more_rows_than_columns_stays_sparse()
    {
        const int Size = 1_000_000;
        Coefficient matrix = Matrix<double>.Build.Diagonal(Size + 1, Size, i => i % 2 * i);
        Assert.Equal(Size / 2, matrix.ToSparse().StoredCount);
        Assert.Equal([0, Size - 1, 0], new[] { matrix[2, 2], matrix[Size - 1, Size - 1], matrix[Size, Size - 1] });
    }

    [Fact]
    public void Math_NET_matrices_are_copied_in_and_out()
    {
        double[,] entries = { { 1, 0, 2 }, { 0, -3, 0 } };
        var build = Matrix<double>.Build;
        foreach (var matrix in new[] { build.DenseOfArray(entries), build.SparseOfArray(entries), build.Diagonal(2, 3, [4.0, 5]) })
        {
            var original = matrix.Clone();
            Coefficient real = matrix, narrowed = matrix.ToComplex(), complex = matrix.ToComplex() * Complex.ImaginaryOne;
            matrix[0, 0] = 99;
            real.ToRealMatrix()[1, 1] = 99;
            Assert.Equal((true, true, false, !matrix.Storage.IsDense), (real.IsReal, narrowed.IsReal, complex.IsReal, real.IsSparse));
            Assert.Equal(original.ToArray(), real.ToRealMatrix().ToArray());
            Assert.Equal(original.ToArray(), narrowed.ToRealMatrix().ToArray());
            Assert.Equal((original.ToComplex() * Complex.ImaginaryOne).ToArray(), complex.ToComplexMatrix().ToArray());
            Assert.Contains("ToComplexMatrix", Assert.Throws<TwoparException>(complex.ToRealMatrix).Message, StringComparison.Ordinal);
            foreach (var (i, j) in new[] { (-1, 0), (2, 0), (0, -1), (0, 3) })
                Assert.Throws<ArgumentOutOfRangeException>(() => real[i, j]);
        }

        Assert.Throws<ArgumentNullException>(() => Coefficient.From((Matrix<double>)null!));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Selections_sums_and_scalings_agree_with_Math_NET(bool sparse, bool complex)
    {
        var (a, b) = (Sample(7, 5, sparse, complex, 1), Sample(7, 5, sparse: true, complex: false, 2));
        var (m, rows, columns) = (a.ToComplexMatrix(), Scales(7, 3, 1), Scales(5, 3, 2));
        int[] picks = [4, 0, 4, 2];
        AssertClose(Matrix<Complex>.Build.DenseOfRowVectors(picks.Select(i => m.Row(i))), a.SelectRows(picks));
        AssertClose(Matrix<Complex>.Build.DenseOfColumnVectors(picks.Select(j => m.Column(j))), a.SelectColumns(picks));
        AssertClose(m.Transpose(), a.Transpose());
        AssertClose(m.MapIndexed((i, j, entry) => rows[i] * entry * columns[j]), a.Scaled(rows, columns));
        AssertClose((2 * m) + (new Complex(0, 3) * b.ToComplexMatrix()), Coefficient.Sum([(2, a), (new(0, 3), b)]));

        var cancelled = Coefficient.Sum([(Complex.ImaginaryOne, a), (-Complex.ImaginaryOne, a)]);
        Assert.Equal((true, true, sparse, false), (cancelled.IsZero, cancelled.IsReal, cancelled.IsSparse, a.IsZero));
        Assert.Equal((0, 0, 0), (cancelled.Norm, cancelled.NonzeroRows.Length, cancelled.NonzeroColumns.Length));
        Assert.Same(a, Coefficient.Sum([(1, a)]));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Structure_is_found_exactly(bool sparse, bool complex)
    {
        var z = new Complex(2, complex ? 1 : 0);
        Coefficient Of(params (int, int, Complex)[] entries) => Stored(Build(40, 40, entries), sparse);

        var symmetric = Of((3, 37, z), (37, 3, z), (5, 9, 0));
        var hermitian = Of((3, 37, z), (37, 3, Complex.Conjugate(z)));
        var neither = Of((3, 37, z), (37, 3, z), (20, 21, 1e-300));
        Assert.Equal((true, !complex), (symmetric.IsSymmetric, symmetric.IsHermitian));
        Assert.Equal((!complex, true), (hermitian.IsSymmetric, hermitian.IsHermitian));
        Assert.False(neither.IsSymmetric || neither.IsHermitian);
        Assert.Equal([3, 37], symmetric.NonzeroRows);
        Assert.Equal([3, 21, 37], neither.NonzeroColumns);
        Assert.Null(neither.FindNonFinite());
        Assert.Equal((39, 38), Of((0, 0, z), (39, 38, double.NaN)).FindNonFinite());
        Assert.Equal((2, 1), Of((0, 0, z), (2, 1, complex ? new Complex(0, double.NegativeInfinity) : 1 / 0.0)).FindNonFinite());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Products_agree_with_sums_over_the_entries(bool complex)
    {
        Coefficient[] matrices =
        [
            Sample(7, 12, sparse: false, complex, 1), Sample(12, 7, sparse: true, complex, 2),
            Stored(Fill(300, Band(300, 1, 2), complex, 6), sparse: false),
            Fill(500, [(499, 3), (499, 4), (7, 7)], complex, 3), Fill(36_000, Band(36_000, 2, 1), complex, 4),
            Fill(24_000, Band(24_000, 1, 1).Select(place => (place.Row, place.Column * 77 % 24_000)), complex, 5),
        ];
        foreach (var a in matrices)
        {
            var entries = Entries(a);
            foreach (var op in Ops)
            {
                CheckProduct(a, entries, op, new Complex(2, -1), new Complex(0.5, 3));
                CheckProduct(a, entries, op, Complex.One, Complex.Zero);
                if (!complex)
                    CheckProduct(a, entries, op, -2.0, 1.0);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_norm_of_a_small_matrix_is_its_largest_singular_value_at_any_scale(bool sparse, bool complex)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var a = Sample(1 + (seed * 7 % 50), 1 + (seed * 11 % 60), sparse, complex, seed);
            var expected = a.ToComplexMatrix().Svd(computeVectors: false).L2Norm;
            foreach (var scale in new[] { 1, 1e-200, 1e200 })
                Assert.InRange(Coefficient.Sum([(scale, a)]).Norm / scale, 0.999 * expected, 1.000001 * expected);
        }
    }

    [Fact]
    public void The_norm_of_a_large_matrix_is_within_a_tenth()
    {
        Assert.InRange(Laplacian(30_000).Norm, 3.6, 4);
        Assert.InRange(Laplacian(150, 150).Norm, 7.2, 8);

        // A block of norm 5 among entries of at most 2: at the start, across the cut between two pieces of the band, and at the end.
        foreach (var first in new[] { 0, Magnitudes.PieceLength - 2, 29_995 })
        {
            var block = Band(5, 4, 4).Select(p => (first + p.Row, first + p.Column, (Complex)((p.Row + p.Column) % 2 == 0 ? 1 : -1)));
            var rest = Enumerable.Range(0, 30_000).Where(i => i < first || i >= first + 5).Select(i => (i, i, (Complex)2));
            var a = Build(30_000, 30_000, block.Concat(rest));
            Assert.InRange(a.Norm, 4.5, 5.00001);
            Assert.InRange(a.Permuted(Shuffled(30_000, 1)).Norm, 4.5, 5.00001);
        }
    }

    private static void CheckProduct<T>(Coefficient a, List<(int, int, Complex)> entries, Op op, T alpha, T beta)
        where T : unmanaged, INumberBase<T>
    {
        var (rows, columns) = op == Op.None ? (a.RowCount, a.ColumnCount) : (a.ColumnCount, a.RowCount);
        var (x, y) = (Draw<T>(columns + 1, 2, 1).Block(1, 0, columns, 2), Draw<T>(rows + 1, 2, 2).Block(1, 0, rows, 2));
        var (product, before) = (Apply(entries, op, x.To<Complex>(), rows), y.To<Complex>());
        if (beta == T.Zero)
            y.Column(1).Fill(Scalar.From<T>(double.NaN));
        a.Multiply(alpha, x, beta, y, op);
        var error = y.To<Complex>().Data;
        Vectors.Axpy<Complex>(-Scalar.ToComplex(alpha), product.Data, error);
        Vectors.Axpy<Complex>(-Scalar.ToComplex(beta), before.Data, error);
        Assert.InRange(Vectors.LargestPart<Complex>(error), 0, 1e-14);
    }

    private static Coefficient Stored(Coefficient a, bool sparse) => sparse ? a : Coefficient.Of(a.ToDense<Complex>());

    private static Coefficient Sample(int rows, int columns, bool sparse, bool complex, int seed)
    {
        var random = new Random(seed);
        var entries = Enumerable.Range(0, 1 + (rows * columns / 2))
            .Select(_ => (random.Next(rows), random.Next(columns), Draw(random, complex)));
        return Stored(Build(rows, columns, entries), sparse);
    }

    private static void AssertClose(Matrix<Complex> expected, Coefficient actual) =>
        Assert.InRange((expected - actual.ToComplexMatrix()).FrobeniusNorm(), 0, 1e-15 * expected.FrobeniusNorm());
}

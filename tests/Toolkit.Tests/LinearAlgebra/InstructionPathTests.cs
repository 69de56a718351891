using Twopar.LinearAlgebra;
using static Twopar.Tests.LinearAlgebra.DenseCheck;

namespace Twopar.Tests.LinearAlgebra;

/// <summary>The instruction path belongs to the whole process, so these tests run while no others do.</summary>
[CollectionDefinition(nameof(InstructionPathTests), DisableParallelization = true)]
public sealed class Alone;

/// <summary>Every kernel, real and complex, on each instruction path that this processor has.</summary>
[Collection(nameof(InstructionPathTests))]
public sealed class InstructionPathTests : IDisposable
{
    private static readonly Op[] Ops = Enum.GetValues<Op>();

    public static TheoryData<string> Paths => [.. Enum.GetValues<SimdPath>().Where(path => path <= Simd.Widest).Select(path => $"{path}")];

    public void Dispose() => Simd.Path = Simd.Widest;

    [Theory]
    [MemberData(nameof(Paths))]
    public void Vector_operations_agree_with_plain_loops(string path) => On(path, CheckVectors<double>, CheckVectors<Complex>);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Products_agree_with_plain_loops(string path) => On(path, CheckProducts<double>, CheckProducts<Complex>);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Triangular_solves_undo_products(string path) => On(path, CheckTriangular<double>, CheckTriangular<Complex>);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Decompositions_hold(string path) => On(path, CheckDecompositions<double>, CheckDecompositions<Complex>);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Sparse_solves_take_any_number_of_sides(string path) => On(path, () => CheckSparse(false), () => CheckSparse(true));

    private static void On(string path, Action real, Action complex)
    {
        Simd.Path = Enum.Parse<SimdPath>(path);
        Assert.Contains($"Simd{128 << (int)Simd.Path}", Kernels<double>.Current.GetType().FullName, StringComparison.Ordinal);
        real();
        complex();
    }

    private static void CheckVectors<T>()
        where T : unmanaged, INumberBase<T>
    {
        foreach (var n in Enumerable.Range(0, 20).Append(140_001))
        {
            Dense<T> x = Random<T>(n, 1, 1), y = Random<T>(n, 1, 2), before = y.Copy();
            var (a, tolerance) = (Random<T>(1, 1, 3)[0, 0], 8 * U * n * Math.Sqrt(n));
            var square = Scalar.Real(PlainProduct(Apply(Op.Adjoint, x), x)[0, 0]);
            AtMost(tolerance, Scalar.Abs(PlainProduct(Apply(Op.Adjoint, x), y)[0, 0] - Vectors.Dot<T>(x.Column(0), y.Column(0))));
            AtMost(tolerance, Scalar.Abs(PlainProduct(Apply(Op.Transpose, x), y)[0, 0] - Vectors.DotPlain<T>(x.Column(0), y.Column(0))));
            AtMost(8 * U * n, Math.Abs(Math.Sqrt(square) - Vectors.Norm<T>(x.Column(0))));

            Vectors.Axpy(a, x.Column(0), y.Column(0));
            Vectors.Scale(a, y.Column(0));
            Close(Dense<T>.Create(n, 1, (i, _) => a * (before[i, 0] + (a * x[i, 0]))), y, 32 * U);
            BorderIsIntact(y);
        }
    }

    internal static void CheckProducts<T>()
        where T : unmanaged, INumberBase<T>
    {
        (int, int, int)[] shapes =
        [
            (0, 3, 2), (3, 0, 2), (3, 6, 0), (1, 1, 1), (5, 3, 7), (1, 9, 4), (24, 8, 5), (25, 9, 1), (29, 17, 300), (251, 70, 261),
            (7, 2, 20_001), (13, 11, 30_001), (20_001, 3, 7), (501, 1, 403),
        ];
        var alpha = Random<T>(1, 1, 4)[0, 0];
        foreach (var (m, n, k) in shapes)
        {
            Dense<T> a = Random<T>(m, k, 1), b = Random<T>(k, n, 2), start = Random<T>(m, n, 3), product = PlainProduct(a, b);
            foreach (var (opA, opB) in Ops.SelectMany(first => Ops, (first, second) => (first, second)))
            {
                var beta = new[] { T.Zero, T.One, -alpha }[((int)opA + (int)opB) % 3];
                var c = Random<T>(m, n, 3);
                for (var j = 0; j < n && beta == T.Zero; j++)
                    c.Column(j).Fill(Scalar.From<T>(double.NaN));
                Products.Multiply(alpha, Apply(opA, a), opA, Apply(opB, b), opB, beta, c);
                Close(Dense<T>.Create(m, n, (i, j) => (alpha * product[i, j]) + (beta * start[i, j])), c, 16 * U * (k + 2));
                BorderIsIntact(c);
            }
        }
    }

    private static void CheckTriangular<T>()
        where T : unmanaged, INumberBase<T>
    {
        foreach (var (n, sides) in new[] { (0, 2), (1, 1), (7, 3), (24, 70), (61, 1), (97, 250) })
        {
            foreach (var (op, upper, unit) in Ops.SelectMany(_ => Enumerable.Range(0, 4), (op, bits) => (op, bits % 2 == 0, bits < 2)))
            {
                bool Unused(int i, int j) => i == j ? unit : (i < j) != upper;
                var stored = Scaled(Random<T>(n, n, 1), (i, j) => Unused(i, j) ? double.NaN : 1.0 / n);
                for (var i = 0; i < n; i++)
                    stored[i, i] += Scalar.From<T>(new Complex(2, 1));
                var t = Dense<T>.Create(n, n, (i, j) => !Unused(i, j) ? stored[i, j] : i == j ? T.One : T.Zero);
                Dense<T> x = Random<T>(n, sides, 2), y = Random<T>(sides, n, 3);
                Dense<T> b = Products.Times(t, x, op), c = Products.Times(y, t, Op.None, op);
                Triangular.Solve(stored, upper, unit, op, b);
                Triangular.SolveRight(stored, upper, unit, op, c);
                Close(x, b, 64 * U);
                Close(y, c, 64 * U);
            }
        }
    }

    private static void CheckSparse(bool complex)
    {
        var a = SparseSamples.Fill(512, SparseSamples.Grid(8, 8, 8), complex, seed: 1);
        foreach (var matrix in new[] { a, Coefficient.Sum([(1, a), (1, a.Transpose())]) })
        {
            using var factors = new Factorizer([matrix]).Factor([1]);
            foreach (var sides in new[] { 1, 2, 3, 4, 5, 9, 17, 35 })
                AtMost(2e-15, SparseSamples.BackwardError(matrix, factors, sides));
        }
    }

    private static void CheckDecompositions<T>()
        where T : unmanaged, INumberBase<T>
    {
        LuTests.CheckFactors<T>(133, 101);
        QrTests.Check(Random<T>(45, 31, 1), pivot: true);
        SvdTests.Check(Random<T>(19, 23, 2));
        SchurTests.Check(Random<T>(101, 101, 3));
        PencilTests.Check(Random<T>(53, 53, 4), Random<T>(53, 53, 5));
    }
}

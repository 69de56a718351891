using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.DefaultSolving;

/// <summary>
/// Problems whose equations are sets of lines a + λb + μc = 0, hidden by a change of basis.
/// Their eigenvalues are the crossings of a line of one equation with a line of the other.
/// </summary>
public class StructuredTests
{
    public static TheoryData<string, bool> Cases => new MatrixTheory();

    private static Dictionary<string, (Line[] First, Line[] Second)> Problems => new()
    {
        ["generic"] = (Lines(30, k => new(k, -1, 0.25 * (k % 3))), [new(1, 0.5, -1), new(-2.5, 0.25, -1), new(0.375, 2, 1)]),
        ["one λ with several μ"] = (Lines(30, k => new(k, -1, 1)), [new(1, 0, -1), new(2, 0, -1), new(4, 0, -1)]),
        ["double in the first"] = (Lines(30, k => new(k / 2, -1, 0.25)), [new(1, 0.5, -1), new(-2.5, 0.25, -1)]),
        ["triple in the first"] = (Lines(45, k => new(k / 3, -1, 0.25)), [new(1, 0.5, -1)]),
        ["double in the second"] = (Lines(30, k => new(k, -1, 0.25)), [new(1, 0.5, -1), new(1, 0.5, -1), new(-2.5, 0.25, -1)]),
        ["μ absent from the first"] = (Lines(30, k => new(k, -1, 0)), [new(1, 0.5, -1), new(-2.5, 0.25, -1)]),
        ["μ absent from the second"] = (Lines(6, k => new(k, -1, 1)), Lines(12, k => new(k + 0.5, -1, 0))),
        ["a vertical line"] = (Lines(30, k => new(k, -1, k < 3 ? 1 : 0)), [new(1, 0.5, -1), new(6.25, -1, 0)]),
        ["parallel lines"] = (Lines(30, k => new(k, -1, k % 2 == 0 ? 2 : 0.25)), [new(1.125, 0.5, -1), new(-2.5, 0.25, -1)]),
        ["lines at infinity"] =
            (Lines(30, k => k % 3 == 0 ? new(1, 0, 0) : new(k, -1, 0.25)), [new(1, 0.5, -1), new(1, 0, 0), new(-2.5, 0.25, -1)]),
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void All_crossings_are_found(string name, bool hidden)
    {
        var (problem, crossings) = Build(name, hidden);

        var solution = problem.SolveAll();

        Expect.Spectrum(crossings.Select(c => c.Lambda), solution);
        Assert.All(crossings, c =>
            Assert.Equal(crossings.Count(other => Same(c, other)), solution.Eigenpairs.Count(p => Same(c, (p.Lambda, p.Mu)))));
        Assert.DoesNotContain(solution.Eigenpairs, pair => pair.IsDefective);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_nearest_crossings_are_found_with_all_their_copies(string name, bool hidden)
    {
        var (problem, crossings) = Build(name, hidden);

        foreach (var target in (Complex[])[6.1, new(5.9, 0.5), crossings.MinBy(c => (c.Lambda - 6).Magnitude).Lambda + 1e-13])
        {
            var solution = problem.Solve(Expect.Krylov, target, count: 7);

            var distances = crossings.Select(c => (c.Lambda - target).Magnitude).Order().Take(7);
            var found = Expect.Converged(solution).Eigenpairs.Select(p => (p.Lambda, p.Mu)).ToList();
            Assert.Equal(distances, found.Select(p => (p.Lambda - target).Magnitude), (a, b) => Math.Abs(a - b) < 1e-10);
            Assert.All(found, p => Assert.InRange(found.Count(q => Same(p, q)), 1, crossings.Count(c => Same(c, p))));
        }
    }

    [Fact]
    public void Copies_of_an_eigenvalue_have_orthogonal_eigenvectors()
    {
        var pairs = Build("triple in the first", hidden: true).Problem.Solve(Expect.Krylov, 6.1, count: 3).Eigenpairs;

        Assert.InRange(Matrix<Complex>.Build.DenseOfColumnVectors(pairs.Select(pair => pair.X)).ConditionNumber().Real, 1, 1.1);
    }

    private static bool Same((Complex Lambda, Complex Mu) a, (Complex Lambda, Complex Mu) b) =>
        (a.Lambda - b.Lambda).Magnitude + (a.Mu - b.Mu).Magnitude < 1e-8;

    private static Line[] Lines(int count, Func<int, Line> line) => [.. Enumerable.Range(0, count).Select(line)];

    private static (TwoParameterProblem Problem, List<(Complex Lambda, Complex Mu)> Crossings) Build(string name, bool hidden)
    {
        var (first, second) = Problems[name];
        var (a, b) = (Matrices(first, hidden), Matrices(second, hidden));
        var crossings = from p in first
                        from q in second
                        let determinant = (p.B * q.C) - (p.C * q.B)
                        where determinant != 0
                        select ((Complex)(((p.C * q.A) - (p.A * q.C)) / determinant), (Complex)(((p.A * q.B) - (p.B * q.A)) / determinant));
        return (new(a[0], a[1], a[2], b[0], b[1], b[2]), [.. crossings]);
    }

    private static Matrix<double>[] Matrices(Line[] lines, bool hidden)
    {
        var random = new Random(lines.Length);
        var (left, right) = (Mixer(), Mixer());
        return [Of(line => line.A), Of(line => line.B), Of(line => line.C)];

        Matrix<double> Mixer() =>
            Matrix<double>.Build.Dense(lines.Length, lines.Length, (i, j) => i == j ? 1 : hidden ? random.Next(-8, 9) / 64.0 : 0);

        Matrix<double> Of(Func<Line, double> entry) => left * Matrix<double>.Build.DenseOfDiagonalArray([.. lines.Select(entry)]) * right;
    }

    private readonly record struct Line(double A, double B, double C);

    private sealed class MatrixTheory : TheoryData<string, bool>
    {
        public MatrixTheory()
        {
            foreach (var name in Problems.Keys)
            {
                Add(name, false);
                Add(name, true);
            }
        }
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace Twopar.Tests.DefaultSolving;

/// <summary>The count by inertia, on a rectangular membrane whose eigenvalues are sums of two known ones.</summary>
public class InertiaTests
{
    private const int Width = 90, Height = 97;

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    public void A_definite_pencil_is_counted_by_its_inertia(double target)
    {
        var exact = Enumerable.Range(0, Width * Height).Select(k => (Complex)(Line(k % Width, Width) + Line(k / Width, Height)));

        var solution = Membrane("K - lambda*I").Solve(target, count: 5);

        Expect.Spectrum(Expect.Nearest(exact, target, 5), solution, reference: 1e-14);
        Assert.True(solution.CountChecked);
        Assert.Equal("inertia", solution.Route[^1]);

        static double Line(int j, int n) => 4 * Math.Pow(double.SinPi((j + 1) / (2.0 * (n + 1))), 2);
    }

    [Fact]
    public void An_indefinite_pencil_is_not_since_its_inertia_misses_complex_eigenvalues()
    {
        var solution = Membrane("K - 0.7*I - lambda*S").Solve(0, count: 4);

        Assert.True(Expect.Converged(solution).CountChecked);
        Assert.DoesNotContain("inertia", solution.Route);
    }

    private static NonlinearProblem Membrane(string equation)
    {
        const int Size = Width * Height;
        var neighbours = Enumerable.Range(0, Size).SelectMany(k => new[] { (k, k % Width == 0 ? -1 : k - 1), (k, k - Width) })
            .Where(edge => edge.Item2 >= 0).SelectMany(edge => new[] { (edge.k, edge.Item2, -1.0), (edge.Item2, edge.k, -1.0) });
        return new(equation, new Dictionary<string, Coefficient>
        {
            ["K"] = Matrix<double>.Build.SparseOfIndexed(Size, Size, neighbours.Concat(Enumerable.Range(0, Size).Select(k => (k, k, 4.0)))),
            ["S"] = Matrix<double>.Build.SparseDiagonal(Size, Size, k => k % 7 < 4 ? 1 : -1),
        });
    }
}

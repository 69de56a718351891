using MathNet.Numerics.LinearAlgebra;
using static Twopar.Tests.Branches.Models;

namespace Twopar.Tests.Branches;

public sealed class BranchPointTests
{
    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void A_root_has_its_branch_points_in_any_unit(double k)
    {
        var problem = new NonlinearProblem(
            "D + sqrt(lambda^2 - k^2)*I",
            new Dictionary<string, Coefficient> { ["D"] = Diagonal(1, 2) },
            new Dictionary<string, Complex> { ["k"] = k });
        var branches = problem.BranchesAt(3 * k);
        Assert.Equal([1, -1], branches.BranchPoints().Select(point => Math.Round(point.Real / k, 10)));
        Assert.Equal(2, branches[0].ConvergenceRadius() / k, 1e-10);
        Assert.Equal(double.PositiveInfinity, branches.ResolvedRadius());
    }

    /// <summary>
    /// cos 2η couples only terms whose orders differ by two. So the branches form two families that cross and never change places,
    /// and each family of h branches has h (h − 1) branch points. The other zeros of the discriminant are crossings.
    /// </summary>
    [Fact]
    public void Mathieus_branch_points_are_those_of_its_even_and_its_odd_terms()
    {
        const int Half = 8;
        var problem = Gallery.Mathieu(n: 5, m: 2 * Half);
        var points = problem.BranchesAt(0).BranchPoints();
        Assert.Equal(2 * Half * (Half - 1), points.Count);
        Assert.All(
            Family(0).Concat(Family(1)),
            point => Assert.Contains(points, other => (other - point).Magnitude < 1e-8 * point.Magnitude));

        // The first double point of Mathieu's equation is q = 1.468768614i, and 2q = 1.5 λ.
        Near(new(0, 1.468768614 / 0.75), points[0], 1e-8);

        IReadOnlyList<Complex> Family(int parity)
        {
            return WithPencil(Part(problem.B1), Part(problem.B2), Part(problem.B3)).BranchesAt(0).BranchPoints();

            Matrix<Complex> Part(Coefficient b) => Matrix<Complex>.Build.Dense(Half, Half, (i, j) => b[(2 * i) + parity, (2 * j) + parity]);
        }
    }
}

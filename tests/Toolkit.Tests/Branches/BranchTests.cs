using static Twopar.Tests.Branches.Models;

namespace Twopar.Tests.Branches;

public sealed class BranchTests
{
    private static readonly double Height = Math.Sqrt(17.0 / 8);

    [Fact]
    public void Branches_are_listed_by_modulus_with_their_vectors()
    {
        var branches = SquareRoot.BranchesAt(1);
        Assert.Equal(2, branches.Count);
        Near(2, branches[0].Mu);
        Near(-3, branches[1].Mu);
        Assert.Same(branches[1], branches.Nearest(-2));
        Assert.All(branches, branch => Near(0, ((Of([3, 4], [0, -2]) + (branch.Mu * Identity(2))) * branch.Y).L2Norm()));
        Refused("only 2 finite branches", () => branches[2]);
    }

    [Fact]
    public void Sixty_coefficients_of_a_square_root_match_the_binomial_series()
    {
        // With λ = Height·t, g = −1/2 + √(17/4) √(1 + t²).
        var branch = SquareRoot.BranchesAt(0)[0];
        var (coefficients, derivatives) = (branch.TaylorCoefficients(600, Height), branch.Derivatives(60));
        var (expected, factor) = (Math.Sqrt(17.0 / 4), 1.0);
        for (var k = 2; k <= 600; k += 2)
        {
            (expected, factor) = (expected * (3.0 - k) / k, factor * k * (k - 1) / (Height * Height));
            Near(1, coefficients[k] / expected, 1e-11);
            Near(0, coefficients[k - 1] / expected, 1e-11);
            if (k <= 60)
                Near(1, derivatives[k] / (expected * factor), 1e-12);
        }

        Refused("Taylor coefficients", () => branch.Derivatives(400));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void Coefficients_beside_a_pole_are_geometric_in_any_unit(double unit)
    {
        // g = 1 / (2 − λ/unit).
        var branch = Mixed(Of([0, -1], [-1, 2]), Of([0, 0], [0, -1 / unit]), Of([1, 0], [0, 0])).BranchesAt(1.5 * unit).Single();
        Near(1, branch.ConvergenceRadius() / (0.5 * unit));
        Assert.All(branch.TaylorCoefficients(200, 0.5 * unit), coefficient => Near(2, coefficient, 1e-10));
        Near(-1, branch.Follow(3 * unit).Mu);
    }

    [Fact]
    public void The_second_derivative_of_the_square_is_two()
    {
        var branch = Square.BranchesAt(3).Single();
        Assert.All(branch.Derivatives(4).Zip((Complex[])[9, 6, 2, 0, 0]), pair => Near(pair.Second, pair.First));
        Assert.Equal(double.PositiveInfinity, branch.ConvergenceRadius());
    }

    [Fact]
    public void A_loop_round_a_branch_point_ends_on_the_other_branch()
    {
        var branches = SquareRoot.BranchesAt(0);
        Near(branches[1].Mu, Along(branches[0], new(1, 2), new(-1, 2), 0).Mu);
        Near(branches[0].Mu, Along(branches[0], new(1, 1), new(-1, 1), 0).Mu);

        static Branch Along(Branch start, params Complex[] path) => path.Aggregate(start, (branch, lambda) => branch.Follow(lambda));
    }

    [Theory]
    [InlineData(1e-4, 1)]
    [InlineData(0, -1)]
    public void A_narrow_avoided_crossing_is_told_from_a_crossing(double coupling, int sign)
    {
        // g = ±√(λ² + coupling²).
        var branches = Mixed(Of([0, coupling], [coupling, 0]), Diagonal(1, -1), Identity(2)).BranchesAt(-1);
        Near(sign * double.Hypot(2, coupling), branches.Nearest(1).Follow(2).Mu);
        Assert.Equal(coupling > 0 ? 2 : 0, branches.BranchPoints().Count);
        Assert.Equal(coupling > 0 ? double.Hypot(1, coupling) : double.PositiveInfinity, branches[0].ConvergenceRadius(), 1e-9);
    }

    [Fact]
    public void A_branch_point_on_the_line_is_passed_above()
    {
        var root = WithPencil(Of([0, -1], [0, 0]), Of([0, 0], [-1, 0]), Identity(2)).BranchesAt(4).Nearest(2);
        Near(new(0, 3), root.Follow(-9).Mu);
        Near(0, root.Follow(0).Mu, 1e-7);
    }

    [Fact]
    public void The_first_figure_has_its_branch_points_at_the_roots_of_the_discriminant()
    {
        var branches = SquareRoot.BranchesAt(1);
        Assert.Collection(branches.BranchPoints(), upper => Near(new(0, Height), upper), lower => Near(new(0, -Height), lower));
        Assert.Empty(branches.Poles());
        Assert.All(branches, branch => Near(double.Hypot(1, Height), branch.ConvergenceRadius()));
    }

    [Fact]
    public void A_Jordan_chain_makes_the_Jacobian_singular_and_is_reported()
    {
        var (regular, singular) = (SquareRoot.BranchesAt(1)[0], SquareRoot.BranchesAt(new(0, Height))[0]);
        Assert.Null(regular.Singularity);
        Assert.InRange(regular.Jacobian().ConditionNumber().Real, 1, 100);
        Assert.True(singular.Jacobian().ConditionNumber().Real > 1e6);
        Assert.Contains("Jordan chain", singular.Singularity, StringComparison.Ordinal);
        Assert.Equal(0, singular.ConvergenceRadius());
        Refused("branch point", () => singular.Derivatives(1));
        Refused("2 eigenvectors", () => WithPencil(Diagonal(1, 1), Diagonal(1, 2), Identity(2)).BranchesAt(0)[0].Nonlinearize());
    }

    [Fact]
    public void Close_parallel_branches_are_simple() =>
        Assert.All(WithPencil(Diagonal(1, 1.001), Identity(2), Identity(2)).BranchesAt(0), branch => Assert.Null(branch.Singularity));

    [Fact]
    public void Only_a_branch_s_own_singularities_limit_its_radius()
    {
        // The branches are ±√(λ − 1), 10 + 1/(λ + 3) and 20 + λ.
        var branches = Mixed(
            Of([0, -1], [1, 0]).DiagonalStack(Of([-10, 1], [-1, -3])).DiagonalStack(Of([-20])),
            Of([0, 0], [-1, 0]).DiagonalStack(Diagonal(0, -1, -1)),
            Diagonal(1, 1, 1, 0, 1)).BranchesAt(0);
        Near(1, Assert.Single(branches.BranchPoints()), 1e-10);
        Near(-3, Assert.Single(branches.Poles()));
        Assert.Equal([1, 1, 3, double.PositiveInfinity], branches.Select(branch => Math.Round(branch.ConvergenceRadius(), 8)));
    }

    [Fact]
    public void Helmholtz_has_one_branch_with_poles()
    {
        var problem = Gallery.Helmholtz(100);
        var branches = problem.BranchesAt(35);
        Assert.Equal([41.815, 61.491, 1.930], branches.Poles().Take(3).Select(pole => Math.Round(pole.Real, 3)));
        Assert.Empty(branches.BranchPoints());
        Assert.Equal(6.815, branches.Single().ConvergenceRadius(), 1e-3);
    }

    [Fact]
    public void A_random_pencil_has_all_its_branch_points_and_radii_that_its_series_confirm()
    {
        var branches = Gallery.Random(4, 8).BranchesAt(0);
        Assert.Equal(8 * 7, branches.BranchPoints().Count);
        foreach (var branch in branches)
        {
            // At a square root the coefficients fall like k^(−3/2); a radius that is 3% off would change this ratio 400-fold.
            var sizes = branch.TaylorCoefficients(400, branch.ConvergenceRadius()).Select(Complex.Abs).ToArray();
            Assert.InRange(sizes[350..400].Max() / sizes[150..200].Max(), 0.1, 1);
        }
    }

    [Theory]
    [InlineData(5, 5)]
    [InlineData(5, 3)]
    [InlineData(4, 2)]
    [InlineData(3, 1)]
    public void A_generic_pencil_has_as_many_singularities_as_its_degree_says(int m, int rank)
    {
        for (var seed = 0; seed < 200; seed += 4)
        {
            // The product leaves B3 singular only to rounding.
            var b3 = Random(m, rank, seed + 2) * Random(rank, m, seed + 3);
            var branches = WithPencil(Random(m, m, seed), Random(m, m, seed + 1), b3).BranchesAt(0);
            Assert.Equal(m - rank, branches.Poles().Count);
            Assert.Equal((m * (m - 1)) - ((m - rank) * (m - rank + 1)), branches.BranchPoints().Count);
        }
    }

    [Fact]
    public void The_paper_s_random_pencil_has_all_its_branch_points() =>
        Assert.Equal(20 * 19, Gallery.Random(2).BranchesAt(0).BranchPoints().Count);

    [Fact]
    public void A_pole_can_be_a_branch_point_too()
    {
        // (λ − 2) μ² = 1.
        var branches = Mixed(Of([0, -1, 0], [0, 0, -1], [-1, 0, -2]), Diagonal(0, 0, 1), Diagonal(1, 1, 0)).BranchesAt(6);
        Near(0.5, branches[0].Mu);
        Near(2, Assert.Single(branches.Poles()));
        Near(2, Assert.Single(branches.BranchPoints()));
    }

    [Fact]
    public void Branches_that_are_one_function_keep_their_branch_points()
    {
        var twice = Array.ConvertAll([SquareRoot.B1, SquareRoot.B2, SquareRoot.B3], b => Identity(2).KroneckerProduct(b.ToComplexMatrix()));
        var points = WithPencil(twice[0], twice[1], twice[2]).BranchesAt(0).BranchPoints();
        Assert.Collection(points, upper => Near(new(0, Height), upper, 1e-10), lower => Near(new(0, -Height), lower, 1e-10));
    }

    [Fact]
    public void The_branches_of_an_equation_are_the_sheets_of_its_term()
    {
        var branches = Scalars("D + (lambda*(lambda - 2)^(1/3))*I", 1, 2).BranchesAt(10);
        Assert.Equal(3, branches.Count);
        Near(2, Assert.Single(branches.BranchPoints()), 1e-10);
        Near(8, branches[0].ConvergenceRadius(), 1e-10);
        Near(2 + (10.0 / 12), branches.Nearest(20).Derivatives(1)[1]);
        Refused("exactly one nonlinear term", () => Scalars("D - lambda*I", 1).BranchesAt(0));
    }

    [Fact]
    public void What_has_no_branches_is_refused()
    {
        Refused("no finite branches", () => WithPencil(Identity(2), Diagonal(1, 2), Diagonal(0, 0)).BranchesAt(0));
        Refused("singular for every", () => WithPencil(Diagonal(1, 0), Diagonal(2, 0), Diagonal(1, 0)).BranchesAt(0));
        Refused("pole", () => Scalars("D + I/(lambda - 1)", 1).BranchesAt(1)[0]);
        Refused("pole", () => Scalars("D + I/(lambda - 1)", 1).BranchesAt(0)[0].Follow(1));
        Refused("too large", () => Scalars("D + lambda^2*I", 1).BranchesAt(1e200)[0]);
        Refused("finite", () => Square.BranchesAt(double.NaN));
    }
}

using MathNet.Numerics.RootFinding;
using Twopar.Examples;

namespace Twopar.Tests;

public class GalleryTests
{
    [Fact]
    public void Helmholtz_tends_to_the_differential_equation_at_second_order()
    {
        var exact = Bisection.FindRoot(SlopeAtTheEnd, 17.5, 18.5, 1e-9);
        double[] errors = [.. new[] { 2000, 4000 }.Select(n => Gallery.Helmholtz(n, 50).Solve(18, 1).Eigenpairs[0].Lambda.Real - exact)];
        Assert.InRange(Math.Abs(errors[0]), 0, 1e-3);
        Assert.InRange(errors[0] / errors[1], 3.5, 4.5);

        // Shooting from u(0) = 0, by exact steps of a wavenumber that is constant on each.
        static double SlopeAtTheEnd(double lambda)
        {
            const int Steps = 40_000;
            const double H = 5.0 / Steps;
            var (u, slope) = (Complex.Zero, Complex.One);
            for (var i = 0; i < Steps; i++)
            {
                var k = Complex.Sqrt(Math.Pow(HelmholtzExample.Wavenumber((i + 0.5) * H), 2) - lambda);
                var (cos, sin) = (Complex.Cos(k * H), Complex.Sin(k * H));
                (u, slope) = ((u * cos) + (slope * sin / k), (slope * cos) - (u * k * sin));
            }

            return slope.Real;
        }
    }

    [Fact]
    public void Helmholtz_has_the_papers_unit_diagonal()
    {
        var p = Gallery.Helmholtz(37, 9);
        Assert.All(Enumerable.Range(0, 37), i => Assert.Equal(1, (p.A1[i, i] + p.A2[i, i] + p.A3[i, i]).Real, 1e-14));
        Assert.All(Enumerable.Range(0, 9), i => Assert.Equal(1, (p.B1[i, i] + p.B2[i, i] + p.B3[i, i]).Real, 1e-14));
    }

    [Fact]
    public void Random_entries_have_the_variance_of_their_product()
    {
        // An entry of V F U is a sum of n products of three standard normal numbers, and Σ f² varies by √(2/n).
        const int N = 400;
        var problem = Gallery.Random(N, 2);
        foreach (var (matrix, alpha) in new[] { (problem.A1, 1), (problem.A2, 1.0 / 500), (problem.A3, 1.0 / 50) })
            Assert.InRange(Math.Pow(matrix.ToRealMatrix().FrobeniusNorm() / (alpha * N), 2) / N, 0.8, 1.2);
    }

    [Fact]
    public void Random_branches_depend_on_the_seed_but_not_on_n()
    {
        Assert.Equal(Gallery.Random(3, 5, seed: 4).B3.ToRealMatrix(), Gallery.Random(8, 5, seed: 4).B3.ToRealMatrix());
        Assert.NotEqual(Gallery.Random(3, 5, seed: 4).B3.ToRealMatrix(), Gallery.Random(3, 5, seed: 5).B3.ToRealMatrix());
    }

    [Theory]
    [InlineData(false, new[] { 2.404825557695773, 3.831705970207512, 5.135622301840683, 5.520078110286311 })]
    [InlineData(true, new[] { 3.831705970207512, 5.135622301840683, 6.380161895923984, 7.015586669815619 })]
    public void A_nearly_circular_membrane_has_Bessel_zeros_between_those_of_its_two_circles(bool odd, double[] zeros)
    {
        const double Minor = 1.999;
        var pairs = Gallery.Mathieu(60, 8, Minor, odd).Solve(0, zeros.Length).Eigenpairs;
        Assert.Equal(zeros.Length, pairs.Count);
        Assert.All(pairs.Zip(zeros), both => Assert.InRange(Math.Sqrt(both.First.Lambda.Real), both.Second / 2, both.Second / Minor));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_membranes_lowest_modes_are_those_of_Rayleigh_Ritz_in_Cartesian_polynomials(bool odd)
    {
        // On the unit disc, −u_xx/4 − u_yy = λu. The basis is (1 − x² − y²) x^2a y^(2b or 2b+1).
        var degrees = Enumerable.Range(0, 6).SelectMany(a => Enumerable.Range(0, 6 - a), (a, b) => (X: 2 * a, Y: (2 * b) + (odd ? 1 : 0)));
        var basis = degrees.Select(degree => Bubble(degree.X, degree.Y)).ToArray();
        var stiffness = Gram((p, q) => (p.X * q.X * Moment(p.X + q.X - 2, p.Y + q.Y) / 4) + (p.Y * q.Y * Moment(p.X + q.X, p.Y + q.Y - 2)));
        var mass = Gram((p, q) => Moment(p.X + q.X, p.Y + q.Y));
        var lowest = 1 / stiffness.Solve(mass).Evd().EigenValues.Max(value => value.Real);
        Assert.Equal(lowest, Gallery.Mathieu(odd: odd).Solve(0, 1).Eigenpairs[0].Lambda.Real, 1e-6);

        static (int X, int Y, int Sign)[] Bubble(int x, int y) => [(x, y, 1), (x + 2, y, -1), (x, y + 2, -1)];
        static double Moment(int x, int y) =>
            x < 0 || y < 0 ? 0 : 2 * MathNet.Numerics.SpecialFunctions.Beta((x + 1) / 2.0, (y + 1) / 2.0) / (x + y + 2);
        MathNet.Numerics.LinearAlgebra.Matrix<double> Gram(Func<(int X, int Y), (int X, int Y), double> form) =>
            MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(
                basis.Length, basis.Length, (i, j) => basis[i].Sum(p => basis[j].Sum(q => p.Sign * q.Sign * form((p.X, p.Y), (q.X, q.Y)))));
    }

    [Fact]
    public void The_beam_has_undamped_modes_and_damped_ones_that_solve_its_dispersion_relation()
    {
        var beam = Gallery.DampedBeam();
        Assert.InRange((beam.Solve(new Complex(0, 40), 1).Eigenpairs[0].Lambda - new Complex(0, 4 * Math.PI * Math.PI)).Magnitude, 0, 1e-6);
        foreach (var near in new Complex[] { new(-5, 9), new(-5, 88) })
        {
            // The dashpot's force, −5λu, must produce u through the beam's response at its middle.
            var lambda = beam.Solve(near, 1).Eigenpairs[0].Lambda;
            var beta = Complex.Pow(-lambda * lambda, 0.25);
            var response = (Complex.Tan(beta / 2) - Complex.Tanh(beta / 2)) / (4 * beta * beta * beta);
            Assert.InRange((1 + (5 * lambda * response)).Magnitude, 0, 2e-6);
        }
    }

    [Fact]
    public void The_string_has_the_roots_of_its_dispersion_relation() => AssertRoots(
        Gallery.LoadedString().SolveInDisc(0, 150), 0.01, 150, 5, lambda => LoadedEnd(Math.Sqrt(lambda)));

    [Fact]
    public void The_waveguide_has_the_seven_guided_modes_of_its_dispersion_relation() => AssertRoots(
        Gallery.Waveguide().SolveInDisc(660, 250), 400, 899, 7, lambda => Slab(lambda, 1).Real);

    [Fact]
    public void The_waveguides_leaky_modes_solve_the_relation_with_the_other_root()
    {
        var pairs = Gallery.Waveguide().Solve(new Complex(350, 15), 1, new() { AllSheets = true }).Eigenpairs;
        Assert.Equal([1], pairs[0].Sheets);
        Assert.InRange(Slab(pairs[0].Lambda, -1).Magnitude / Slab(pairs[0].Lambda, 1).Magnitude, 0, 1e-3);
    }

    [Fact]
    public void Sizes_out_of_range_are_refused_before_anything_is_allocated() => Assert.All(
        new Func<Problem>[]
        {
            () => Gallery.Helmholtz(2), () => Gallery.Helmholtz(int.MaxValue), () => Gallery.Helmholtz(10, 100_000),
            () => Gallery.Random(100_000), () => Gallery.Mathieu(minorAxis: 2), () => Gallery.Mathieu(minorAxis: double.NaN),
            () => Gallery.DampedBeam(6), () => Gallery.Waveguide(0),
        },
        make => Assert.Throws<TwoparException>(make));

    [Fact]
    public void The_bound_on_mu_is_the_slope_of_an_exact_branch_times_the_bound_on_lambda()
    {
        var beam = Gallery.DampedBeam(20);
        var pair = beam.Solve(new Complex(-5, 88), 1).Eigenpairs[0];
        Assert.Equal(1, pair.Bounds[1] / (2 * pair.Lambda.Magnitude * pair.ErrorBound), 1e-2);
    }

    [Fact]
    public void The_square_root_examples_plus_branch_is_its_closed_form() => Assert.All(
        new Complex[] { 0, -2, new(0.1, 3), new(-0.1, 3), new(1, -1) },
        lambda =>
        {
            var expected = Complex.Sqrt((2 * lambda * lambda) + 4.25) - 0.5;
            Assert.InRange((SquareRootExample.PlusBranch(lambda) - expected).Magnitude, 0, 1e-13);
        });

    private static double LoadedEnd(double k) => (((k * k) - 1) * Math.Cos(k)) + (k * Math.Sin(k));

    private static Complex Slab(Complex lambda, int sign) =>
        Complex.Sqrt(900 - lambda) is var q ? (q * Complex.Cos(q)) + (sign * Complex.Sqrt(lambda - 400) * Complex.Sin(q)) : 0;

    private static void AssertRoots(Solution solution, double from, double to, int count, Func<double, double> relation)
    {
        var grid = MathNet.Numerics.Generate.LinearSpaced(2000, from, to);
        var signChanges = grid.Zip(grid[1..]).Where(cell => relation(cell.First) * relation(cell.Second) < 0);
        double[] roots = [.. signChanges.Select(cell => Bisection.FindRoot(relation, cell.First, cell.Second, 1e-9))];
        Assert.Equal((count, count), (roots.Length, solution.Eigenpairs.Count));

        // Linear elements miss a squared wavenumber k² by k⁴h²/12.
        var computed = solution.Eigenpairs.Select(pair => pair.Lambda.Real).Order();
        Assert.All(computed.Zip(roots), both => Assert.Equal(1, both.First / both.Second, 5e-5));
    }
}

using static System.Numerics.Complex;

namespace Twopar.Tests;

/// <summary>The two examples for sweeps, against the characteristic equations of their continuous models.</summary>
public class RotorAndPlateTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void The_rotor_whirls_as_a_continuous_cantilever_with_a_disc_does(double speed)
    {
        var solution = Gallery.Rotor(speed, n: 120).Solve(0, 8);
        Assert.Equal((SolveStatus.Converged, 8), (solution.Status, solution.Eigenpairs.Count));

        // A real rotor also has the conjugate of each root of the equation for x + iy.
        Assert.All(solution.Eigenpairs, pair => Assert.InRange(Math.Min(Miss(pair.Lambda), Miss(Conjugate(pair.Lambda))), 0, 1e-5));

        double Miss(Complex near) => RelativeNewtonStep(lambda => Cantilever(lambda, speed), near);
    }

    [Fact]
    public void The_plate_has_the_four_leaky_Lamb_waves_of_its_dispersion_relation()
    {
        const double W = 20;
        var pairs = Gallery.Plate(W, n: 29).SolveInDisc(5, 2.5).Eigenpairs;
        Assert.Equal(4, pairs.Count);
        Assert.All(pairs, pair => Assert.InRange(pair.Lambda.Imaginary, 1e-5, 0.5));
        Assert.All(pairs, pair => Assert.InRange(RelativeNewtonStep(k => WetPlate(k, W), pair.Lambda), 0, 1e-8));
    }

    private static double RelativeNewtonStep(Func<Complex, Complex> f, Complex z) =>
        (f(z) * 2e-6 / (f(z * (1 + 1e-6)) - f(z * (1 - 1e-6)))).Magnitude;

    /// <summary>The determinant of the disc's moment and force, for u = a (cosh βs − cos βs) + b (sinh βs − sin βs).</summary>
    private static Complex Cantilever(Complex lambda, double speed)
    {
        var (stiffness, inertia) = (1 + (0.001 * (lambda - new Complex(0, speed))), lambda * (lambda + 0.1));
        var beta = Pow(-inertia / stiffness, 0.25);
        Complex[] u = [Cosh(beta) - Cos(beta), Sinh(beta) + Sin(beta), Cosh(beta) + Cos(beta), Sinh(beta) - Sin(beta)];
        return (Moment(0) * Force(3)) - (Moment(3) * Force(0));

        Complex Derivative(int shape, int order) => Pow(beta, order) * u[(shape + order) % 4];

        Complex Moment(int shape) =>
            (stiffness * Derivative(shape, 2)) + (((0.02 * inertia) - (new Complex(0, 0.04 * speed) * lambda)) * Derivative(shape, 1));

        Complex Force(int shape) => (stiffness * Derivative(shape, 3)) - (0.5 * inertia * Derivative(shape, 0));
    }

    /// <summary>The water's admittance plus the mean of the plate's symmetric and antisymmetric ones, times their denominators.</summary>
    private static Complex WetPlate(Complex k, double w)
    {
        var (a, b, q) = (Across(6.3), Across(3.1), Across(1.48));
        var (bending, shear) = (Pow((k * k) - (b * b), 2), 4 * k * k * a * b);
        var symmetric = (bending / Tan(a / 2)) + (shear / Tan(b / 2));
        var antisymmetric = -(bending * Tan(a / 2)) - (shear * Tan(b / 2));
        var load = w * w * a * ((k * k) + (b * b)) / (2 * 2.7 * 3.1 * 3.1);
        return (ImaginaryOne * q * symmetric * antisymmetric) + (load * (symmetric + antisymmetric));

        Complex Across(double speed) => Sqrt((w * w / (speed * speed)) - (k * k));
    }
}

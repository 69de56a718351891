using Twopar.Examples;

namespace Twopar;

/// <summary>Problems to try things on: the paper's two examples, and classics whose eigenvalues are known independently.</summary>
/// <example><code>var solution = Gallery.Helmholtz(n: 10_000).Solve(near: 18);</code></example>
public static class Gallery
{
    /// <summary>
    /// The paper's domain decomposition: u″ + κ²u = λu on [0, 5] with u(0) = u′(5) = 0, cut at x = 4, where μ = u′/u.
    /// The wavenumber κ is layered on the left and smooth on the right. An eigenvalue lies near 18.0579.
    /// </summary>
    /// <param name="n">The finite-difference points in (0, 4].</param>
    /// <param name="m">The Chebyshev points in [4, 5].</param>
    /// <exception cref="TwoparException">A size is too small, or too large for the memory.</exception>
    public static TwoParameterProblem Helmholtz(int n = HelmholtzExample.N, int m = HelmholtzExample.M) =>
        Example.Coupled(HelmholtzExample.Matrices(n, m));

    /// <summary>
    /// The paper's random example: dense A_i = α_i V F U with normal entries in V, U and the diagonal F, α = (1, 1/500, 1/50),
    /// and B_i alike. The B_i depend on <paramref name="m"/> and the seed, but not on <paramref name="n"/>.
    /// </summary>
    /// <param name="n">The size of the A_i.</param>
    /// <param name="m">The size of the B_i.</param>
    /// <param name="seed">The same seed gives the same matrices on every machine, up to rounding.</param>
    /// <exception cref="TwoparException">A size is too small, or too large for the memory.</exception>
    public static TwoParameterProblem Random(int n = RandomExample.N, int m = RandomExample.M, int seed = RandomExample.Seed) =>
        Example.Coupled(RandomExample.Matrices(n, m, seed));

    /// <summary>
    /// Mathieu's elliptic membrane: −Δu = λu with u = 0 on the rim, separated in elliptic coordinates with the constant μ.
    /// The major semi-axis is 2, and λ is the square of the angular frequency.
    /// </summary>
    /// <param name="n">The Chebyshev points of the radial equation.</param>
    /// <param name="m">The Fourier terms of the angular equation.</param>
    /// <param name="minorAxis">The minor semi-axis, between 0 and 2.</param>
    /// <param name="odd">Gives the modes that are odd about the major axis, in place of the even ones.</param>
    /// <exception cref="TwoparException">A size or the axis is out of range.</exception>
    public static TwoParameterProblem Mathieu(int n = MathieuExample.N, int m = MathieuExample.M, double minorAxis = 1, bool odd = false) =>
        Example.Coupled(MathieuExample.Matrices(n, m, minorAxis, odd));

    /// <summary>
    /// Ellipsoidal waves: −Δu = λu with u = 0 on an ellipsoid, separated in ellipsoidal coordinates with the constants μ and ν.
    /// It has the modes that are even in all three axes, and λ is the square of the angular frequency.
    /// </summary>
    /// <param name="n">The Chebyshev points of each of the three equations.</param>
    /// <param name="a">The longest semi-axis.</param>
    /// <param name="b">The middle one.</param>
    /// <param name="c">The shortest one.</param>
    /// <exception cref="TwoparException">The size is out of range, or the semi-axes do not descend.</exception>
    public static MultiparameterProblem Ellipsoid(int n = EllipsoidExample.N, double a = 2, double b = 1.5, double c = 1) =>
        EllipsoidExample.Problem(EllipsoidExample.Matrices(n, a, b, c));

    /// <summary>
    /// K + λC + λ²M: a simply supported Euler–Bernoulli beam of unit length, stiffness and density, with a dashpot of strength 5 in
    /// the middle. The modes with a node there are undamped, with λ = ±i(2jπ)².
    /// </summary>
    /// <param name="n">The unknowns, two for each cubic element: a multiple of 4.</param>
    /// <exception cref="TwoparException">The size is no multiple of 4, or too large for the memory.</exception>
    public static NonlinearProblem DampedBeam(int n = BeamExample.N) => new(BeamExample.Equation, BeamExample.Matrices(n));

    /// <summary>
    /// K − λM + λ/(λ − 1) E: the string −u″ = λu on [0, 1], fixed at 0, with a unit mass hung on a unit spring at 1.
    /// With λ = k², its eigenvalues tend to the roots of k cos k + λ/(λ − 1) sin k.
    /// </summary>
    /// <param name="n">The linear elements.</param>
    /// <exception cref="TwoparException">The size is too small, or too large for the memory.</exception>
    public static NonlinearProblem LoadedString(int n = LineExamples.N) => new(LineExamples.LoadedString, LineExamples.Matrices(n));

    /// <summary>
    /// K + (λ − 30²) M + √(λ − 20²) E: a slab of unit width and wavenumber 30 between a mirror and a cladding of wavenumber 20.
    /// λ is the square of the propagation constant. Seven modes are guided; the leaky ones lie on the root's other sheet.
    /// </summary>
    /// <param name="n">The linear elements across the slab.</param>
    /// <exception cref="TwoparException">The size is too small, or too large for the memory.</exception>
    public static NonlinearProblem Waveguide(int n = LineExamples.N) => new(LineExamples.Waveguide, LineExamples.Matrices(n));

    /// <summary>
    /// K + speed N + λ(C + speed G) + λ²M: a spinning shaft with an overhung disc. A sweep over <c>speed</c> gives its Campbell diagram,
    /// and the speed from which the damping within the shaft makes it unstable.
    /// </summary>
    /// <param name="speed">The angular speed.</param>
    /// <param name="n">The unknowns, four for each cubic element.</param>
    /// <exception cref="TwoparException">The size is no multiple of 4, or too large for the memory.</exception>
    public static NonlinearProblem Rotor(double speed = RotorExample.Speed, int n = RotorExample.N) =>
        new(RotorExample.Equation, RotorExample.Matrices(n), new Dictionary<string, Complex> { ["speed"] = speed });

    /// <summary>
    /// K + ikB + k²A − w²M + i√((w/1.48)² − k²) R: Lamb waves of wavenumber k in an aluminium plate, 1 mm thick, that leak into the
    /// water on one side. A sweep over <c>w</c> gives its dispersion curves.
    /// </summary>
    /// <param name="w">The angular frequency, in rad/µs. The eigenvalue k is in rad/mm.</param>
    /// <param name="n">The unknowns, two for each Legendre polynomial and one for the water: an odd number.</param>
    /// <exception cref="TwoparException">The size is even, too small, or too large for the memory.</exception>
    public static NonlinearProblem Plate(double w = PlateExample.Frequency, int n = PlateExample.N) =>
        new(PlateExample.Equation, PlateExample.Matrices(n), new Dictionary<string, Complex> { ["w"] = w }, eigenvalue: "k");

    /// <summary>
    /// λM + K + 5 exp(−λ) M: the heat equation u_t = u_xx − 5 u(t − 1) on [0, 1], with u(0) = 0 and u′(1) = 0.
    /// The delayed feedback makes one pair of eigenvalues unstable.
    /// </summary>
    /// <param name="n">The linear elements.</param>
    /// <exception cref="TwoparException">The size is too small, or too large for the memory.</exception>
    public static NonlinearProblem DelayedHeat(int n = LineExamples.N) => new(LineExamples.Delay, LineExamples.Rod(n));

    /// <summary>K + λ^0.67 C + λ²M: the <see cref="DampedBeam"/> with a damper of the fractional order 0.67.</summary>
    /// <param name="n">The unknowns, two for each cubic element: a multiple of 4.</param>
    /// <exception cref="TwoparException">The size is no multiple of 4, or too large for the memory.</exception>
    public static NonlinearProblem FractionalBeam(int n = BeamExample.N) => new(BeamExample.Fractional, BeamExample.Matrices(n));
}

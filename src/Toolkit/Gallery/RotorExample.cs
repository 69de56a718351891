using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>
/// A spinning shaft of unit length, stiffness and density, clamped at 0 and with a disc at 1, by cubic Hermite elements.
/// Each node has the unknowns x, y, h x′ and h y′. Damping within the shaft turns with it, which gives the circulatory matrix N.
/// </summary>
internal static class RotorExample
{
    public const int N = 40;
    public const double Speed = 10;
    public const string Equation = "K + speed*N + lambda*(C + speed*G) + lambda^2*M";

    private const double DiscMass = 0.5, DiametralInertia = 0.02, PolarInertia = 0.04;
    private const double OuterDamping = 0.1, InnerDamping = 0.001;

    /// <summary>An element couples each unknown of a plane with at most three on either side.</summary>
    private const int Reach = 3;

    public static Dictionary<string, Coefficient> Matrices(int n)
    {
        Example.CheckSize("n", n, least: 4, entries: 6.0 * n, copies: 10);
        if (n % 4 != 0)
            throw new TwoparException($"The rotor needs n to be a multiple of 4, not {n}: each node has four unknowns.");
        var (h, last) = (4.0 / n, (n / 2) - 1);
        return new()
        {
            ["K"] = InBothPlanes(n, Stiffness, couples: false),
            ["N"] = InBothPlanes(n, (i, j) => InnerDamping * Stiffness(i, j), couples: true),
            ["C"] = InBothPlanes(n, (i, j) => (OuterDamping * Mass(i, j)) + (InnerDamping * Stiffness(i, j)), couples: false),
            ["G"] = InBothPlanes(n, (i, j) => Disc(i, j, 0, PolarInertia), couples: true),
            ["M"] = InBothPlanes(n, Mass, couples: false),
        };

        double Stiffness(int i, int j) => Shaft(BeamExample.Stiffness, i, j) / (h * h * h);

        double Mass(int i, int j) => (Shaft(BeamExample.Mass, i, j) * h / 420) + Disc(i, j, DiscMass, DiametralInertia);

        double Disc(int i, int j, double mass, double inertia) => i != j || i < last - 1 ? 0 : i == last ? inertia / (h * h) : mass;

        // The clamp holds the first node's two unknowns.
        int Shaft(int[][] element, int i, int j) => BeamExample.Entry(element, n / 4, i + 2, j + 2);
    }

    /// <summary>A plane's matrix A as [A 0; 0 A], or as [0 A; −A 0] if it couples the planes, with their unknowns interleaved.</summary>
    private static SparseCoefficient<double> InBothPlanes(int n, Func<int, int, double> entry, bool couples)
    {
        var matrix = new SparseBuilder<double>(n, n, 6 * n);
        for (var row = 0; row < n; row++)
        {
            var (i, plane) = Math.DivRem(row, 2);
            var (other, sign) = couples ? (1 - plane, 1 - (2 * plane)) : (plane, 1);
            for (var j = Math.Max(0, i - Reach); j < Math.Min(n / 2, i + Reach + 1); j++)
                if (entry(i, j) is not 0 and var value)
                    matrix.Add((2 * j) + other, sign * value);
            matrix.EndRow();
        }

        return matrix.Build();
    }
}

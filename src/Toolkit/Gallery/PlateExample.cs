using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>
/// Waves exp(i(kx − wt)) in an aluminium plate, 1 mm thick, with water on one side. The units are mm, µs and g/cm³. The unknowns are
/// the Legendre coefficients of the displacements along and across the plate, and last the water's pressure on it.
/// </summary>
internal static class PlateExample
{
    public const int N = 21;
    public const double Frequency = 10;
    public const string Equation = "K + i*k*B + k^2*A - w^2*M + i*sqrt((w/1.48)^2 - k^2)*R";

    private const double Density = 2.7, WaterDensity = 1, LongitudinalSpeed = 6.3, ShearSpeed = 3.1;
    private const double Shear = Density * ShearSpeed * ShearSpeed;
    private const double Longitudinal = Density * LongitudinalSpeed * LongitudinalSpeed;
    private const double Lame = Longitudinal - (2 * Shear);

    public static Dictionary<string, Coefficient> Matrices(int n)
    {
        Example.CheckSize("n", n, least: 5, entries: (double)n * n, copies: 5);
        if (n % 2 == 0)
            throw new TwoparException($"The plate needs n to be odd, not {n}: each degree has two unknowns, and the water has one.");
        var (terms, pressure) = (n / 2, n - 1);
        var (k, b, a, m) = (new Dense<double>(n, n), new Dense<double>(n, n), new Dense<double>(n, n), new Dense<double>(n, n));
        for (var i = 0; i < terms; i++)
        {
            var across = terms + i;
            for (var j = 0; j < terms; j++)
            {
                (k[i, j], k[across, terms + j]) = (Shear * Slopes(i, j), Longitudinal * Slopes(i, j));
                b[i, terms + j] = (Shear * ValueAndSlope(j, i)) - (Lame * ValueAndSlope(i, j));
                b[terms + j, i] = -b[i, terms + j];
            }

            (a[i, i], a[across, across]) = (Longitudinal * Square(i), Shear * Square(i));
            m[i, i] = m[across, across] = Density * Square(i);

            // Every Legendre polynomial is 1 on the wet side.
            (k[across, pressure], m[pressure, across]) = (1, WaterDensity);
        }

        return new()
        {
            ["K"] = new DenseCoefficient<double>(k),
            ["B"] = new DenseCoefficient<double>(b),
            ["A"] = new DenseCoefficient<double>(a),
            ["M"] = new DenseCoefficient<double>(m),
            ["R"] = Example.SingleEntry(n, pressure, 1),
        };
    }

    /// <summary>∫ P_i² across the plate.</summary>
    private static double Square(int i) => 1.0 / ((2 * i) + 1);

    /// <summary>∫ P_i P_j′.</summary>
    private static double ValueAndSlope(int i, int j) => j > i && (i + j) % 2 == 1 ? 2 : 0;

    /// <summary>∫ P_i′ P_j′.</summary>
    private static double Slopes(int i, int j) => (i + j) % 2 == 0 ? 2.0 * Math.Min(i, j) * (Math.Min(i, j) + 1) : 0;
}

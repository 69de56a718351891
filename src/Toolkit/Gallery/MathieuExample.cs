using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>
/// With x + iy = c cosh(ξ + iη) and u = F(ξ) G(η), the membrane's −Δu = λu falls into
/// F″ + (λ c²/2 · cosh 2ξ − μ) F = 0 and G″ − (λ c²/2 · cos 2η − μ) G = 0.
/// </summary>
internal static class MathieuExample
{
    public const int N = 40;
    public const int M = 30;

    private const double MajorAxis = 2;

    public static Dictionary<string, Coefficient> Matrices(int n, int m, double minorAxis, bool odd)
    {
        Example.CheckSize("n", n, least: 3, entries: (double)n * n, copies: 6);
        Example.CheckSize("m", m, least: 1, entries: (double)m * m, copies: 3);
        if (!(minorAxis is > 0 and < MajorAxis))
            throw new TwoparException("The minor semi-axis must lie strictly between 0 and 2, which is the major one.");
        var weight = (MajorAxis - minorAxis) * (MajorAxis + minorAxis) / 2;
        return Example.Named(Radial(n, Math.Atanh(minorAxis / MajorAxis), weight, odd), Angular(m, weight, odd));
    }

    /// <summary>Collocation from the focal line, where F′ = 0 (or F = 0 for odd modes), to the rim, where F = 0.</summary>
    private static Coefficient[] Radial(int n, double rim, double weight, bool odd)
    {
        var (xi, d) = Chebyshev.On(0, rim, n);
        var second = Chebyshev.SecondDerivative(xi, d);
        return
        [
            Matrix(n, (i, j) => IsInner(i) ? second[i, j] : Boundary(i, j)),
            Matrix(n, (i, j) => i == j && IsInner(i) ? weight * Math.Cosh(2 * xi[i]) : 0),
            Matrix(n, (i, j) => i == j && IsInner(i) ? -1 : 0),
        ];

        bool IsInner(int i) => i > 0 && i < n - 1;
        double Boundary(int i, int j) => i == 0 && !odd ? d[i, j] : Identity(i, j);
    }

    /// <summary>G = Σ y_k cos kη from k = 0, or Σ y_k sin kη from k = 1. The factor cos 2η moves half of each term to k ± 2.</summary>
    private static Coefficient[] Angular(int m, double weight, bool odd)
    {
        var first = odd ? 1 : 0;
        return
        [
            Matrix(m, (i, j) => i == j ? -Math.Pow(i + first, 2) : 0),
            Matrix(m, (i, j) => -weight * (Share(i + first, j + first + 2) + Share(i + first, j + first - 2))),
            Matrix(m, Identity),
        ];

        // A term that is moved below zero comes back, and a sine changes its sign on the way.
        double Share(int k, int moved) => Identity(k, Math.Abs(moved)) * (odd && moved < 0 ? -0.5 : 0.5);
    }

    private static double Identity(int i, int j) => i == j ? 1 : 0;

    private static Coefficient Matrix(int size, Func<int, int, double> entry) => Coefficient.Of(Dense<double>.Create(size, size, entry));
}

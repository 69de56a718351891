using Twopar.LinearAlgebra;

namespace Twopar.Counting;

/// <summary>A zero of the determinant with its multiplicity, or a pole with a negative one.</summary>
internal readonly record struct Divisor(Complex Point, int Order);

/// <summary>
/// Q = P / Π (λ − λ_i), the determinant with all that is known divided out. Its zeros are the missing eigenvalues and its poles the false
/// ones, and it is far smoother than P.
/// </summary>
internal sealed class DeflatedDeterminant(Determinant determinant, Divisor[] divisors)
{
    /// <summary>The relative error up to which a determinant is good enough to count with.</summary>
    public const double Reliable = 1e-2;

    /// <summary>How far the slopes on a small circle may lie from a whole number: so much, and a share of that number.</summary>
    private const double Unevenness = 0.2, UnevennessEach = 0.01;

    /// <summary>The factor by which a small circle grows until the determinant on it is reliable.</summary>
    private const double Growth = 4;

    private static readonly Complex[] Spokes = [new(0.6, 0.8), new(-0.8, 0.6), new(-0.6, -0.8), new(0.8, -0.6)];

    public Determinant Determinant => determinant;

    public DeflatedDeterminant Without(IEnumerable<Divisor> further) => new(determinant, [.. divisors, .. further]);

    /// <summary>log Q(to) − log Q(from), with the imaginary part between −π and π.</summary>
    public Complex Change(Complex from, Complex to)
    {
        var change = determinant.Logarithm(to) - determinant.Logarithm(from);
        foreach (var (point, order) in divisors)
            change -= order * Complex.Log((to - point) / (from - point));
        return Determinant.Principal(change);
    }

    /// <summary>
    /// The number of zeros less poles at a point, from how fast |Q| grows between a small circle and one twice as wide. The circle is
    /// the smallest on which the determinant is reliable; null if there is none between the given radii.
    /// </summary>
    public (int Order, double Radius)? OrderAt(Complex point, double least, double most)
    {
        for (var radius = least; radius > 0 && radius <= most; radius *= Growth)
        {
            if (determinant.Noise(point + (radius * Spokes[0])) > Reliable)
                continue;
            var slopes = new double[Spokes.Length];
            Compute.For(slopes.Length, k =>
                slopes[k] = Change(point + (radius * Spokes[k]), point + (2 * radius * Spokes[k])).Real / Math.Log(2));
            var order = Math.Round(slopes.Average());
            if (Math.Abs(slopes.Average() - order) < Unevenness / 2
                && slopes.Max() - slopes.Min() < Unevenness + (UnevennessEach * Math.Abs(order)))
                return ((int)order, radius);
        }

        return null;
    }
}

using Twopar.Symbolic;
using static Twopar.LinearAlgebra.Outward;

namespace Twopar.LinearAlgebra;

/// <summary>
/// The elementary functions of balls. All rest on one series with a bounded remainder. The runtime's functions promise no accuracy,
/// and so only propose centers.
/// </summary>
internal static class BallFunctions
{
    /// <summary>The terms of the exponential's series.</summary>
    private const int Terms = 32;

    /// <summary>The terms after those add up to at most |z| · 2/33! for |z| ≤ 1.</summary>
    private const double Remainder = 2.4e-37;

    /// <summary>Past this real part the exponential overflows, and below its negative it is less than any double.</summary>
    private const double Range = 750;

    /// <summary>The largest ball near zero on which a difference of exponentials is taken from the series itself.</summary>
    private const double NearZero = 0.9;

    public static Ball Pi { get; } = new(new(PreciseFunctions.Pi, 0), 3e-33);

    public static Ball Ln2 { get; } = new(new(PreciseFunctions.Ln2, 0), 6e-34);

    /// <summary>A function's values. For the logarithm see <see cref="Log"/>.</summary>
    public static Ball Apply(Elementary function, Ball z)
    {
        var value = function switch
        {
            Elementary.Exp => Exp(z),
            Elementary.Log => Log(z),
            Elementary.Sin => -Sinh(z.TimesI()).TimesI(),
            Elementary.Cos => Cosh(z.TimesI()),
            Elementary.Tan => -Tanh(z.TimesI()).TimesI(),
            Elementary.Sinh => Sinh(z),
            Elementary.Cosh => Cosh(z),
            Elementary.Tanh => Tanh(z),
            _ => Ball.Everything,
        };

        // A real center stays real, and so does the arithmetic on it.
        return function != Elementary.Log && z.Center.Imaginary.High == 0 ? value.Around(new(value.Center.Real, 0)) : value;
    }

    /// <summary>With z = k ln 2 + iqπ/2 + r, it is 2ᵏ i^q exp r, for a small r.</summary>
    public static Ball Exp(Ball z)
    {
        var center = z.Center.Rounded;
        if (center.Real < -Range && z.Radius < 1)
            return new(default, Tiny);
        if (!(Math.Abs(center.Real) <= Range && z.IsFinite))
            return Ball.Everything;
        var (k, q) = ((int)Math.Round(center.Real / Ln2.Center.Real.High), Math.Round(center.Imaginary / (Math.PI / 2)));
        var value = 1.0 + ExpMinusOne(z - (Ln2 * (double)k) - (Pi * (q / 2)).TimesI());
        for (var turn = 0; turn < ((int)(q % 4) & 3); turn++)
            value = value.TimesI();
        return value * Math.ScaleB(1, k / 2) * Math.ScaleB(1, k - (k / 2));
    }

    /// <summary>
    /// The values of one logarithm that is analytic on the ball. <see cref="IsPrincipal"/> tells whether it is the principal one.
    /// For any l it is l + log(1 + e) with e = z exp(−l) − 1, and |log(1 + e) − e| ≤ |e|² for |e| ≤ 1/2.
    /// </summary>
    public static Ball Log(Ball z)
    {
        Ball rough = new(PreciseFunctions.Apply(Elementary.Log, z.Center));
        var excess = (z * Exp(-rough)) - 1.0;
        return excess.Upper <= 0.5 ? (rough + excess).Widened(excess.Upper * excess.Upper) : Ball.Everything;
    }

    /// <summary>Whether all imaginary parts of a logarithm lie strictly between −π and π, so that its argument misses the cut.</summary>
    public static bool IsPrincipal(Ball logarithm)
    {
        var angle = new Ball(new(logarithm.Center.Imaginary, 0), logarithm.Radius);
        return Array.TrueForAll([Pi - angle, Pi + angle], room => room.Center.Real.High > 0 && room.Lower > 0);
    }

    /// <summary>exp z − 1 for |z| ≤ 1, which keeps its relative accuracy near zero.</summary>
    private static Ball ExpMinusOne(Ball z)
    {
        if (!(z.Upper <= 1))
            return Ball.Everything;
        Ball sum = default;
        for (var n = Terms; n > 0; n--)
            sum = z * (1.0 + sum) / (double)n;
        return sum.Widened(Remainder * z.Upper);
    }

    private static Ball Sinh(Ball z) => (z.Upper < NearZero ? ExpMinusOne(z) - ExpMinusOne(-z) : Exp(z) - Exp(-z)) * 0.5;

    private static Ball Cosh(Ball z) => (Exp(z) + Exp(-z)) * 0.5;

    /// <summary>Away from the imaginary axis it takes only the exponential that decays, since the other may overflow.</summary>
    private static Ball Tanh(Ball z)
    {
        if (z.Center.Real.High < -1)
            return -Tanh(-z);
        return z.Center.Real.High > 1 && Exp(z * -2.0) is var decay ? (1.0 - decay) / (1.0 + decay) : Sinh(z) / Cosh(z);
    }
}

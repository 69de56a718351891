using System.Globalization;
using Twopar.LinearAlgebra;
using static Twopar.LinearAlgebra.Outward;

namespace Twopar;

/// <summary>
/// A disc that is proved to hold one parameter of a simple eigenvalue. It is given twice: around doubles, to compute with, and around
/// decimals, which is narrower if <see cref="SolveOptions.Digits"/> asked for more digits than a double has.
/// </summary>
public sealed class Enclosure
{
    /// <summary>The digits of the decimal center beyond those asked for, so that its rounding hardly widens the disc.</summary>
    private const int GuardDigits = 2;

    /// <summary>Up to so many digits, the disc around doubles is as narrow as was asked for.</summary>
    private const int DoubleDigits = 15;

    internal Enclosure(Ball ball, int? digits)
    {
        (Ball, Center) = (ball, ball.Center.Rounded);

        // The shortest text of a double lies within half a unit of its last bit, so one radius serves both.
        var offset = Up((new Ball(ball.Center) - Center).Upper + (Scalar.Roundoff * Modulus(Center)));
        Radius = RoundedUp(ball.Radius + offset);
        (PreciseCenter, PreciseRadius, Reach) = (new(Center), Radius, Up(Radius + offset));
        if (digits is not > DoubleDigits || Center == 0)
            return;
        PreciseCenter = new(ball.Center, digits.Value + GuardDigits);
        offset = Up(double.Parse(Wording.Invariant($"0.71e{PreciseCenter.Place}"), CultureInfo.InvariantCulture));
        PreciseRadius = RoundedUp(ball.Radius + offset);
        Reach = Math.Max(Reach, Up(PreciseRadius + offset));
    }

    /// <summary>The center of the disc around doubles.</summary>
    public Complex Center { get; }

    /// <summary>The parameter lies at most this far from <see cref="Center"/>.</summary>
    public double Radius { get; }

    /// <summary>The center of the disc around decimals.</summary>
    public DecimalComplex PreciseCenter { get; }

    /// <summary>The parameter lies at most this far from <see cref="PreciseCenter"/>.</summary>
    public double PreciseRadius { get; }

    /// <summary>The disc that was proved, which both of the others hold.</summary>
    internal Ball Ball { get; }

    /// <summary>How far the two discs reach from the center of <see cref="Ball"/>.</summary>
    internal double Reach { get; }

    /// <inheritdoc/>
    public override string ToString() => Wording.Invariant($"{PreciseCenter} ± {PreciseRadius:0.0e0}");

    /// <summary>Two digits move a number by at most 5%, so the result is a bound both as a double and as text.</summary>
    private static double RoundedUp(double radius) =>
        double.Parse((1.06 * Up(radius)).ToString("0.0e0", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}

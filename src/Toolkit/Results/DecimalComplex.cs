using System.Globalization;
using Twopar.LinearAlgebra;

namespace Twopar;

/// <summary>A complex number as decimal text, which can hold more digits than a double.</summary>
public sealed class DecimalComplex
{
    /// <summary>The least exponent of a number that is written without one.</summary>
    private const int LeastPlain = -4;

    /// <summary>A number with so many significant digits in its larger part, or with those that its error leaves.</summary>
    internal DecimalComplex(ComplexDoubleDouble value, int digits, double error = 0)
    {
        var size = Math.Max(Math.Abs(value.Real.High), Math.Abs(value.Imaginary.High));

        // With an error of a quarter of a unit, and half a unit of rounding in each part, the number is right to one unit.
        var known = error > 0 ? (int)Math.Ceiling(Math.Log10(error) + Math.Log10(4)) : int.MinValue;
        var leading = size > 0 ? (int)Math.Floor(Math.Log10(size)) : error > 0 ? known - 1 : 0;
        Place = Math.Max(known, leading - digits + 1);
        (Real, Imaginary, Count) = (Text(value.Real, leading), Text(value.Imaginary, leading), Math.Max(0, leading - Place + 1));
    }

    /// <summary>The shortest text that reads back as these doubles.</summary>
    internal DecimalComplex(Complex value)
    {
        (Real, Imaginary, Count) = (Shortest(value.Real), Shortest(value.Imaginary), 16);

        static string Shortest(double part) => (part + 0.0).ToString(CultureInfo.InvariantCulture).ToLowerInvariant();
    }

    /// <summary>The real part, such as "18.0579" or "1.25e-20".</summary>
    public string Real { get; }

    /// <summary>The imaginary part, to the same decimal place.</summary>
    public string Imaginary { get; }

    /// <summary>The significant digits of the larger part.</summary>
    public int Count { get; }

    /// <summary>The last digit is worth ten to this power.</summary>
    internal int Place { get; }

    /// <inheritdoc/>
    public override string ToString() => (Real, Imaginary) switch
    {
        (_, "0") => Real,
        ("0", _) => Imaginary + "i",
        (_, ['-', .. var size]) => $"{Real} - {size}i",
        _ => $"{Real} + {Imaginary}i",
    };

    /// <summary>A double times 2¹⁰⁷⁴, which is whole.</summary>
    private static BigInteger Scaled(double x) =>
        x == 0 ? 0 : (new BigInteger(Math.ScaleB(x, 52 - Math.ILogB(x))) << (Math.ILogB(x) + 1074)) >> 52;

    /// <summary>One part, rounded to the nearest in exact arithmetic.</summary>
    private string Text(DoubleDouble part, int leading)
    {
        var top = (Scaled(part.High) + Scaled(part.Low)) * BigInteger.Pow(10, Math.Max(0, -Place));
        var bottom = BigInteger.Pow(10, Math.Max(0, Place)) << 1074;
        var units = ((2 * BigInteger.Abs(top)) + bottom) / (2 * bottom);
        if (units.IsZero)
            return "0";
        var (sign, digits) = (top.Sign < 0 ? "-" : "", units.ToString(CultureInfo.InvariantCulture));
        if (Place > 0 || leading < LeastPlain)
            return Wording.Invariant($"{sign}{(digits.Length > 1 ? digits.Insert(1, ".") : digits)}e{Place + digits.Length - 1}");
        digits = digits.PadLeft(1 - Place, '0');
        return sign + (Place == 0 ? digits : digits.Insert(digits.Length + Place, "."));
    }
}

using System.Globalization;
using Twopar.LinearAlgebra;

namespace Twopar.Tests.Precise;

/// <summary>The complex rational (Re + i Im) / Den, with Den &gt; 0. It shares no arithmetic with the library.</summary>
internal readonly record struct Exact(BigInteger Re, BigInteger Im, BigInteger Den)
{
    /// <summary>The bits that series keep: far more than any ball resolves.</summary>
    private const int Bits = 300;

    public static Exact I => new(0, 1, 1);

    public static implicit operator Exact(double x)
    {
        var (bits, sign) = (BitConverter.DoubleToInt64Bits(Math.Abs(x)), Math.Sign(x));
        var (exponent, fraction) = ((int)(bits >> 52), bits & ((1L << 52) - 1));
        var (whole, shift) = exponent == 0 ? (fraction, -1074) : (fraction | (1L << 52), exponent - 1075);
        return x == 0 ? new(0, 0, 1) : new((BigInteger)(sign * whole) << Math.Max(shift, 0), 0, BigInteger.One << Math.Max(-shift, 0));
    }

    public static Exact operator +(Exact a, Exact b) => a.Den == b.Den
        ? new(a.Re + b.Re, a.Im + b.Im, a.Den)
        : new((a.Re * b.Den) + (b.Re * a.Den), (a.Im * b.Den) + (b.Im * a.Den), a.Den * b.Den);

    public static Exact operator -(Exact a) => new(-a.Re, -a.Im, a.Den);

    public static Exact operator -(Exact a, Exact b) => a + -b;

    public static Exact operator *(Exact a, Exact b) => new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re), a.Den * b.Den);

    public static Exact operator /(Exact a, Exact b) => a * new Exact(b.Re * b.Den, -b.Im * b.Den, (b.Re * b.Re) + (b.Im * b.Im));

    public static Exact Of(Complex z) => z.Real + (I * z.Imaginary);

    public static Exact Of(ComplexDoubleDouble z) => Of(z.Rounded) + Of(new Complex(z.Real.Low, z.Imaginary.Low));

    public static Exact Of(DecimalComplex z) => Parse(z.Real) + (I * Parse(z.Imaginary));

    public static Exact Parse(string text)
    {
        var parts = text.Split('e');
        var decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        var shift = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - decimals;
        var digits = BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture);
        return new(digits * BigInteger.Pow(10, Math.Max(shift, 0)), 0, BigInteger.Pow(10, Math.Max(-shift, 0)));
    }

    public Complex Rounded() => Cut() is var z && (int)z.Den.GetBitLength() - 1 is var shift
        ? new(Math.ScaleB((double)z.Re, -shift), Math.ScaleB((double)z.Im, -shift))
        : default;

    public bool IsWithin(Exact radius, Exact center) => this - center is var d
        && ((d.Re * d.Re) + (d.Im * d.Im)) * radius.Den * radius.Den <= radius.Re * radius.Re * d.Den * d.Den;

    public bool IsIn(Ball ball) => !ball.IsFinite || IsWithin(ball.Radius, Of(ball.Center));

    /// <summary>Whether both of the discs that users see hold this number.</summary>
    public bool IsIn(Enclosure disc) => IsWithin(disc.Radius, Of(disc.Center)) && IsWithin(disc.PreciseRadius, Of(disc.PreciseCenter));

    /// <summary>Whether a number is this one to a unit in the last digit that it claims.</summary>
    public bool HasDigits(DecimalComplex digits) => IsWithin(Parse($"1e{digits.Place}"), Of(digits));

    /// <summary>The exponential, for a modulus of up to about a thousand.</summary>
    public Exact Exp()
    {
        const int Halvings = 14;
        Exact small = (this / (1 << Halvings)).Cut(), sum = 1;
        for (var n = 40; n > 0; n--)
            sum = (1 + (small * sum / n)).Cut();
        for (var step = 0; step < Halvings; step++)
            sum = (sum * sum).Cut();
        return sum;
    }

    /// <summary>The logarithm, by Newton's method from the principal one in double precision.</summary>
    public Exact Log()
    {
        var value = Of(Complex.Log(Rounded()));
        for (var step = 0; step < 3; step++)
            value = (value + (this / value.Exp()) - 1).Cut();
        return value;
    }

    private Exact Cut()
    {
        var shift = Bits + (int)(Den.GetBitLength() - Math.Max(Re.GetBitLength(), Im.GetBitLength()));
        return shift > 0 ? new((Re << shift) / Den, (Im << shift) / Den, BigInteger.One << shift) : new(Re / Den, Im / Den, 1);
    }
}

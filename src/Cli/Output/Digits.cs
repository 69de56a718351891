using System.Globalization;

namespace Twopar.Cli;

/// <summary>Numbers for people, with no more digits than are known.</summary>
internal static class Digits
{
    public const int MostDigits = 15;

    /// <summary>A value rounded so that, its error and the rounding together, each part is off by at most one unit in its last place.</summary>
    public static string Supported(Complex value, double bound, int mostDigits = MostDigits)
    {
        var leading = Exponent(Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary)));
        var place = Math.Max(bound > 0 ? (int)Math.Ceiling(Math.Log10(bound) + Math.Log10(2)) : int.MinValue, leading - mostDigits + 1);
        var isPlain = place <= 0 && leading >= -4;
        return (Part(value.Real, place, isPlain), Part(Math.Abs(value.Imaginary), place, isPlain)) switch
        {
            (null, null) => "0",
            (var real, null) => real,
            (null, var imaginary) => $"{(value.Imaginary < 0 ? "-" : "")}{imaginary}i",
            var (real, imaginary) => $"{real} {(value.Imaginary < 0 ? '-' : '+')} {imaginary}i",
        };
    }

    /// <summary>A value with so many significant digits in its larger part.</summary>
    public static string Significant(Complex value, int digits) => Supported(value, 0, digits);

    /// <summary>A value as it was typed.</summary>
    public static string Exact(Complex value) => value switch
    {
        { Imaginary: 0 } => Shortest(value.Real),
        { Real: 0 } => Shortest(value.Imaginary) + "i",
        _ => $"{Shortest(value.Real)}{(value.Imaginary < 0 ? "" : "+")}{Shortest(value.Imaginary)}i",
    };

    /// <summary>An error or a condition number, such as 8.1e5.</summary>
    public static string Rough(double value) => value == 0 ? "0" : double.IsFinite(value) ? value.ToString("0.0e0", CultureInfo.InvariantCulture) : "∞";

    /// <summary>A bound, rounded up so that it still is one.</summary>
    public static string Bound(double value) =>
        Rough(value) is var text && double.IsFinite(value) && double.Parse(text, CultureInfo.InvariantCulture) < value
            ? Rough(value + (0.05 * Math.Pow(10, Exponent(value))))
            : text;

    public static string Seconds(TimeSpan time) => time.TotalSeconds.ToString(time.TotalSeconds < 10 ? "0.00" : "0.0", CultureInfo.InvariantCulture) + " s";

    private static string Shortest(double value) => (value + 0).ToString(CultureInfo.InvariantCulture).ToLowerInvariant();

    private static int Exponent(double size) => size == 0 ? 0 : (int)Math.Floor(Math.Log10(size));

    /// <summary>A real number whose last digit is worth 10^place; null if it rounds to zero.</summary>
    private static string? Part(double value, int place, bool isPlain)
    {
        var fixedPoint = isPlain ? value.ToString("F" + -place, CultureInfo.InvariantCulture) : null;
        if (fixedPoint is not null)
            return fixedPoint.AsSpan().ContainsAnyInRange('1', '9') ? fixedPoint : null;

        // Two factors, since 10^place alone can leave the range of a double.
        var units = Math.Round(Math.Abs(value) / Math.Pow(10, place / 2) / Math.Pow(10, place - (place / 2)));
        var digits = units.ToString("F0", CultureInfo.InvariantCulture);
        return units == 0 ? null : $"{(value < 0 ? "-" : "")}{digits[0]}{(digits.Length > 1 ? "." : "")}{digits[1..]}e{place + digits.Length - 1}";
    }
}

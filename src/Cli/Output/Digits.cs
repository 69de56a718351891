using System.Globalization;

namespace Twopar.Cli;

/// <summary>Numbers for people, with no more digits than are known.</summary>
internal static class Digits
{
    public const int MostDigits = 15;

    /// <summary>The digits that a table shows of a value, however wide its bound.</summary>
    private const int LeastShown = 6;

    /// <summary>A value rounded so that its error and the rounding together are at most one unit in each part's last place.</summary>
    public static string Supported(Complex value, double bound, int mostDigits = MostDigits) => Write(value, bound, mostDigits, null);

    /// <summary>The same with at least six digits. Those that the bound does not support are in brackets, as in 68[6.812].</summary>
    public static string Marked(Complex value, double bound, int mostDigits = MostDigits) => Write(value, bound, mostDigits, LeastShown);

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
    public static string Rough(double value) => value switch
    {
        0 => "0",
        _ when double.IsFinite(value) => Format(value, "0.0e0"),
        _ => "∞",
    };

    /// <summary>A bound, rounded up so that it still is one.</summary>
    public static string Bound(double value)
    {
        var nearest = Rough(value);
        if (!double.IsFinite(value) || double.Parse(nearest, CultureInfo.InvariantCulture) >= value)
            return nearest;
        var halfUnit = 0.05 * Math.Pow(10, Exponent(value));
        return Rough(value + halfUnit);
    }

    public static string Seconds(TimeSpan time) => Format(time.TotalSeconds, time.TotalSeconds < 10 ? "0.00" : "0.0") + " s";

    private static string Write(Complex value, double bound, int mostDigits, int? leastDigits)
    {
        var leading = Exponent(Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary)));
        var lastKnown = bound > 0 ? (int)Math.Ceiling(Math.Log10(bound) + Math.Log10(2)) : int.MinValue;
        var supported = Math.Max(lastKnown, leading - mostDigits + 1);
        var place = Math.Min(supported, leading - leastDigits + 1 ?? supported);
        return (Part(value.Real), Part(Math.Abs(value.Imaginary))) switch
        {
            (null, null) => "0",
            (var real, null) => real,
            (null, var imaginary) => $"{(value.Imaginary < 0 ? "-" : "")}{imaginary}i",
            var (real, imaginary) => $"{real} {(value.Imaginary < 0 ? '-' : '+')} {imaginary}i",
        };

        string? Part(double part) => (place <= 0 && leading >= -4 ? FixedPoint(part, place) : Scientific(part, place)) is { } text
            ? Bracketed(text, supported - place)
            : null;
    }

    /// <summary>A number with its last few digits in brackets; with its sign too, if only zeros would be left.</summary>
    private static string Bracketed(string number, int doubtful)
    {
        if (doubtful == 0)
            return number;
        var end = number.IndexOf('e') is >= 0 and var exponent ? exponent : number.Length;
        var start = end;
        for (; start > 0 && doubtful > 0; start--)
            doubtful -= char.IsAsciiDigit(number[start - 1]) ? 1 : 0;
        return number.AsSpan(0, start).ContainsAnyInRange('1', '9') ? number.Insert(end, "]").Insert(start, "[") : $"[{number}]";
    }

    private static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>The fewest digits that read back as the value. Adding zero turns −0 into 0.</summary>
    private static string Shortest(double value) => Format(value + 0, "R").ToLowerInvariant();

    private static int Exponent(double size) => size == 0 ? 0 : (int)Math.Floor(Math.Log10(size));

    /// <summary>A number such as 18.058, whose last digit is worth 10^place; null if it rounds to zero.</summary>
    private static string? FixedPoint(double value, int place)
    {
        var text = Format(value, "F" + -place);
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : null;
    }

    /// <summary>A number such as 1.235e-20, whose last digit is worth 10^place; null if it rounds to zero.</summary>
    private static string? Scientific(double value, int place)
    {
        // Two factors, since 10^place alone can leave the range of a double.
        var units = Math.Round(Math.Abs(value) / Math.Pow(10, place / 2) / Math.Pow(10, place - (place / 2)));
        if (units == 0)
            return null;
        var digits = Format(units, "F0");
        var mantissa = digits.Length > 1 ? digits.Insert(1, ".") : digits;
        return $"{(value < 0 ? "-" : "")}{mantissa}e{place + digits.Length - 1}";
    }
}

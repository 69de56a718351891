using System.Globalization;
using System.Text;
using Twopar.Files;

namespace Twopar.Cli;

/// <summary>Numbers as they are typed, whatever the locale. What is no such number, or could be two, gives null.</summary>
internal static class NumberArgument
{
    public static Complex? ParseComplex(string text)
    {
        var plain = text.Trim().Replace('−', '-');

        // Files may hold (1,5) for 1+5i, and Fortran's 1.5-103 for 1.5e-103. Typed here, a comma may be a decimal one,
        // and 1-250 is a complex number that has lost its i.
        if (plain.Contains(',') || HasBareExponent(plain))
            return null;
        return NumberText.TryComplex(Encoding.UTF8.GetBytes(plain), out var value) && Complex.IsFinite(value) ? value : null;
    }

    public static double? ParsePositive(string text) => ParseComplex(text) is { Real: > 0, Imaginary: 0 } value ? value.Real : null;

    /// <summary>A whole number, which may be written 1e6.</summary>
    public static int? ParseWhole(string text, int least)
    {
        const NumberStyles Styles = NumberStyles.Integer | NumberStyles.AllowExponent;
        return int.TryParse(text, Styles, CultureInfo.InvariantCulture, out var value) && value >= least ? value : null;
    }

    /// <summary>Whether a sign follows a digit anywhere but between a real and an imaginary part.</summary>
    private static bool HasBareExponent(string text)
    {
        var signsAfterDigits = text.Zip(text.Skip(1)).Count(pair => pair is ((>= '0' and <= '9') or '.', '+' or '-'));
        var hasImaginaryPart = text.AsSpan().ContainsAny("ijIJ");
        return signsAfterDigits > (hasImaginaryPart ? 1 : 0);
    }
}

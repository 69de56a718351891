using System.Globalization;
using System.Text.RegularExpressions;
using Twopar.LinearAlgebra;

namespace Twopar.Problems;

/// <summary>Recovers the digits that a typed scalar, such as 0.1 or 2.5e-3+0.7i, lost when it became doubles.</summary>
internal static partial class TypedNumber
{
    /// <summary>Whole numbers of up to so many digits are doubles.</summary>
    private const int ExactDigits = 15;

    /// <summary>A ball that holds the number of a text, given the doubles that it was read as.</summary>
    public static Ball Enclose(string text, Complex value)
    {
        var numerals = Numeral().Matches(text).ToList();
        if (numerals.TrueForAll(numeral => numeral.Length <= ExactDigits && numeral.Value.All(char.IsAsciiDigit)))
            return value;

        // Either part may be left out, and so may the 1 in front of the imaginary unit.
        var hasUnit = text.AsSpan().ContainsAny("ijIJ");
        var endsInNumeral = numerals.Count == 2 || !text.AsSpan(numerals[0].Index + numerals[0].Length).ContainsAny('+', '-');
        var imaginary = hasUnit && endsInNumeral ? Part(numerals[^1], value.Imaginary) : value.Imaginary;
        var real = !hasUnit || !endsInNumeral || numerals.Count == 2 ? Part(numerals[0], value.Real) : value.Real;
        return numerals.Count <= (hasUnit ? 2 : 1) ? real + imaginary.TimesI() : Ball.Everything;
    }

    /// <summary>The numeral with the sign of its double. If it does not round to that double, nothing is known.</summary>
    private static Ball Part(Match numeral, double nearest)
    {
        var (fraction, power) = (numeral.Groups["fraction"].Value, numeral.Groups["power"]);
        if (!short.TryParse(power.Success ? power.Value : "0", CultureInfo.InvariantCulture, out var exponent))
            return Ball.Everything;
        var value = (numeral.Groups["whole"].Value + fraction)
            .Aggregate(default(Ball), (sum, digit) => (sum * 10.0) + (double)(digit - '0'));
        if (exponent - fraction.Length is not 0 and var shift)
            value = shift > 0 ? value * ((Ball)10.0).Power(shift) : value / ((Ball)10.0).Power(-shift);
        value = double.IsNegative(nearest) ? -value : value;
        return (value - nearest).Lower <= Scalar.Roundoff * Math.Abs(nearest) && (nearest != 0 || value.Center.Real.High == 0)
            ? value
            : Ball.Everything;
    }

    [GeneratedRegex(@"(?=\.?[0-9])(?<whole>[0-9]*)(\.(?<fraction>[0-9]*))?(([eEdDqQf]|\*\^)(?<power>[+-]?[0-9]+))?")]
    private static partial Regex Numeral();
}

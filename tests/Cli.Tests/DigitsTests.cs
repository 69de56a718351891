using System.Globalization;

namespace Twopar.Cli.Tests;

public class DigitsTests
{
    [Theory]
    [InlineData(18.0579041, 0, 2e-4, "18.058")]
    [InlineData(18.0579041, 0, 6e-4, "18.06")]
    [InlineData(18.0579041, 1e-9, 2e-4, "18.058")]
    [InlineData(-1e-9, -157.91369, 2e-4, "-157.914i")]
    [InlineData(0.15, -0.1, 1e-5, "0.1500 - 0.1000i")]
    [InlineData(9.9996, 0, 2e-4, "10.000")]
    [InlineData(123456789, 0, 300, "1.23457e8")]
    [InlineData(1.23456e-20, 4e-23, 1e-24, "1.235e-20 + 4e-23i")]
    [InlineData(3e-17, 0, 1e-15, "0")]
    [InlineData(1.0 / 3, 0, 0, "0.333333333333333")]
    public void Only_supported_digits_are_printed(double real, double imaginary, double bound, string expected) =>
        Assert.Equal(expected, Digits.Supported(new(real, imaginary), bound));

    [Theory]
    [InlineData(686.8123, 0, 5000, "[686.812]")]
    [InlineData(686.8123, 0, 3, "68[6.812]")]
    [InlineData(-1.47, 39.07, 3, "[-1.4700] + 3[9.0700]i")]
    [InlineData(1.234567e-20, 0, 2e-23, "1.23[457]e-20")]
    [InlineData(18.0579041, 0, 2e-6, "18.05790")]
    public void Six_digits_are_shown_and_the_doubtful_ones_marked(double real, double imaginary, double bound, string expected) =>
        Assert.Equal(expected, Digits.Marked(new(real, imaginary), bound));

    [Fact]
    public void The_last_digit_is_worth_more_than_the_bound_and_rounds_the_value()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            var value = (1 + random.NextDouble()) * Math.Pow(10, random.Next(-290, 290) / (trial % 2 == 0 ? 1 : 40));
            var bound = value * Math.Pow(10, -2 - (10 * random.NextDouble()));
            var text = Digits.Supported(value, bound);
            var parts = text.Split('e');
            var decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
            var unit = Math.Pow(10, (parts.Length > 1 ? Parse(parts[1]) : 0) - decimals);
            Assert.InRange(unit / bound, 2, 20);
            Assert.InRange(Math.Abs(Parse(text) - value) / unit, 0, 0.501);
            Assert.InRange(Parse(Digits.Bound(bound)) / bound, 1, 1.1);
        }

        static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }
}

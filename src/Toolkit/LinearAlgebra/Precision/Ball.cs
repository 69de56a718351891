using static Twopar.LinearAlgebra.Outward;

namespace Twopar.LinearAlgebra;

/// <summary>
/// A closed disc of complex numbers, with a center of about 32 digits. The result of an operation holds its exact value for all numbers
/// of its operands. A ball that is not finite says nothing, and neither does any that is computed from it.
/// </summary>
internal readonly record struct Ball
{
    public Ball(ComplexDoubleDouble center, double radius = 0)
    {
        // The bounds on the modulus take each low part to be a rounding error of its high part.
        Center = new(
            DoubleDouble.Sum(center.Real.High, center.Real.Low), DoubleDouble.Sum(center.Imaginary.High, center.Imaginary.Low));
        Radius = Complex.IsFinite(Center.Rounded) && radius >= 0 ? radius : double.PositiveInfinity;
    }

    public static Ball Everything => new(default, double.PositiveInfinity);

    public ComplexDoubleDouble Center { get; }

    public double Radius { get; }

    public bool IsFinite => double.IsFinite(Radius);

    /// <summary>At least the modulus of each of its numbers.</summary>
    public double Upper => IsFinite ? Up(Modulus(Center.Rounded) + Radius) : double.PositiveInfinity;

    /// <summary>At most the modulus of each of its numbers.</summary>
    public double Lower => IsFinite ? Down(Down(Math.Min(Modulus(Center.Rounded), double.MaxValue)) - Radius) : 0;

    public static implicit operator Ball(Complex z) => new(z);

    public static implicit operator Ball(double x) => new(new(x, 0));

    public static Ball operator -(Ball z) => new(-z.Center, z.Radius);

    public static Ball operator +(Ball a, Ball b)
    {
        TrackedSum real = default, imaginary = default;
        real.Add(a.Center.Real);
        real.Add(b.Center.Real);
        imaginary.Add(a.Center.Imaginary);
        imaginary.Add(b.Center.Imaginary);
        return Of(real, imaginary, a.Radius + b.Radius);
    }

    public static Ball operator -(Ball a, Ball b) => a + -b;

    public static Ball operator *(Ball a, Ball b)
    {
        TrackedSum real = default, imaginary = default;
        real.AddProduct(a.Center.Real, b.Center.Real);
        real.AddProduct(-a.Center.Imaginary, b.Center.Imaginary);
        imaginary.AddProduct(a.Center.Real, b.Center.Imaginary);
        imaginary.AddProduct(a.Center.Imaginary, b.Center.Real);
        return Of(real, imaginary, (a.Upper * b.Radius) + (a.Radius * Up(Modulus(b.Center.Rounded))));
    }

    /// <summary>Any q will do as the center, since a/b − q = (a − q b)/b.</summary>
    public static Ball operator /(Ball a, Ball b)
    {
        var quotient = new Ball(a.Center / b.Center);
        return new(quotient.Center, Up((a - (quotient * b)).Upper / b.Lower));
    }

    /// <summary>The ball of two sums, widened by <paramref name="spread"/>.</summary>
    public static Ball Of(in TrackedSum real, in TrackedSum imaginary, double spread) =>
        new(new(real.Round(out var first), imaginary.Round(out var second)), Up(first + second + spread));

    public Ball Widened(double by) => new(Center, Up(Radius + by));

    /// <summary>A ball that holds this one, around another center.</summary>
    public Ball Around(ComplexDoubleDouble center) => new(center, (this - new Ball(center)).Upper);

    public Ball TimesI() => new(new(-Center.Imaginary, Center.Real), Radius);

    /// <summary>This ball to a power of at least one.</summary>
    public Ball Power(int n) => n == 1 ? this : n % 2 == 0 ? (this * this).Power(n / 2) : this * Power(n - 1);
}

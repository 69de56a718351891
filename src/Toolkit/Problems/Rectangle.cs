namespace Twopar.Problems;

/// <summary>A closed rectangle in the complex plane, by its lower left and upper right corners. It may be a line.</summary>
internal sealed record Rectangle(Complex Low, Complex High)
{
    public double Width => High.Real - Low.Real;

    public double Height => High.Imaginary - Low.Imaginary;

    public Complex Center => (Low / 2) + (High / 2);

    /// <summary>The radius of the circle through the corners.</summary>
    public double Radius => (High - Low).Magnitude / 2;

    public bool IsInterval => Low.Imaginary == 0 && High.Imaginary == 0;

    public static Rectangle Between(Complex a, Complex b) => new(
        new(Math.Min(a.Real, b.Real), Math.Min(a.Imaginary, b.Imaginary)),
        new(Math.Max(a.Real, b.Real), Math.Max(a.Imaginary, b.Imaginary)));

    /// <summary>Whether a point lies within a distance of the rectangle.</summary>
    public bool Holds(Complex z, double distance = 0) =>
        (z - new Complex(Math.Clamp(z.Real, Low.Real, High.Real), Math.Clamp(z.Imaginary, Low.Imaginary, High.Imaginary))).Magnitude
        <= distance;

    /// <summary>The two halves of the longer side.</summary>
    public Rectangle[] Halves() => Width >= Height
        ? [this with { High = new(Center.Real, High.Imaginary) }, this with { Low = new(Center.Real, Low.Imaginary) }]
        : [this with { High = new(High.Real, Center.Imaginary) }, this with { Low = new(Low.Real, Center.Imaginary) }];
}

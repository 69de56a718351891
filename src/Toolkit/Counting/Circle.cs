namespace Twopar.Counting;

/// <summary>
/// The circle of the points that have one <see cref="Query.Level"/>. It is traced from its point nearest to the origin, where
/// its points keep their digits however remote the center is.
/// </summary>
internal sealed record Circle(Query Query, double Level) : Contour
{
    public override Complex Center => Query.Target;

    public override double Radius => Center.Magnitude + Level;

    public override Complex At(double t)
    {
        var inward = Center == 0 ? 1 : -Center / Center.Magnitude;
        return inward * new Complex(Level - (2 * Radius * double.SinPi(t) * double.SinPi(t)), Radius * double.SinPi(2 * t));
    }

    public override bool Encloses(Complex lambda) => Query.Level(lambda) < Level;
}

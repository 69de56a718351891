namespace Twopar.Cli;

/// <summary>The rectangle of the complex plane that a chart shows.</summary>
internal readonly record struct Window(double Left, double Right, double Bottom, double Top)
{
    /// <summary>A window is so many times as large as what it has to show.</summary>
    private const double Room = 1.16;

    /// <summary>The width of the area between the axes over its height, in a chart of half a figure's width and of the whole.</summary>
    private const double HalfAspect = 1.3, WholeAspect = 3;

    /// <summary>A window around points, with a margin. It does not magnify a spread that may be no more than their errors.</summary>
    public static Window Around(IEnumerable<Complex> points)
    {
        var all = points.Where(Complex.IsFinite).DefaultIfEmpty().ToList();
        var (left, right) = (all.Min(z => z.Real), all.Max(z => z.Real));
        var (bottom, top) = (all.Min(z => z.Imaginary), all.Max(z => z.Imaginary));
        var middle = new Complex((left / 2) + (right / 2), (bottom / 2) + (top / 2));

        var size = Math.Max(right - left, top - bottom);
        if (size <= 1e-9 * middle.Magnitude)
            size = middle == 0 ? 1 : 0.1 * middle.Magnitude;
        var (across, up) = (HalfSide(right - left), HalfSide(top - bottom));
        return new(middle.Real - across, middle.Real + across, middle.Imaginary - up, middle.Imaginary + up);

        double HalfSide(double spread) => Room / 2 * (spread > 1e-6 * size ? spread : size / 20);
    }

    /// <summary>Two corners around a disc, so far apart that it looks round.</summary>
    /// <param name="center">The disc's center.</param>
    /// <param name="radius">Its radius.</param>
    /// <param name="isWide">Whether the chart takes a figure's whole width.</param>
    public static Complex[] Corners(Complex center, double radius, bool isWide)
    {
        var diagonal = radius * new Complex(isWide ? WholeAspect : HalfAspect, 1);
        return [center - diagonal, center + diagonal];
    }

    /// <summary>A chart of this part of a variable's plane.</summary>
    public Chart Plane(string title, string variable) =>
        new Chart(title, $"Re {variable}", $"Im {variable}").XRange(Left, Right).YRange(Bottom, Top);

    public bool Contains(Complex z) => z.Real >= Left && z.Real <= Right && z.Imaginary >= Bottom && z.Imaginary <= Top;

    /// <summary>The point at these fractions of the width and the height.</summary>
    public Complex At(double across, double up) => new(double.Lerp(Left, Right, across), double.Lerp(Bottom, Top, up));
}

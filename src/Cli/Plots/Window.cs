namespace Twopar.Cli;

/// <summary>The rectangle of the complex plane that a chart shows.</summary>
internal readonly record struct Window(double Left, double Right, double Bottom, double Top)
{
    /// <summary>A window around points, with a margin. Neither side is much thinner than the other, so that rounding errors stay invisible.</summary>
    public static Window Around(IEnumerable<Complex> points)
    {
        var all = points.Where(Complex.IsFinite).DefaultIfEmpty().ToList();
        var (left, right, bottom, top) = (all.Min(z => z.Real), all.Max(z => z.Real), all.Min(z => z.Imaginary), all.Max(z => z.Imaginary));
        var middle = new Complex((left / 2) + (right / 2), (bottom / 2) + (top / 2));
        var size = Math.Max(right - left, top - bottom);
        if (size <= 1e-9 * middle.Magnitude)
            size = middle == 0 ? 1 : 0.1 * middle.Magnitude;
        var (across, up) = (0.58 * Math.Max(right - left, size / 20), 0.58 * Math.Max(top - bottom, size / 20));
        return new(middle.Real - across, middle.Real + across, middle.Imaginary - up, middle.Imaginary + up);
    }

    /// <summary>Two corners around a disc, so far apart that it looks round in a chart of half a figure's width.</summary>
    public static Complex[] Corners(Complex center, double radius) => [center - new Complex(1.3 * radius, radius), center + new Complex(1.3 * radius, radius)];

    /// <summary>A chart of this part of a variable's plane.</summary>
    public Chart Plane(string title, string variable) => new Chart(title, $"Re {variable}", $"Im {variable}").XRange(Left, Right).YRange(Bottom, Top);

    public bool Contains(Complex z) => z.Real >= Left && z.Real <= Right && z.Imaginary >= Bottom && z.Imaginary <= Top;
}

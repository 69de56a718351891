namespace Twopar.Cli;

/// <summary>The values that an axis shows.</summary>
internal readonly record struct AxisRange(double Least, double Most)
{
    /// <summary>Tukey's fence: a value is far out if it lies so many interquartile ranges beyond its quartile.</summary>
    private const double Fence = 1.5;

    /// <summary>Far values are left out only if they would squeeze the others into less than this share of the axis.</summary>
    private const double Squeezed = 0.25;

    /// <summary>The quartiles of fewer values say little.</summary>
    private const int FewestToCut = 40;

    /// <summary>An axis starts at zero if that adds no more than this share to it.</summary>
    private const double NearZero = 0.3;

    /// <summary>A spread below this share of the values may be rounding, and is not magnified.</summary>
    private const double Flat = 1e-9;

    private const double Margin = 0.04;

    /// <summary>
    /// A range for the values of curves. It leaves out the few that run off to infinity, as a phase speed does at a cut-off.
    /// </summary>
    public static AxisRange Around(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order().DefaultIfEmpty()];
        var (least, most) = (sorted[0], sorted[^1]);
        var (lower, upper) = (sorted[sorted.Length / 4], sorted[3 * sorted.Length / 4]);
        var (low, high) = (Math.Max(least, lower - (Fence * (upper - lower))), Math.Min(most, upper + (Fence * (upper - lower))));
        var quartilesDiffer = upper - lower > Flat * Math.Max(Math.Abs(lower), Math.Abs(upper));
        if (sorted.Length >= FewestToCut && quartilesDiffer && high - low < Squeezed * (most - least))
            (least, most) = (low, high);

        var size = Math.Max(Math.Abs(least), Math.Abs(most));
        var spread = most - least > Flat * size ? most - least : size > 0 ? size : 1;
        return new(
            least >= 0 && most > 0 && least <= NearZero * spread ? 0 : least - (Margin * spread),
            most <= 0 && least < 0 && -most <= NearZero * spread ? 0 : most + (Margin * spread));
    }

    /// <summary>−1 for a value below the range, 1 for one above it, and otherwise 0.</summary>
    public int Side(double value) => value < Least ? -1 : value > Most ? 1 : 0;
}

using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// Which eigenvalues are wanted: the <paramref name="Count"/> nearest to the target among those closer than <paramref name="Radius"/>.
/// </summary>
internal sealed record Region(Complex Target, int Count, double Radius)
{
    public static Region Everywhere { get; } = new(0, int.MaxValue, double.PositiveInfinity);

    public bool IsDisc => Count == int.MaxValue && double.IsFinite(Radius);

    public bool IsEverywhere => !IsDisc && Count == int.MaxValue;

    public static Region Nearest(Complex target, int count)
    {
        Validation.CheckFinite(target, "The target");
        return count > 0
            ? new(target, Math.Min(count, int.MaxValue / 64), double.PositiveInfinity)
            : throw new TwoparException($"The count of eigenvalues must be at least 1, not {count}.");
    }

    public static Region Disc(Complex center, double radius)
    {
        Validation.CheckFinite(center, "The disc's center");
        return radius > 0 && double.IsFinite(radius)
            ? new(center, int.MaxValue, radius)
            : throw new TwoparException("The disc's radius must be positive and finite.");
    }

    public double Distance(Complex lambda) => (lambda - Target).Magnitude;
}

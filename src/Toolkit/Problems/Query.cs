namespace Twopar.Problems;

/// <summary>
/// Which eigenvalues are wanted: the <paramref name="Count"/> nearest to the target among those closer than <paramref name="Radius"/>.
/// </summary>
internal sealed record Query(Complex Target, int Count, double Radius)
{
    public static Query All { get; } = new(0, int.MaxValue, double.PositiveInfinity);

    public bool IsDisc => Count == int.MaxValue && double.IsFinite(Radius);

    public bool IsEverywhere => !IsDisc && Count == int.MaxValue;

    /// <summary>The <see cref="Level"/> of the edge, below which an eigenvalue must lie.</summary>
    public double Limit => Radius - Target.Magnitude;

    public static Query Nearest(Complex target, int count)
    {
        Validation.CheckFinite(target, "The target");
        return count > 0
            ? new(target, Math.Min(count, int.MaxValue / 64), double.PositiveInfinity)
            : throw new TwoparException($"The count of eigenvalues must be at least 1, not {count}.");
    }

    public static Query Disc(Complex center, double radius)
    {
        Validation.CheckFinite(center, "The disc's center");
        return radius > 0 && double.IsFinite(radius)
            ? new(center, int.MaxValue, radius)
            : throw new TwoparException("The disc's radius must be positive and finite.");
    }

    public double Distance(Complex lambda) => (lambda - Target).Magnitude;

    public bool Contains(Complex lambda) => Distance(lambda) < Radius;

    /// <summary>
    /// The key by which eigenvalues are wanted, the lowest first: the distance from the target less that of the origin.
    /// Distances from a remote target tie in rounding, but these differences do not.
    /// </summary>
    public double Level(Complex lambda)
    {
        var (size, sum) = (lambda.Magnitude, Distance(lambda) + Target.Magnitude);
        return sum == 0 ? 0 : (size * (size / sum)) - (2 * (lambda * Complex.Conjugate(Target / sum)).Real);
    }
}

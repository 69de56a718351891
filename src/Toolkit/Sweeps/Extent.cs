namespace Twopar.Sweeps;

/// <summary>The range of a sweep. Differences stay inside it, since the problem need not exist beyond.</summary>
/// <param name="Least">Its lower end.</param>
/// <param name="Most">Its upper end.</param>
/// <param name="Unit">The size below which a value of the parameter counts as zero.</param>
internal sealed record Extent(double Least, double Most, double Unit)
{
    /// <summary>The share of the range that a difference may take at most.</summary>
    private const double Share = 1e-3;

    public static Extent Of(IReadOnlyList<double> values)
    {
        var steps = values.Zip(values.Skip(1), (a, b) => (Length: Math.Abs(b - a), HasZero: Math.Min(a, b) <= 0 && Math.Max(a, b) >= 0));
        var unit = steps.Where(step => step.HasZero).Select(step => step.Length).DefaultIfEmpty(values[0] == 0 ? 1 : 0).Min();
        return values.Count == 1 ? new(values[0], double.PositiveInfinity, unit) : new(values.Min(), values.Max(), unit);
    }

    public double Step(double value, double relative) => Math.Max(
        Math.Min(relative * Math.Max(Math.Abs(value), Unit), Share * (Most - Least)), Math.BitIncrement(Math.Abs(value)) - Math.Abs(value));
}

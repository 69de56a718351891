namespace Twopar;

/// <summary>The values of a sweep's parameter, in the order in which they are visited.</summary>
public sealed class Grid
{
    /// <summary>The most points that a sweep may have.</summary>
    public const int MostPoints = 1_000_000;

    private Grid(double[] values)
    {
        CheckCount(values.Length);
        Array.ForEach(values, CheckFinite);
        CheckFinite(values.Max() - values.Min());
        if (values.Zip(values.Skip(1)).Any(step => step.First == step.Second))
            throw new TwoparException("Two successive values of the sweep are equal. Give a wider range, or fewer points.");
        Values = values.AsReadOnly();
    }

    /// <summary>The values.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>Evenly spaced values, both ends included.</summary>
    /// <exception cref="TwoparException">The range is empty or not finite, or the number of points is past the limit.</exception>
    public static Grid Linear(double first, double last, int points) =>
        Spaced(first, last, points, k => ((first * (points - 1 - k)) + (last * k)) / (points - 1));

    /// <summary>Values that are evenly spaced in the logarithm, both ends included.</summary>
    /// <exception cref="TwoparException">The same as for <see cref="Linear"/>, or the range holds zero.</exception>
    public static Grid Logarithmic(double first, double last, int points)
    {
        if (first == 0 || last == 0 || (first < 0 && last > 0) || (first > 0 && last < 0))
            throw new TwoparException("The ends of a logarithmic range must have the same sign, and must not be zero.");
        var (from, to) = (Math.Log10(Math.Abs(first)), Math.Log10(Math.Abs(last)));
        return Spaced(first, last, points, k => Math.CopySign(Math.Pow(10, from + ((to - from) * k / (points - 1))), first));
    }

    /// <summary>The given values.</summary>
    /// <exception cref="TwoparException">There are none or too many, one is not finite, or two successive ones are equal.</exception>
    public static Grid Of(params IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return new([.. values.Take(MostPoints + 1)]);
    }

    private static Grid Spaced(double first, double last, int points, Func<int, double> inner)
    {
        CheckCount(points);
        CheckFinite(last - first);
        if (points == 1 && first != last)
            throw new TwoparException("A range with two different ends needs at least 2 points.");
        if (points > 1 && first == last)
            throw new TwoparException("The range of the sweep is empty: its two ends are equal.");
        return new([.. Enumerable.Range(0, points).Select(k => k == 0 ? first : k == points - 1 ? last : inner(k))]);
    }

    private static void CheckCount(int points)
    {
        if (points is < 1 or > MostPoints)
            throw new TwoparException($"A sweep must have from 1 to {MostPoints} points, not {points}.");
    }

    private static void CheckFinite(double value)
    {
        if (!double.IsFinite(value))
            throw new TwoparException("The range of the sweep must be finite.");
    }
}

namespace Twopar.Problems;

/// <summary>A target in named parameters. Distances from it are Euclidean in those, and the others are free.</summary>
internal sealed class Aim
{
    public Aim(IEnumerable<KeyValuePair<string, Complex>> targets)
    {
        Targets = [.. targets];
        if (Targets is [])
            throw new TwoparException("The target names no parameter. Give a value for at least one.");
        Array.ForEach(Targets, target => Validation.CheckFinite(target.Value, $"The target for {target.Key}"));
    }

    public KeyValuePair<string, Complex>[] Targets { get; }

    /// <summary>The target of each of a problem's parameters; null where it is free.</summary>
    public Complex?[] In(Coordinates coordinates)
    {
        var point = new Complex?[coordinates.Names.Length];
        foreach (var (name, value) in Targets)
        {
            var index = coordinates.IndexOf(name);
            point[index] = point[index] is null ? value : throw new TwoparException($"The target gives {name} twice. Keep one.");
        }

        return point;
    }

    public static double Distance(Complex?[] point, Estimate estimate) =>
        point.Select((target, j) => (estimate.Coordinate(j) - target)?.Magnitude ?? 0).Aggregate(double.Hypot);
}

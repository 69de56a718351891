namespace Twopar;

/// <summary>The eigenvalues of a problem over the values of a parameter, point by point and mode by mode.</summary>
public sealed partial class Sweep
{
    internal Sweep(string? parameter, bool isWhole, SweepPoint[] points, LocatedMark[] marks, ExceptionalPoint[] exceptionalPoints)
    {
        (Parameter, Points, Marks, ExceptionalPoints) = (parameter, points, marks, exceptionalPoints);
        Status = isWhole && Array.TrueForAll(points, point => point.Reason is null) ? SolveStatus.Converged : SolveStatus.NotConverged;
        Modes = [.. points.SelectMany(point => point.Eigenvalues)
            .GroupBy(point => point.Mode, (number, own) => new Mode(number, [.. own]))];
    }

    /// <summary>The name of the scalar that was varied; null if a function built the problems.</summary>
    public string? Parameter { get; }

    /// <summary>Whether every point has converged.</summary>
    public SolveStatus Status { get; }

    /// <summary>One point for each value of the grid, in order.</summary>
    public IReadOnlyList<SweepPoint> Points { get; }

    /// <summary>The modes, by number. A mode keeps its number while it stays in the query.</summary>
    public IReadOnlyList<Mode> Modes { get; }

    /// <summary>Where the marks change sign, in the order of the grid.</summary>
    public IReadOnlyList<LocatedMark> Marks { get; }

    /// <summary>Where modes meet like a square root, in the order of the grid.</summary>
    public IReadOnlyList<ExceptionalPoint> ExceptionalPoints { get; }
}

/// <summary>One curve λ(p) of a sweep. Each copy of a multiple eigenvalue is a mode.</summary>
public sealed class Mode
{
    internal Mode(int number, ModePoint[] points) => (Number, Points) = (number, points);

    /// <summary>Its number, from 1.</summary>
    public int Number { get; }

    /// <summary>Its eigenvalue at each point where it is in the query.</summary>
    public IReadOnlyList<ModePoint> Points { get; }

    /// <summary>The parameter at those points.</summary>
    public IReadOnlyList<double> Values => field ??= [.. Points.Select(point => point.Value)];

    /// <summary>λ at those points.</summary>
    public IReadOnlyList<Complex> Lambdas => field ??= [.. Points.Select(point => point.Lambda)];
}

/// <summary>A place where a <see cref="Mark"/> changes sign along a mode.</summary>
public sealed class LocatedMark
{
    internal LocatedMark(string name, ModePoint point) => (Name, Point) = (name, point);

    /// <summary>The mark's name.</summary>
    public string Name { get; }

    /// <summary>The mode there.</summary>
    public ModePoint Point { get; }
}

/// <summary>A place where modes meet like a square root. Past it, either pairing of the curves is right.</summary>
public sealed class ExceptionalPoint
{
    internal ExceptionalPoint(double value, Complex lambda, int[] modes) => (Value, Lambda, Modes) = (value, lambda, modes);

    /// <summary>The parameter.</summary>
    public double Value { get; }

    /// <summary>The eigenvalue that the modes share.</summary>
    public Complex Lambda { get; }

    /// <summary>The numbers of those that are in the query.</summary>
    public IReadOnlyList<int> Modes { get; }
}

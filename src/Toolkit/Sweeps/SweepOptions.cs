namespace Twopar;

/// <summary>The options of a sweep.</summary>
public sealed class SweepOptions
{
    /// <summary>The options of the solve at each point. Its progress is not reported.</summary>
    public SolveOptions? Solve { get; init; }

    /// <summary>The functions whose changes of sign are located along each mode.</summary>
    public IReadOnlyList<Mark> Marks { get; init; } = [];

    /// <summary>Whether the result holds the right eigenvectors of every point.</summary>
    public bool KeepVectors { get; init; }

    /// <summary>Receives the number of points that are finished.</summary>
    public IProgress<int>? Progress { get; init; }
}

/// <summary>A function whose changes of sign a sweep locates, such as the real part of λ for the onset of flutter.</summary>
/// <param name="name">What the result calls it.</param>
/// <param name="function">The function. It is called from several threads, before the modes have numbers. NaN has no sign.</param>
public sealed class Mark(string name, Func<ModePoint, double> function)
{
    /// <summary>What the result calls it.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>The function.</summary>
    public Func<ModePoint, double> Function { get; } = function ?? throw new ArgumentNullException(nameof(function));
}

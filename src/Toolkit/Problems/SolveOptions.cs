using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>The options that every method honours.</summary>
public sealed class SolveOptions
{
    /// <summary>Whose kernels do the linear algebra.</summary>
    public Backend Backend { get; init; }

    /// <summary>Receives reports while the method runs, possibly from several threads.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>
    /// Also returns the eigenvalues on the other sheets of an equation's roots, labelled by <see cref="Eigenpair.Sheets"/>.
    /// </summary>
    public bool AllSheets { get; init; }

    /// <summary>When the default solver checks by an independent count that no eigenvalue is missing.</summary>
    public CountCheck CheckCount { get; init; }

    /// <summary>
    /// The backward error that is accepted, from 1e-14, the default, up to 1e-3. A larger one takes less work, and the bounds grow with it.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>Approximate eigenvectors x to begin from, such as those of a neighbouring problem.</summary>
    public IReadOnlyList<MathNetVector>? Start { get; init; }
}

/// <summary>When the eigenvalues are counted a second time, from determinants alone.</summary>
public enum CountCheck
{
    /// <summary>
    /// Unless that would more than double a solve that takes over about a second. All eigenvalues, and a doubtful answer,
    /// are counted whatever it costs.
    /// </summary>
    Auto,

    /// <summary>Whatever it costs. If no count can be had, the solve has not converged.</summary>
    Always,

    /// <summary>Not at all. The answer rests on the search alone.</summary>
    Never,
}

/// <summary>How far a solve has come.</summary>
/// <param name="Stage">What it is doing, in a few words for people.</param>
/// <param name="Fraction">An estimate, from 0 to 1, of how much of that stage is done.</param>
public readonly record struct SolveProgress(string Stage, double Fraction);

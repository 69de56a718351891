using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>The options that every method honours.</summary>
public sealed class SolveOptions
{
    /// <summary>Double-double arithmetic holds about 32 digits, and rounding takes the last two.</summary>
    internal const int MostDigits = 30;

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

    /// <summary>The length of each <see cref="Eigenpair.X"/>; one by default.</summary>
    public Normalization? Normalization { get; init; }

    /// <summary>
    /// The significant digits, up to 30, that each eigenvalue is to have in <see cref="Eigenpair.Digits"/>. If fewer can be had, it gets
    /// those, and the solve has not converged.
    /// </summary>
    /// <exception cref="TwoparException">The number is not from 1 to 30.</exception>
    public int? Digits
    {
        get;
        init => field = value is null or (>= 1 and <= MostDigits)
            ? value
            : throw new TwoparException(Wording.Invariant($"From 1 to {MostDigits} digits can be asked for, not {value}."));
    }

    /// <summary>
    /// Proves for each eigenvalue that a small disc holds it alone, and that it is simple: see <see cref="Eigenpair.Certificate"/>.
    /// If a proof fails, the solve has not converged.
    /// </summary>
    public bool Certify { get; init; }

    /// <summary>The text of the scalars that were typed. Digits and proofs are for those decimals, and not for their doubles.</summary>
    internal IReadOnlyDictionary<string, string>? TypedScalars { get; init; }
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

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
}

/// <summary>How far a solve has come.</summary>
/// <param name="Stage">What it is doing, in a few words for people.</param>
/// <param name="Fraction">An estimate, from 0 to 1, of how much of that stage is done.</param>
public readonly record struct SolveProgress(string Stage, double Fraction);

using Twopar.LinearAlgebra;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>One mode's eigenvalue at one value of the parameter.</summary>
public sealed class ModePoint
{
    internal ModePoint()
    {
    }

    /// <summary>The number of the mode, from 1.</summary>
    public int Mode { get; private set; }

    /// <summary>The parameter p.</summary>
    public double Value { get; internal init; }

    /// <inheritdoc cref="Eigenpair.Lambda"/>
    public Complex Lambda { get; internal set; }

    /// <summary>dλ/dp. It is NaN at a defective eigenvalue.</summary>
    public Complex Slope { get; internal set; }

    /// <inheritdoc cref="Eigenpair.Mu"/>
    public Complex Mu => TermValues is [var first, ..] ? first : Complex.Zero;

    /// <inheritdoc cref="Eigenpair.TermValues"/>
    public IReadOnlyList<Complex> TermValues { get; internal init; } = [];

    /// <inheritdoc cref="Eigenpair.Sheets"/>
    public IReadOnlyList<int> Sheets { get; internal init; } = [];

    /// <inheritdoc cref="Eigenpair.BackwardError"/>
    public double BackwardError { get; internal init; }

    /// <inheritdoc cref="Eigenpair.Condition"/>
    public double Condition { get; internal init; }

    /// <inheritdoc cref="Eigenpair.ErrorBound"/>
    public double ErrorBound { get; internal init; }

    /// <inheritdoc cref="Eigenpair.IsDefective"/>
    public bool IsDefective { get; internal init; }

    /// <summary>The right eigenvector of the first equation; null unless <see cref="SweepOptions.KeepVectors"/> is set.</summary>
    public MathNetVector? X => Vectors.ElementAtOrDefault(0)?.ToMathNet();

    /// <summary>The same for the second equation, if there is one.</summary>
    public MathNetVector? Y => Vectors.ElementAtOrDefault(1)?.ToMathNet();

    /// <summary>The right vector of each equation, if they are kept.</summary>
    internal Vec[] Vectors { get; set; } = [];

    /// <summary>A copy with the number of its mode.</summary>
    internal ModePoint Numbered(int mode)
    {
        var copy = (ModePoint)MemberwiseClone();
        copy.Mode = mode;
        return copy;
    }
}

using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar;

/// <summary>One matrix of an equation with its factor: (constant + λ·linear + Σ nonlinear[t]·g_t(λ)) · matrix.</summary>
public sealed class Summand
{
    /// <summary>Describes a matrix and its factor.</summary>
    /// <param name="name">What messages call the matrix.</param>
    /// <param name="matrix">The matrix.</param>
    /// <param name="constant">The constant part of the factor.</param>
    /// <param name="linear">The multiple of λ in the factor.</param>
    /// <param name="nonlinear">The multiple of each nonlinear term in the factor; of μ, in a two-parameter problem.</param>
    public Summand(string name, Coefficient matrix, Complex constant, Complex linear, params Complex[] nonlinear)
        : this(name, matrix, [constant, linear, .. nonlinear ?? throw new ArgumentNullException(nameof(nonlinear))])
    {
    }

    /// <summary>A summand whose parts are exactly these doubles.</summary>
    internal Summand(string name, Coefficient matrix, Complex[] parts)
        : this(name, matrix, Array.ConvertAll(parts, ComplexDoubleDouble (part) => part)) => HasExactParts = true;

    /// <summary>A summand whose parts the user wrote.</summary>
    internal Summand(string name, Coefficient matrix, Formula[] parts)
        : this(name, matrix, Array.ConvertAll(parts, part => part.Value)) => Formulas = parts;

    /// <summary>A summand whose parts have been rounded, so that nothing can be proved about it.</summary>
    internal Summand(string name, Coefficient matrix, ComplexDoubleDouble[] parts)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(matrix, name);
        (Name, Matrix, PreciseParts, Parts) = (name, matrix, parts, Array.ConvertAll(parts, part => part.Rounded));
    }

    internal string Name { get; }

    internal Coefficient Matrix { get; }

    /// <summary>The multiples of 1, of λ, and of each μ_t.</summary>
    internal Complex[] Parts { get; }

    /// <summary>The same with the digits of the decimals that the user typed.</summary>
    internal ComplexDoubleDouble[] PreciseParts { get; }

    /// <summary>The parts as they were written, if they came from a text.</summary>
    internal Formula[]? Formulas { get; }

    /// <summary>Whether the parts were given as doubles.</summary>
    internal bool HasExactParts { get; }

    internal bool HasRealFactor => Array.TrueForAll(Parts, part => part.Imaginary == 0);

    /// <summary>The factor at the homogeneous point (one, λ, μ).</summary>
    internal Complex Factor(Complex one, Complex lambda, ReadOnlySpan<Complex> mu)
    {
        var factor = (one * Parts[0]) + (lambda * Parts[1]);
        for (var t = 0; t < mu.Length; t++)
            if (Parts[2 + t] != 0)
                factor += Parts[2 + t] * mu[t];
        return factor;
    }

    /// <summary>
    /// The factor at (λ, μ), which keeps its digits where its parts cancel. If they cancel to the last of those, it is zero.
    /// </summary>
    internal ComplexDoubleDouble PreciseFactor(ComplexDoubleDouble lambda, ComplexDoubleDouble[] mu)
    {
        var (factor, size) = (PreciseParts[0], Scalar.Abs1(Parts[0]));
        for (var part = 1; part < Parts.Length; part++)
        {
            if (Parts[part] == 0)
                continue;
            var term = PreciseParts[part] * (part == 1 ? lambda : mu[part - 2]);
            (factor, size) = (factor + term, size + Scalar.Abs1(term.Rounded));
        }

        return Scalar.Abs1(factor.Rounded) < DoubleDouble.Rounding * size ? default : factor;
    }

    internal Summand With(Coefficient matrix) => new(Name, matrix, PreciseParts);
}

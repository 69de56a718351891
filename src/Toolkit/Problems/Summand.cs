namespace Twopar;

/// <summary>
/// One matrix of an equation with its factor: (constant + λ·linear + Σ nonlinear[t]·g_t(λ)) · matrix.
/// Generated classes are built from these.
/// </summary>
public sealed class Summand
{
    /// <summary>Describes a matrix and its factor.</summary>
    /// <param name="name">What messages call the matrix.</param>
    /// <param name="matrix">The matrix.</param>
    /// <param name="constant">The constant part of the factor.</param>
    /// <param name="linear">The multiple of λ in the factor.</param>
    /// <param name="nonlinear">The multiple of each nonlinear term in the factor; of μ, in a two-parameter problem.</param>
    public Summand(string name, Coefficient matrix, Complex constant, Complex linear, params Complex[] nonlinear)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(matrix, name);
        ArgumentNullException.ThrowIfNull(nonlinear);
        (Name, Matrix, Constant, Linear, Nonlinear) = (name, matrix, constant, linear, [.. nonlinear]);
    }

    internal string Name { get; }

    internal Coefficient Matrix { get; }

    internal Complex Constant { get; }

    internal Complex Linear { get; }

    internal Complex[] Nonlinear { get; }

    internal bool HasRealFactor => Constant.Imaginary == 0 && Linear.Imaginary == 0 && Array.TrueForAll(Nonlinear, c => c.Imaginary == 0);

    /// <summary>The factor at the homogeneous point (one, λ, μ).</summary>
    internal Complex Factor(Complex one, Complex lambda, ReadOnlySpan<Complex> mu)
    {
        var factor = (one * Constant) + (lambda * Linear);
        for (var t = 0; t < mu.Length; t++)
            if (Nonlinear[t] != 0)
                factor += Nonlinear[t] * mu[t];
        return factor;
    }

    internal Summand With(Coefficient matrix) => new(Name, matrix, Constant, Linear, Nonlinear);
}

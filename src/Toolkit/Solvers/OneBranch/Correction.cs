using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>What the two residual iterations do with a residual.</summary>
internal static class Correction
{
    /// <summary>The backward error of a unit vector with this residual.</summary>
    public static double Relative(this Equation equation, Complex[] weights, Vec residual) => Assessment.Ratio(residual.Norm, equation.Magnitude(weights));

    /// <summary>x − F⁻¹ residual at unit length, written over the residual. If F is the very matrix that gave the residual, that vanishes, and x stays.</summary>
    public static Vec Apply(IFactorization factors, Vec x, Vec residual) =>
        factors.SolveInPlace(residual).Scale(-1).Add(1, x) is { Norm: not < 1e-8 } next ? next.Normalize() : x;
}

using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>What the two residual iterations do with a residual.</summary>
internal static class Correction
{
    /// <summary>The length below which a corrected unit vector has cancelled.</summary>
    private const double Cancelled = 1e-8;

    /// <summary>The backward error of a unit vector with this residual.</summary>
    public static double Relative(this Equation equation, Complex[] weights, Vec residual) =>
        Numbers.Ratio(residual.Norm, equation.Magnitude(weights));

    /// <summary>
    /// x − F⁻¹ residual at unit length, written over the residual.
    /// If F is the very matrix that gave the residual, that vanishes, and x stays.
    /// </summary>
    public static Vec Apply(IFactorization factors, Vec x, Vec residual)
    {
        var next = factors.SolveInPlace(residual).Scale(-1).Add(1, x);
        return next.Norm < Cancelled ? x : next.Normalize();
    }
}

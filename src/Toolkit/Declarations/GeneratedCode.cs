using System.ComponentModel;
using Twopar.Problems;
using Twopar.Symbolic;

namespace Twopar;

/// <summary>What generated classes call, so that they compute exactly what the same equation does as text.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GeneratedCode
{
    /// <summary>xⁿ for n ≥ 1, which is exactly real for a real x.</summary>
    public static Complex Power(Complex x, int n)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(n);
        return Principal.Power(x, n);
    }

    /// <summary>The k-th root with its argument in (−π/k, π/k].</summary>
    public static Complex Root(Complex x, int k)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(k);
        return Principal.Root(x, k);
    }

    /// <summary>The sparse identity matrix.</summary>
    public static Coefficient Identity(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        return Coefficient.Identity(size);
    }

    /// <summary>Refuses a scalar that is NaN or infinite.</summary>
    /// <exception cref="TwoparException">It is not finite.</exception>
    public static void CheckFinite(Complex scalar, string name) => Validation.CheckFinite(scalar, $"The scalar {name}");

    /// <summary>A scalar that the caller of <c>Load</c> left out.</summary>
    /// <exception cref="TwoparException">No 1×1 variable has this name.</exception>
    public static Complex Scalar(MatrixSet matrices, string name)
    {
        ArgumentNullException.ThrowIfNull(matrices);
        return matrices.TryGetScalar(name, out var value)
            ? value
            : throw new TwoparException($"{matrices.Path} has no 1×1 variable {name}. Save one, or pass {name} to Load.");
    }
}

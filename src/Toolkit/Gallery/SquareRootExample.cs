using Twopar.Branches;
using Twopar.LinearAlgebra;

namespace Twopar.Examples;

/// <summary>The paper's first figure: B = [3, 2; −1, −2] + λ [0, 2; 1, 0] + μ I, with the branches −½ ± √(2λ² + 17/4).</summary>
internal static class SquareRootExample
{
    private static readonly Curve Curve = Curve.Of(Problem().Form)[0];

    /// <summary>A problem with that second equation. The first plays no part in the branches, and is 1 + λ + μ = 0.</summary>
    public static TwoParameterProblem Problem()
    {
        var one = Matrix([1]);
        return new(one, one, one, Matrix([3, 2], [-1, -2]), Matrix([0, 2], [1, 0]), Matrix([1, 0], [0, 1]));
    }

    /// <summary>g₊(λ), the branch with the principal root, and so with the larger real part.</summary>
    public static Complex PlusBranch(Complex lambda) => Curve.At(lambda).Values.MaxBy(mu => mu.Real);

    private static Coefficient Matrix(params double[][] rows) =>
        Coefficient.Of(Dense<double>.Create(rows.Length, rows.Length, (i, j) => rows[i][j]));
}

using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>
/// The weights of a <see cref="ConditioningReport"/>, and any eigenvectors that you have. These need not be unit vectors;
/// those that you leave out are computed.
/// </summary>
public sealed class ConditioningOptions
{
    /// <summary>How much each matrix may change. The default is <see cref="Weights.Relative"/>.</summary>
    public Weights Weights { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = Weights.Relative;

    /// <summary>
    /// γ in |Δλ| ≤ ε γ, for <see cref="TwoParameterReport.KappaGLambda"/>. The default is 1 with absolute weights, and else |λ|.
    /// </summary>
    public double? Gamma { get; init; }

    /// <summary>The right eigenvector of the first equation.</summary>
    public MathNetVector? X { get; init; }

    /// <summary>The left eigenvector of the first equation: vᴴ A(λ, μ) = 0, with the conjugate transpose.</summary>
    public MathNetVector? V { get; init; }

    /// <summary>The right eigenvector of the second equation.</summary>
    public MathNetVector? Y { get; init; }

    /// <summary>The left eigenvector of the second equation: wᴴ B(λ, μ) = 0.</summary>
    public MathNetVector? W { get; init; }

    /// <summary>Whose kernels do the linear algebra.</summary>
    public Backend Backend { get; init; }
}

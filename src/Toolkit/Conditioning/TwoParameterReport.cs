using MathNet.Numerics.LinearAlgebra;
using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using static Twopar.Conditioning.Sensitivity;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>
/// The conditioning of a two-parameter eigenvalue, split as in section 4 of Ringh and Jarlebring's paper. With unit vectors,
/// θ1 = α1 + |λ| α2 + |μ| α3 and θ2 likewise from β, it is κ = (θ1 |wᴴB3y| + θ2 |vᴴA3x|) / |det C0|.
/// </summary>
public sealed class TwoParameterReport : ConditioningReport
{
    // The entries of C0.
    private readonly Complex a2;
    private readonly Complex a3;
    private readonly Complex b2;
    private readonly Complex b3;

    internal TwoParameterReport(Sensitivity sensitivity, double[] residuals, ConditioningStatus status, double bound, double gamma)
        : base(sensitivity, residuals, status, bound)
    {
        var c0 = sensitivity.Model.C0;
        (a2, a3, b2, b3) = (c0[0, 0], c0[0, 1], c0[1, 0], c0[1, 1]);
        (Determinant, Gamma) = (sensitivity.Model.Determinant.Magnitude, gamma);
    }

    /// <summary>μ, as it was given.</summary>
    public Complex Mu => Sensitivity.Estimate.Mu[0];

    /// <summary>θ1 = α1 + |λ| α2 + |μ| α3.</summary>
    public double Theta1 => Sensitivity.Thetas[0];

    /// <summary>θ2 = β1 + |λ| β2 + |μ| β3.</summary>
    public double Theta2 => Sensitivity.Thetas[1];

    /// <summary>γ, the weight of a change in λ in <see cref="KappaGLambda"/>.</summary>
    public double Gamma { get; }

    /// <summary>κ_A = θ1 / |vᴴM′(λ)x|: the condition of λ when only A1, A2 and A3 change.</summary>
    public double KappaA => UnlessDefective(Quotient(Theta1 * b3.Magnitude, Determinant));

    /// <summary>κ_{g,B} = θ2 / |wᴴB3y|: the condition of μ = g(λ) at a fixed λ. It is infinite at a branch point.</summary>
    public double KappaGB => Quotient(Theta2, b3.Magnitude);

    /// <summary>κ_{g,λ} = γ |g′(λ)| = γ |wᴴB2y| / |wᴴB3y|: the condition of g when only λ changes.</summary>
    public double KappaGLambda => Quotient(Gamma * b2.Magnitude, b3.Magnitude);

    /// <summary>κ_g = κ_{g,B} + κ_{g,λ}.</summary>
    public double KappaG => KappaGB + KappaGLambda;

    /// <summary>(θ1 |wᴴB2y| + θ2 |vᴴA2x|) / |det C0|: the condition of μ as part of the eigenvalue, when all six matrices change.</summary>
    public double KappaMu => UnlessDefective(Sensitivity.Kappa(coordinate: 1));

    /// <summary>C0 = [vᴴA2x, vᴴA3x; wᴴB2y, wᴴB3y], as a new matrix.</summary>
    public Matrix<Complex> C0 => Matrix<Complex>.Build.DenseOfRowArrays([a2, a3], [b2, b3]);

    /// <summary>K = max ‖C0⁻¹ z‖₂ over |z_i| = θ_i: Hochstenbach and Plestenjak's condition number of the pair (λ, μ).</summary>
    public double K
    {
        get
        {
            // The columns of adj(C0) diag(θ) add up to the most when their inner product is real and positive.
            var (first, second) = (Vec.Of<Complex>([Theta1 * b3, -Theta1 * b2]), Vec.Of<Complex>([-Theta2 * a3, Theta2 * a2]));
            var phase = Scalar.Sign(second.Copy().Normalize().Dot(first));
            return UnlessDefective(Quotient(first.Add(phase, second).Norm, Determinant));
        }
    }

    /// <summary>The unit right vector of the second equation.</summary>
    public MathNetVector Y => field ??= Sensitivity.Estimate.Right(1)!.ToMathNet();

    /// <summary>The unit left vector of the second equation.</summary>
    public MathNetVector W => field ??= Sensitivity.Estimate.Left(1)!.ToMathNet();

    private double Determinant { get; }

    /// <summary>
    /// How far λ moves, to first order, when g comes from a backward-stable solver: one that is exact for
    /// B1 + λ B2 changed by at most ε β1 and B3 changed by at most ε β3.
    /// </summary>
    /// <param name="epsilon">ε.</param>
    /// <param name="beta1">β1; by default the weight of B1. For QZ it is ‖B1 + λ B2‖.</param>
    /// <param name="beta3">β3; by default the weight of B3.</param>
    /// <exception cref="TwoparException">An argument is negative or not finite.</exception>
    public BackwardStableBounds BoundsForStableG(double epsilon, double? beta1 = null, double? beta3 = null)
    {
        var ofB1 = Validation.CheckSize(beta1 ?? Weights[3].Weight, "β1");
        var ofB3 = Validation.CheckSize(beta3 ?? Weights[5].Weight, "β3");
        var change = Validation.CheckSize(epsilon, "ε") * (ofB1 + (Mu.Magnitude * ofB3));
        var byC0 = UnlessDefective(Quotient(change * a3.Magnitude, Determinant));
        var byG = b3 == 0 ? byC0 : Quotient(change / b3.Magnitude * a3.Magnitude, Determinant / b3.Magnitude);

        // Rounding must not undo their order.
        return new(UnlessDefective(Math.Min(byG, byC0)), byC0, Math.Max(byC0, Quotient(K * change, Theta2)));
    }
}

/// <summary>The paper's three first-order bounds on |Δλ| for a backward-stable g, in ascending order. δ is ε (β1 + |μ| β3).</summary>
/// <param name="ByG">δ / |wᴴB3y| · |vᴴA3x| / |vᴴM′x|: the error in g, times its effect on λ.</param>
/// <param name="ByC0">δ |vᴴA3x| / |det C0|, which is the same but for rounding.</param>
/// <param name="ByK">δ K / θ2.</param>
public readonly record struct BackwardStableBounds(double ByG, double ByC0, double ByK);

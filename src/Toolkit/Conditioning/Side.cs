using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Conditioning;

/// <summary>
/// One equation seen through a pair of unit vectors x and v. The products A_j x are formed once;
/// residuals and inner products at any (λ, μ) are combinations of them.
/// </summary>
internal sealed class Side
{
    private readonly Vec[] images;
    private readonly Complex[] projections;

    public Side(Equation equation, Vec right, Vec left)
    {
        images = Array.ConvertAll(equation.Matrices, matrix => matrix.Times(right));
        projections = Array.ConvertAll(images, left.Dot);
    }

    /// <summary>The second equation seen through y and w, if there is one.</summary>
    public static Side? Second(Form form, Estimate estimate) => form.Small is null ? null : new(form.Small, estimate.Y!, estimate.W!);

    /// <summary>vᴴ (Σ weights[j] A_j) x.</summary>
    public Complex Project(ReadOnlySpan<Complex> weights)
    {
        var sum = Complex.Zero;
        for (var j = 0; j < weights.Length; j++)
            sum += weights[j] * projections[j];
        return sum;
    }

    /// <summary>(Σ weights[j] A_j) x.</summary>
    public Vec Apply(ReadOnlySpan<Complex> weights) => Vec.Combine(weights, images);

    /// <summary>‖(Σ weights[j] A_j) x‖.</summary>
    public double Residual(Complex[] weights) => Vec.NormOfCombination(weights, images);

    /// <summary>Σ |weights[j]| ‖A_j x‖: what <see cref="Apply"/> would come to without cancellation.</summary>
    public double Reach(ReadOnlySpan<Complex> weights)
    {
        var sum = 0.0;
        for (var j = 0; j < weights.Length; j++)
            if (weights[j] != 0)
                sum += weights[j].Magnitude * images[j].Norm;
        return sum;
    }
}

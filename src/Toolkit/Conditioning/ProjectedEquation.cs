using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Conditioning;

/// <summary>
/// One equation seen through a pair of unit vectors x and v. Each of the user's matrices is applied once, by itself;
/// residuals and inner products at any (λ, μ) are combinations of those products.
/// </summary>
internal sealed class ProjectedEquation
{
    private readonly CompensatedProduct[] products;
    private readonly Vec[] images;

    /// <summary>The products in compensated sums, whose projections keep their digits however much cancels.</summary>
    public ProjectedEquation(Equation equation, Vec right, Vec left)
        : this(Array.ConvertAll(equation.Matrices, matrix => CompensatedProduct.Of(matrix, right, left)))
    {
    }

    private ProjectedEquation(CompensatedProduct[] products) =>
        (this.products, images) = (products, Array.ConvertAll(products, product => product.Image));

    /// <summary>The products in plain sums, for the inner steps of an iteration. They say nothing about rounding.</summary>
    public static ProjectedEquation Plain(Equation equation, Vec right, Vec left) =>
        new([.. equation.Matrices.Select(matrix => matrix.Times(right))
            .Select(image => new CompensatedProduct(image, left.Dot(image), 0, 0))]);

    /// <summary>vᴴ (Σ weights[j] A_j) x.</summary>
    public Complex Project(ReadOnlySpan<Complex> weights)
    {
        var sum = Complex.Zero;
        for (var j = 0; j < weights.Length; j++)
            sum += weights[j] * products[j].Projection.Rounded;
        return sum;
    }

    /// <summary>The same, rounded only at the end.</summary>
    public Complex Project(ComplexDoubleDouble[] weights)
    {
        ComplexDoubleDouble sum = default;
        for (var j = 0; j < weights.Length; j++)
            sum += weights[j] * products[j].Projection;
        return sum.Rounded;
    }

    /// <summary>(Σ weights[j] A_j) x.</summary>
    public Vec Apply(ReadOnlySpan<Complex> weights) => Vec.Combine(weights, images);

    /// <summary>‖(Σ weights[j] A_j) x‖.</summary>
    public double Residual(Complex[] weights) => Vec.NormOfCombination(weights, images);

    /// <summary>Σ |weights[j]| ‖A_j x‖: what <see cref="Apply"/> would come to without cancellation.</summary>
    public double Reach(Complex[] weights) => Total(weights, product => product.Image.Norm);

    /// <summary>Σ |weights[j]| |v|ᵀ|A_j| |x|: the most that relative changes of the entries move the projection.</summary>
    public double Moduli(Complex[] weights) => Total(weights, product => product.Moduli);

    /// <summary>What such changes come to when their signs are random, as those of rounding errors are.</summary>
    public double Scatter(Complex[] weights) => Total(weights, product => product.Scatter);

    private double Total(Complex[] weights, Func<CompensatedProduct, double> size)
    {
        var sum = 0.0;
        for (var j = 0; j < weights.Length; j++)
            if (weights[j] != 0)
                sum += weights[j].Magnitude * size(products[j]);
        return sum;
    }
}

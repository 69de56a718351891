using MathNet.Numerics.LinearAlgebra;
using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Twopar;

/// <summary>One solution μ = g(λ), y = y(λ) of (B1 + λ B2 + μ B3) y = 0, at a point from which it can be followed.</summary>
public sealed class Branch
{
    private const int HighestOrder = 1000;

    private readonly BranchSet set;
    private readonly int place;

    internal Branch(BranchSet set, int place) => (this.set, this.place) = (set, place);

    /// <summary>The point.</summary>
    public Complex Lambda => set.Lambda;

    /// <summary>g(λ).</summary>
    public Complex Mu => set.All.Values[place];

    /// <summary>y(λ), of unit length.</summary>
    public MathNetVector Y => field ??= Eigenvector.ToMathNet();

    /// <summary>Why the <see cref="Jacobian"/> is singular here, such as a Jordan chain; null if μ is simple and g analytic.</summary>
    public string? Singularity => set.Curve.IsMultiple(set.All, place) ? set.Curve.DescribeMultiple(Lambda, Mu) : null;

    private Vec Eigenvector => field ??= set.Curve.Eigenvector(Lambda, Mu);

    /// <summary>The same branch at another λ, by continuation along the straight line. A singularity on it is passed above.</summary>
    /// <exception cref="TwoparException">The start is a branch point, or the end is a pole.</exception>
    public Branch Follow(Complex lambda)
    {
        Validation.CheckFinite(lambda, "λ");
        if (lambda == Lambda)
            return this;
        RequireSimple();
        var end = BranchSet.Guarded(() => Continuation.Follow(set.Curve, new(set.All, [place]), lambda), default);
        return new BranchSet(set.Form, set.Curve, end.All)[end.Places[0]];
    }

    /// <summary>g(λ), g′(λ), … up to an order. They grow like k! / radiusᵏ, unlike <see cref="TaylorCoefficients"/>.</summary>
    /// <exception cref="TwoparException">The Jacobian is singular, or a derivative is past the range of doubles.</exception>
    public IReadOnlyList<Complex> Derivatives(int order) =>
        Finite(Series(order).Derivatives(), "derivative", "Ask for a lower order, or for Taylor coefficients in the library.");

    /// <summary>The c_k = g⁽ᵏ⁾(λ) scaleᵏ / k! in g(λ + scale·t) = Σ c_k tᵏ, up to an order of at most 1000.</summary>
    /// <param name="order">The last k.</param>
    /// <param name="scale">The unit of t. With the convergence radius, the coefficients neither grow nor vanish.</param>
    /// <exception cref="TwoparException">The Jacobian is singular, or the scale is so large that a coefficient overflows.</exception>
    public IReadOnlyList<Complex> TaylorCoefficients(int order, double scale = 1) => scale > 0 && double.IsNormal(scale)
        ? Finite(Series(order).Coefficients(scale), "coefficient", "Take the convergence radius as the scale.")
        : throw new TwoparException("The scale of the Taylor coefficients must be positive and finite.");

    /// <summary>The bordered Jacobian [B(λ, μ), B3 y; yᴴ, 0]. <see cref="Singularity"/> says whether it is singular.</summary>
    public Matrix<Complex> Jacobian() =>
        Coefficient.Of(TaylorSeries.Jacobian(set.Form.Pencils[0], Lambda, Mu, Eigenvector, Eigenvector)).ToComplexMatrix();

    /// <summary>
    /// The distance to the nearest branch point or pole of this branch.
    /// It is infinite if there is none, and zero where the Jacobian is singular.
    /// Beyond <see cref="BranchSet.ResolvedRadius"/> it may be too large.
    /// </summary>
    /// <exception cref="TwoparException">The second equation is past the limit of <see cref="BranchSet.BranchPoints"/>.</exception>
    public double ConvergenceRadius(CancellationToken cancellationToken = default) =>
        BranchSet.Guarded(set.Radii, cancellationToken)[place];

    /// <summary>The nonlinear eigenproblem M(λ) = A1 + λ A2 + g(λ) A3 on this branch.</summary>
    /// <exception cref="TwoparException">The Jacobian is singular.</exception>
    public Nonlinearization Nonlinearize()
    {
        RequireSimple();
        return new(set.Form, this);
    }

    /// <inheritdoc/>
    public override string ToString() => $"g({Numbers.Text(Lambda)}) = {Numbers.Text(Mu)}";

    private static Complex[] Finite(Complex[] values, string what, string mend)
    {
        var order = Array.FindIndex(values, z => !Complex.IsFinite(z));
        return order < 0 ? values : throw new TwoparException($"The {what} of order {order} is too large for a double. {mend}");
    }

    private TaylorSeries Series(int order)
    {
        if (order is < 0 or > HighestOrder)
            throw new TwoparException($"The order must lie between 0 and the limit of {HighestOrder}, but it is {order}.");
        if (order > 0)
            RequireSimple();
        return new(set.Curve, Lambda, Mu, order);
    }

    private void RequireSimple()
    {
        if (Singularity is { } singularity)
            throw new TwoparException($"{singularity} Move λ a little.");
    }
}

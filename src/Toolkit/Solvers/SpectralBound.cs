using Twopar.Branches;
using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Solvers;

/// <summary>
/// How far from the origin the eigenvalues in a right half-plane can lie. Where one part of the equation has a regular matrix and
/// outweighs all the others, as λ does in a delay equation of retarded type, T(λ) is regular.
/// </summary>
internal sealed class SpectralBound
{
    /// <summary>
    /// The factor by which the leading part must prevail. It covers the estimate of its least singular value, and the sampling.
    /// </summary>
    private const double Safety = 2;

    /// <summary>The points on each arc, and the doublings of the radius over which the leading part must keep its lead.</summary>
    private const int Samples = 32, Octaves = 24;

    /// <summary>The steps of inverse iteration, which bring the least singular value to within a few tenths.</summary>
    private const int Steps = 8;

    private readonly Form form;
    private readonly double least;
    private readonly double[] norms;
    private readonly int leading;
    private readonly double leadingGain;

    private SpectralBound(Form form, double least, Run run)
    {
        (this.form, this.least) = (form, least);
        norms = [.. Enumerable.Range(0, form.Large.PartCount).Select(part => form.Large.Magnitude(form.Large.PartWeights(part)))];
        var far = Sizes(new(0, Math.ScaleB(Math.Max(least, form.Scale.High), Octaves)));
        leading = Enumerable.Range(0, norms.Length).MaxBy(part => norms[part] * far[part]);

        using var factors = run.Factor(form, 0, form.Large.PartWeights(leading));
        var x = Vec.Random(form.Large.Size, seed: 12);
        for (var step = 0; step < Steps; step++)
            x = factors.Solve(factors.Solve(x, Op.Adjoint).Normalize()).Normalize();
        leadingGain = factors.IsSingular ? 0 : form.Large.Apply(form.Large.PartWeights(leading), x, Op.None).Norm;
    }

    private static TwoparException Unbounded => new(
        "The spectrum cannot be bounded to the right, since no term with a regular matrix outweighs the others for large λ. "
        + "Give a box or a disc in which to look for the rightmost eigenvalues.");

    /// <exception cref="TwoparException">There is no bound.</exception>
    public static SpectralBound Of(Form form, BranchStructure structure, Run run)
    {
        if (!form.HasOneEquation)
            throw Unbounded;
        var farthest = structure.Poles.Concat(structure.BranchPoints.SelectMany(points => points)).Select(Complex.Abs).Append(0).Max();
        var bound = new SpectralBound(form, Math.Max(Safety * farthest, form.Scale.Low / Samples), run);
        bound.RightOf(0);
        return bound;
    }

    /// <summary>A modulus that no eigenvalue with Re λ ≥ <paramref name="edge"/> exceeds.</summary>
    /// <exception cref="TwoparException">There is none.</exception>
    public double RightOf(double edge)
    {
        var (radius, lead) = (Math.Max(least, Safety * Math.Abs(edge)), 0);
        var farthest = Math.ScaleB(Math.Max(radius, form.Scale.High), 3 * Octaves);
        for (; lead < Octaves; radius *= 2)
        {
            if (!(radius < farthest))
                throw Unbounded;
            lead = Prevails(radius, edge) ? lead + 1 : 0;
        }

        return Math.ScaleB(radius, -Octaves);
    }

    private bool Prevails(double radius, double edge) => Enumerable.Range(-Samples, (2 * Samples) + 1).All(k =>
    {
        // The ends of the arc are put on the edge exactly, since a delay's size depends on Re λ however large |λ| is.
        var point = Complex.FromPolarCoordinates(radius, Math.Acos(edge / radius) * k / Samples);
        var sizes = Sizes(Math.Abs(k) == Samples ? new(edge, point.Imaginary) : point);
        return leadingGain * sizes[leading] > Safety * sizes.Select((size, part) => part == leading ? 0 : size * norms[part]).Sum();
    });

    private double[] Sizes(Complex lambda) => [1, lambda.Magnitude, .. form.Terms.Select(term => term.Value(lambda).Magnitude)];
}

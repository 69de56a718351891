using Twopar.Conditioning;
using Twopar.LinearAlgebra;
using Twopar.Problems;
using Twopar.Solvers;

namespace Twopar.Branches;

/// <summary>The algebraic curve det B(λ, μ) = 0 of a small pencil. Its branches are the functions μ = g_i(λ).</summary>
internal abstract class Curve(Equation pencil)
{
    /// <summary>The pencil, in the coordinates in which it is computed with.</summary>
    public Equation Pencil => pencil;

    /// <summary>The number of finite branches away from the poles.</summary>
    public abstract int Count { get; }

    /// <summary>The λ at which a branch is infinite.</summary>
    public Complex[] Poles => field ??= FindPoles();

    /// <summary>The λ round which branches change places.</summary>
    public Complex[] BranchPoints => field ??= Singularities.BranchPoints(this);

    protected abstract ReducedPencil Reduced { get; }

    /// <summary>The size of λ at which B1 and λB2 are alike.</summary>
    protected double Unit => pencil.Matrices[0].Norm / pencil.Matrices[1].Norm is var ratio && double.IsNormal(ratio) ? ratio : 1;

    /// <summary>The curve of each μ_t.</summary>
    public static Curve[] Of(Form form) => form.Small is { } small ? [PencilCurve.Of(small)] : Array.ConvertAll(form.Terms, Curve (term) => new TermCurve(term));

    /// <summary>The length against which distances from λ are judged.</summary>
    public double ScaleAt(Complex lambda) => Math.Max(lambda.Magnitude, 1e-2 * Unit);

    public abstract Fan At(Complex lambda);

    /// <summary>Whether a branch's value is a multiple eigenvalue of the pencil, to rounding. The bordered Jacobian is then singular.</summary>
    public abstract bool IsMultiple(Fan fan, int branch);

    /// <summary>Approximations to all branch points, among other numbers.</summary>
    public abstract Complex[] BranchPointCandidates();

    /// <summary>Whether λ is a pole, to rounding.</summary>
    public bool IsPole(Complex lambda) => Array.Exists(Poles, pole => (pole - lambda).Magnitude <= 1e-11 * pole.Magnitude);

    /// <summary>The right and left null vectors of <see cref="Pencil"/> at a point of the curve.</summary>
    public (Vec Right, Vec Left) VectorsAt(Complex lambda, Complex mu)
    {
        using var factors = new Factorizer(pencil.Matrices).Factor(pencil.At(lambda, mu));
        var vectors = NullVectors.OfFirst(factors, new Estimate(lambda, [mu], Vec.Random(pencil.Size, seed: 2)));
        return (vectors.X, vectors.V!);
    }

    /// <summary>The unit vector y at a point of the curve, in the coordinates of the pencil as it was given.</summary>
    public virtual Vec Eigenvector(Complex lambda, Complex mu) => VectorsAt(lambda, mu).Right;

    /// <summary>Why the bordered Jacobian is singular at a multiple μ.</summary>
    public string DescribeMultiple(Complex lambda, Complex mu)
    {
        var weights = pencil.At(lambda, mu);
        var nullity = new Svd<Complex>(pencil.Assemble(weights).ToDense<Complex>()).Values.Count(value => value <= 1e-11 * pencil.Magnitude(weights));
        return nullity > 1
            ? $"Branches meet at λ = {Numbers.Text(lambda)}: μ = {Numbers.Text(mu)} is a multiple eigenvalue of the small pencil with {nullity} eigenvectors, so the bordered Jacobian is singular."
            : $"λ = {Numbers.Text(lambda)} is a branch point: the small pencil has a Jordan chain at μ = {Numbers.Text(mu)}, so the bordered Jacobian is singular.";
    }

    protected virtual Complex[] FindPoles() => Numbers.Distinct(Reduced.Poles(), 1e-7, 1e-7 * Unit);
}

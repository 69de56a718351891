using Twopar.LinearAlgebra;
using Twopar.Problems;

namespace Twopar.Branches;

/// <summary>The algebraic curve det B(λ, μ) = 0 of a small pencil. Its branches are the functions μ = g_i(λ).</summary>
internal abstract class Curve(Equation pencil)
{
    /// <summary>The relative distance within which λ is a given singularity.</summary>
    public const double Coincident = 1e-11;

    /// <summary>The relative width of the cluster into which rounding splits a double pole.</summary>
    private const double PoleCluster = 1e-7;

    /// <summary>The relative distance within which a pole is to blame for an infinite μ.</summary>
    private const double BesidePole = 1e-2;

    /// <summary>The share of the pencil's own unit below which λ and μ count as small.</summary>
    private const double Small = 1e-2;

    /// <summary>The relative size of a singular value that belongs to an eigenvector.</summary>
    private const double Null = 1e-11;

    /// <summary>The pencil, in the coordinates in which it is computed with.</summary>
    public Equation Pencil => pencil;

    /// <summary>The number of finite branches away from the poles.</summary>
    public abstract int Count { get; }

    /// <summary>The λ at which a branch is infinite.</summary>
    public Complex[] Poles => field ??= FindPoles();

    /// <summary>The λ round which branches change places.</summary>
    public Complex[] BranchPoints => Meetings.Points;

    /// <summary>About where further branch points may lie, which rounding does not determine.</summary>
    public Complex[] Unresolved => Meetings.Unresolved;

    protected abstract ReducedPencil Reduced { get; }

    /// <summary>The size of λ at which B1 and λB2 are alike.</summary>
    protected virtual double Unit => pencil.Matrices[0].Norm / pencil.Matrices[1].Norm is var ratio && double.IsNormal(ratio) ? ratio : 1;

    private BranchPointSearch.Result Meetings => field ??= BranchPointSearch.Of(this);

    /// <summary>The curve of each μ_t.</summary>
    public static Curve[] Of(Form form) =>
        form.HasOneEquation ? Array.ConvertAll(form.Terms, Curve (term) => new TermCurve(term)) : [PencilCurve.Of(form.Pencils[0])];

    /// <summary>The length against which distances from λ are judged.</summary>
    public double ScaleAt(Complex lambda) => Math.Max(lambda.Magnitude, Small * Unit);

    /// <summary>The length against which distances from a branch's value are judged.</summary>
    public double MuScaleAt(Complex lambda, Complex mu, Complex slope) =>
        mu.Magnitude + (slope * lambda).Magnitude + (Small * MuUnit(lambda));

    public abstract BranchValues At(Complex lambda);

    /// <summary>Whether a branch's value is a multiple eigenvalue to rounding, so that the bordered Jacobian is singular.</summary>
    public abstract bool IsMultiple(BranchValues all, int branch);

    /// <summary>Approximations to all branch points, among other numbers.</summary>
    public abstract Complex[] BranchPointCandidates();

    /// <summary>Whether λ is a pole, to rounding.</summary>
    public bool IsPole(Complex lambda) => Array.Exists(Poles, pole => (pole - lambda).Magnitude <= Coincident * pole.Magnitude);

    /// <summary>The right and left null vectors of <see cref="Pencil"/> at a point of the curve.</summary>
    public (Vec Right, Vec Left) VectorsAt(Complex lambda, Complex mu)
    {
        using var factors = pencil.Analysis.Factor(pencil.At(lambda, mu));
        return factors.SingularPair(Vec.Random(pencil.Size, seed: 2));
    }

    /// <summary>The unit vector y at a point of the curve, in the coordinates of the pencil as it was given.</summary>
    public virtual Vec Eigenvector(Complex lambda, Complex mu) => VectorsAt(lambda, mu).Right;

    /// <summary>Why the bordered Jacobian is singular at a multiple μ.</summary>
    public string DescribeMultiple(Complex lambda, Complex mu)
    {
        var weights = pencil.At(lambda, mu);
        var singularValues = new Svd<Complex>(pencil.Assemble(weights).ToDense<Complex>()).Values;
        var nullity = singularValues.Count(value => value <= Null * pencil.Magnitude(weights));
        var (where, value) = ($"λ = {Numbers.Text(lambda)}", $"μ = {Numbers.Text(mu)}");
        var cause = nullity > 1
            ? $"Branches meet at {where}: {value} is a multiple eigenvalue of the small pencil with {nullity} eigenvectors"
            : $"{where} is a branch point: the small pencil has a Jordan chain at {value}";
        return $"{cause}, so the bordered Jacobian is singular.";
    }

    /// <summary>Why a branch has no finite value at λ.</summary>
    public string DescribeInfinite(Complex lambda) => Array.Exists(Poles, pole => (pole - lambda).Magnitude <= BesidePole * ScaleAt(lambda))
        ? $"λ = {Numbers.Text(lambda)} is a pole, where μ is infinite."
        : $"At λ = {Numbers.Text(lambda)}, μ is too large to be told from infinity.";

    /// <summary>Why there is no branch that fits a description, such as "number 3".</summary>
    public string DescribeMissing(BranchValues all, string which)
    {
        if (all.Count == 0)
            return $"{DescribeInfinite(all.Lambda)} Choose another λ.";
        var branches = all.Count == 1 ? "is only 1 finite branch" : $"are only {all.Count} finite branches";
        var missing = $"There is no branch {which}: at λ = {Numbers.Text(all.Lambda)} there {branches}.";
        return all.Count < Count ? $"{missing} {DescribeInfinite(all.Lambda)}" : missing;
    }

    /// <summary>The size of μ at which μB3 is like the rest of the pencil.</summary>
    protected double MuUnit(Complex lambda) => pencil.Magnitude(pencil.At(lambda, 0)) / pencil.Matrices[2].Norm;

    protected virtual Complex[] FindPoles() => Numbers.Distinct(Reduced.Poles, PoleCluster, PoleCluster * Unit);
}

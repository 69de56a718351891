using Twopar.LinearAlgebra;

namespace Twopar.Branches;

/// <summary>The curve of an equation's nonlinear term. Its branches are the term's sheets, which are known in closed form.</summary>
internal sealed class TermCurve(NonlinearTerm term) : Curve(term.Pencil)
{
    /// <summary>The relative distance in λ, to first order, within which the term vanishes right here.</summary>
    private const double Here = 1e-14;

    public override int Count => term.Sheets;

    protected override ReducedPencil Reduced => field ??= ReducedPencil.Of(Pencil, exact: true);

    /// <summary>The entries of an exact pencil are in different powers of λ's unit, so its norms say nothing about that.</summary>
    protected override double Unit => field > 0 ? field : field = Balancing.Unit(Reduced.Constant.Whole, Reduced.Linear.Whole);

    public override BranchValues At(Complex lambda)
    {
        var (value, slope) = (term.Value(lambda), term.Derivative(lambda));
        var rotations = Enumerable.Range(0, Complex.IsFinite(value) ? term.Sheets : 0).Select(term.Rotation).ToArray();
        return BranchValues.Sorted(lambda, [.. rotations.Select(turn => turn * value)], [.. rotations.Select(turn => turn * slope)]);
    }

    public override bool IsMultiple(BranchValues all, int branch) =>
        term.Sheets > 1 && !(all.Values[branch].Magnitude > Here * all.Lambda.Magnitude * all.Slopes[branch].Magnitude);

    public override Complex[] BranchPointCandidates() => Cuts.BranchPoints(term, Reduced);
}

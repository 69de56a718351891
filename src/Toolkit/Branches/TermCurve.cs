using Twopar.Solvers;

namespace Twopar.Branches;

/// <summary>The curve of an equation's nonlinear term. Its branches are the term's sheets, which are known in closed form.</summary>
internal sealed class TermCurve(NonlinearTerm term) : Curve(term.Pencil)
{
    /// <summary>The relative distance in λ, to first order, within which the term vanishes right here.</summary>
    private const double Here = 1e-14;

    public override int Count => term.Sheets;

    protected override ReducedPencil Reduced => field ??= ReducedPencil.Of(Pencil, exact: true);

    public override Fan At(Complex lambda)
    {
        var (value, slope) = (term.Value(lambda), term.Derivative(lambda));
        var rotations = Enumerable.Range(0, Complex.IsFinite(value) ? term.Sheets : 0).Select(term.Rotation).ToArray();
        return Fan.Sorted(lambda, [.. rotations.Select(turn => turn * value)], [.. rotations.Select(turn => turn * slope)]);
    }

    public override bool IsMultiple(Fan fan, int branch) =>
        term.Sheets > 1 && !(fan.Values[branch].Magnitude > Here * fan.Lambda.Magnitude * fan.Slopes[branch].Magnitude);

    public override Complex[] BranchPointCandidates() => Cuts.BranchPoints(term, Reduced);
}
